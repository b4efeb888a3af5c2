/**
 * Finds the files that an edit of declarations can affect. It goes by words, as make goes by includes, so it needs no knowledge of
 * what the checker looks up. If `Point.ad` has changed, so has the word `Point`. `Shape.ad` has a `Vector_Point`, so `Shape` has
 * changed too, and a body that has either word is checked again. No body can reach a class but along such a chain of words.
 */
import { type SourceFile, textOf } from "../../diagnostics/source.ts";
import { spelled } from "../../generics/type-arguments.ts";
import type { Declaration, ParsedFile } from "../../syntax/tree.ts";
import type { Globals } from "../declarations/globals.ts";
import type { ProgramInput } from "../model/input.ts";
import { ALIASES } from "../model/known-names.ts";
import type { CheckRecord, DeclaredNames, Digests } from "./check-record.ts";

export class DeclarationChanges {
  readonly key: string;
  readonly declarations: Record<string, DeclaredNames> = {};
  /** Nothing of the earlier record holds. */
  readonly affectsAll: boolean;
  private readonly words = new Set<string>();
  private pattern: RegExp | undefined;

  constructor(input: ProgramInput, globals: Globals, digests: Digests, earlier: CheckRecord | undefined) {
    const declaring = input.projectFiles.filter(({ declarations }) => declarations.some(isDeclaration));
    for (const { file, declarations } of declaring) {
      const names = declarations.flatMap(namesOf);
      this.declarations[file.path] = { digest: digests.ofText(digests.ofFile(file) + names.join()), names };
    }
    const replacing = new Set([...globals.replacing.map(({ name }) => name), ...globals.displaced]);
    const declared = new Set(Object.values(this.declarations).flatMap(({ names }) => names));
    const own = new Set([...declared].filter((name) => !replacing.has(name)));
    const templateNames = [ALIASES.hashTable, ...[...input.templates.keys()].map(stemOf)];
    const concernsLibrary = (name: string): boolean =>
      replacing.has(name) || mayBeLibraryInstance(name, templateNames, own);
    const unnamed = declaring.filter((parsed) => actsUnnamed(parsed, concernsLibrary)).map(({ file }) => file);
    const templates = [...input.templates.values()];
    const requests = [
      ...input.listedInstances.map(({ name, definition }) => `${name} ${definition}`),
      ...input.projectFiles.flatMap(({ generates }) => generates.map(({ span }) => textOf(span))),
    ];
    const files = [
      ...input.libraryFiles.map(({ file, stamp }) => file.path + (stamp ?? digests.ofFile(file))),
      ...[...templates, ...unnamed].map((file) => file.path + digests.ofFile(file)),
    ];
    const settings = [input.safety, input.entryClass, [...input.libraryCopies], [...input.templates.keys()]];
    this.key = digests.ofText(JSON.stringify([settings, requests, files, replacedBodies(input, declared)]));

    if (earlier?.key === this.key) this.findWords(earlier, declaring);
    const ownTemplates = templates.filter(({ owner }) => owner === "project");
    const indirect = [...requests, ...[...unnamed, ...ownTemplates].map(({ text }) => text)];
    this.affectsAll = earlier?.key !== this.key || indirect.some((text) => this.pattern?.test(text));
  }

  /** The bundled files never name a project's declaration, but an instance of a bundled template does. */
  affects(file: SourceFile): boolean {
    return this.affectsAll || (file.library === undefined && this.pattern?.test(file.text) === true);
  }

  /** An expansion can join words, as `{{ T }}Part` does. The chain breaks there unless the names that it declares have changed too. */
  isHiddenBy({ file, declarations }: ParsedFile): boolean {
    const { pattern } = this;
    return pattern?.test(file.text) === true && declarations.flatMap(namesOf).some((name) => !pattern.test(name));
  }

  private findWords(earlier: CheckRecord, declaring: readonly ParsedFile[]): void {
    const paths = new Set([...Object.keys(earlier.declarations), ...Object.keys(this.declarations)]);
    let names = [...paths].flatMap((path) => {
      const [old, now] = [earlier.declarations[path], this.declarations[path]];
      return old?.digest === now?.digest ? [] : [...(old?.names ?? []), ...(now?.names ?? [])];
    });
    const unaffected = new Set(declaring.map(({ file }) => file));
    while (names.length > 0) {
      // A class `Hash_Point` changes the instances for `Point` without being named.
      const added = names.flatMap((name) => name.split("_")).flatMap(wordsFor);
      for (const word of added) this.words.add(word);
      const pattern = patternFor(added);
      const reached = [...unaffected].filter((file) => pattern.test(file.text) && unaffected.delete(file));
      names = reached.flatMap(({ path }) => this.declarations[path]?.names ?? []);
    }
    if (this.words.size > 0) this.pattern = patternFor([...this.words]);
  }
}

/** Inside an instance's name, a pointer to `Node` is `NodePtr`. An empty part stands for a name of underscores alone. */
function wordsFor(part: string): string[] {
  return part === "" ? ["_+"] : [part.replace(/(?<=.)Ptr$/, "")];
}

function patternFor(words: readonly string[]): RegExp {
  const pointerSuffix = spelled("x*").slice(1);
  return new RegExp(`(?<![A-Za-z\\d])(?:${words.join("|")})(?:${pointerSuffix})*(?![A-Za-z\\d])`);
}

function isDeclaration({ kind }: Declaration): boolean {
  return kind !== "definition";
}

function namesOf(node: Declaration): string[] {
  if (node.kind === "definition" || node.kind === "extension") return [];
  return [node.name, ...(node.kind === "enum" ? node.values : [])].map(({ text }) => text);
}

/** Whether the file can change the meaning of code that has none of its words. */
function actsUnnamed({ declarations }: ParsedFile, concernsLibrary: (name: string) => boolean): boolean {
  return declarations.some(
    (node) => node.kind === "extension" || node.kind === "generative" || namesOf(node).some(concernsLibrary),
  );
}

/** The library's code uses a project's `Vector_String_16` or `Hash_int`, but never its `Hash_Point`. */
function mayBeLibraryInstance(name: string, templateNames: readonly string[], own: ReadonlySet<string>): boolean {
  const parts = name.split("_");
  if (parts.length === 1 || parts.slice(1).some((part) => wordsFor(part).some((word) => own.has(word)))) return false;
  return templateNames.some((template) => name.includes(template));
}

function stemOf(templatePath: string): string {
  return templatePath.replace(/^.*\/|\..*$/g, "");
}

/** The layout of a variant, and the way a size is read, depend on whether the library's methods have the library's bodies. */
function replacedBodies({ projectFiles }: ProgramInput, declared: ReadonlySet<string>): string[] {
  const found: string[] = [];
  for (const { declarations } of projectFiles) {
    for (const node of declarations)
      if (node.kind === "definition" && !declared.has(node.owner.text))
        found.push(`${node.owner.text}::${node.name.text}`);
  }
  return found.sort();
}
