import type { Problems } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import { holdsBodies, namesDeclaredIn, possibleOwnersIn } from "../../syntax/outline.ts";
import {
  type ClassNode,
  type Declaration,
  type DefinitionNode,
  type EnumNode,
  type ExtensionNode,
  type GenerativeNode,
  LIBRARY_SCOPE,
  type Name,
  type ParsedFile,
} from "../../syntax/tree.ts";
import { addTo } from "../model/lists.ts";
import {
  type ClassSymbol,
  type EnumSymbol,
  type EnumValueSymbol,
  type GlobalSymbol,
  isInternal,
  isLibrary,
} from "../model/symbols.ts";
import { SymbolTable } from "./symbol-table.ts";

/** Starts the name of a symbol of the library whose own name the project has taken. */
export const DISPLACED_PREFIX = "std_";

/**
 * The program's one namespace. The project is declared first, and keeps every name that it shares with the library. That
 * replaces a symbol of the first release. A later one stays beside the project's, under another name.
 */
export class Globals {
  readonly symbols = new SymbolTable();
  readonly generatives = new Map<string, GenerativeNode>();
  /** Method bodies, by the name of their class. */
  private readonly definitions = new Map<string, DefinitionNode[]>();
  /** Those of the project alone, by the first word of that name. */
  private readonly ownDefinitions = new Map<string, DefinitionNode[]>();
  /** The project's own symbols and bodies that are still to be checked, used or not. */
  readonly unchecked: (GlobalSymbol | DefinitionNode | ExtensionNode)[] = [];
  /** The library's extensions that no call has needed so far, by the name of their class. */
  readonly libraryExtensions = new Map<string, ExtensionNode>();
  /** The project's bodies for the methods of those extensions. */
  readonly postponed = new Set<DefinitionNode>();
  /** The names of the library's classes, enums, enum values and constants that stay beside one of the project's. */
  readonly displaced = new Set<string>();
  /** A syntax error may have hidden a declaration, so a missing one is not reported. */
  lostDeclarations = false;

  /** The project's symbols that have taken the place of the library's. */
  readonly replacing: GlobalSymbol[] = [];

  private readonly internalClasses: string[] = [];
  /** The files of bodies that are not declared yet, under each class that they may hold bodies for. */
  private readonly waiting = new Map<string, { declare: (() => void) | undefined }[]>();

  constructor(private readonly problems: Problems) {}

  declareFiles(files: readonly ParsedFile[]): void {
    for (const parsed of files) this.declareFile(parsed, parsed.declarations);
  }

  /**
   * Declares the files, except for names that exist already: such a class stays as it is, and the files' bodies for it are
   * dropped. The `later` files are parsed and declared only when the bodies of one of their classes are asked for.
   */
  declareUnlessTaken(files: readonly ParsedFile[], later: readonly ParsedFile[] = []): void {
    const taken = new Set<string>();
    for (const declaration of files.flatMap((parsed) => parsed.declarations)) {
      const table = declaration.kind === "generative" ? this.generatives : this.symbols;
      const { text, span } = declaration.name;
      const stays = declaration.kind !== "generative" && span.file.library?.isReplaceable === false;
      if (declaration.kind === "enum" && stays)
        for (const value of declaration.values) if (table.has(value.text)) this.displaced.add(value.text);
      if (declaration.kind === "definition" || declaration.kind === "extension" || !table.has(text)) continue;
      (stays ? this.displaced : taken).add(text);
    }
    const survives = (declaration: Declaration): boolean =>
      !taken.has(declaration.kind === "definition" ? declaration.owner.text : declaration.name.text);
    const declare = (parsed: ParsedFile): void => this.declareFile(parsed, parsed.declarations.filter(survives));
    files.forEach(declare);
    for (const parsed of later) {
      const file = { declare: () => declare(parsed) };
      for (const owner of parsed.outline ?? possibleOwnersIn(parsed.file)) {
        addTo(this.waiting, owner, file);
      }
    }
  }

  /** Most programs use few of the library's classes, so a file is not even parsed until something in it is named. */
  declareLibrary(files: readonly ParsedFile[]): void {
    const declarationFiles = this.postponeUncontested(files.filter(({ file }) => !holdsBodies(file)));
    const names = declarationFiles.filter(({ file }) => file.library?.isReplaceable !== false).flatMap(namesDeclaredIn);
    this.replacing.push(...names.flatMap((name) => this.symbols.get(name) ?? []));
    for (const parsed of declarationFiles) this.noteInternalClasses(parsed);
    this.declareUnlessTaken(
      declarationFiles,
      files.filter(({ file }) => holdsBodies(file)),
    );
  }

  /** The name under which the library's symbol of that name is declared. */
  libraryName(name: string): string {
    return this.displaced.has(name) ? DISPLACED_PREFIX + name : name;
  }

  /** What a name means where it is written: in the library's own files, always the library's symbol. */
  nameAt({ text, span }: Name): string {
    return span.file.library ? this.libraryName(text) : text;
  }

  definitionsOf(className: string, writtenName = className): readonly DefinitionNode[] {
    for (const file of this.waiting.get(writtenName) ?? []) {
      const { declare } = file;
      file.declare = undefined;
      declare?.();
    }
    return this.definitions.get(className) ?? [];
  }

  /** Whether the project has replaced one of the library's internal classes, or a method of one. Any library code may call it. */
  get changesInternals(): boolean {
    return this.internalClasses.some((name) => {
      const symbol = this.symbols.get(name);
      return (symbol && !isLibrary(symbol)) || this.projectBodiesFor(name).length > 0;
    });
  }

  /**
   * The project's bodies that may be for the library's class. An instance has many spellings, which may not be resolved
   * yet, so those for any instance of its template count.
   */
  projectBodiesFor(className: string): DefinitionNode[] {
    return (this.ownDefinitions.get(firstWordOf(className)) ?? []).filter(({ owner }) => {
      const symbol = this.symbols.get(owner.text);
      return !symbol || isLibrary(symbol);
    });
  }

  /** What completion and hints may propose. */
  offered(): GlobalSymbol[] {
    return this.symbols.values().filter((symbol) => !isInternal(symbol));
  }

  removeLibraryClass(name: string): void {
    this.symbols.delete(name);
    this.definitions.set(
      name,
      this.definitionsOf(name).filter((body) => !isLibrary(body)),
    );
  }

  /** Returns the other files: where the project or two files use a name, the order of declaring matters. */
  private postponeUncontested(files: readonly ParsedFile[]): ParsedFile[] {
    const uses = new Map<string, number>();
    for (const parsed of files) {
      for (const name of parsed.outline ?? namesDeclaredIn(parsed)) uses.set(name, (uses.get(name) ?? 0) + 1);
    }
    const isContested = (name: string): boolean =>
      uses.get(name) !== 1 ||
      this.symbols.has(name) ||
      this.definitions.has(name) ||
      this.definitions.has(`${LIBRARY_SCOPE}::${name}`);
    return files.filter((parsed) => {
      if (!parsed.outline || parsed.outline.some(isContested)) return true;
      this.symbols.promise(parsed.outline, () => {
        this.noteInternalClasses(parsed);
        this.declareFiles([parsed]);
      });
      return false;
    });
  }

  private noteInternalClasses({ file, declarations }: ParsedFile): void {
    if (file.library?.section !== "internal") return;
    for (const node of declarations) if (node.kind === "class") this.internalClasses.push(node.name.text);
  }

  private declareFile({ file, problems, lostDeclarations }: ParsedFile, declarations: readonly Declaration[]): void {
    this.problems.add(problems);
    if (lostDeclarations && !holdsBodies(file)) this.lostDeclarations = true;
    for (const declaration of declarations) this.declare(declaration, file);
  }

  private declare(node: Declaration, file: SourceFile): void {
    if ((node.kind === "definition") !== holdsBodies(file)) {
      const { text: name, span } = node.name;
      const message = holdsBodies(file) ? `${name} is declared in a .ai file.` : "A method body stands in a .ad file.";
      this.problems.report("misplaced-declaration", span, message);
    }
    switch (node.kind) {
      case "class":
        this.add(emptyClass(node, this.nameAt(node.name)));
        break;
      case "extension":
        if (isLibrary(node)) this.libraryExtensions.set(this.nameAt(node.name), node);
        else this.unchecked.push(node);
        break;
      case "constant":
        this.add({ kind: "constant", name: this.nameAt(node.name), span: node.name.span, node, value: "pending" });
        break;
      case "enum":
        this.addEnum(node);
        break;
      case "generative":
        this.addGenerative(node);
        break;
      case "definition":
        this.addDefinition(node);
        break;
      default:
        node satisfies never;
    }
  }

  private addEnum({ name, values }: EnumNode): void {
    const owner: EnumSymbol = { kind: "enum", name: this.nameAt(name), span: name.span, values: [] };
    for (const [index, { text, span }] of values.entries())
      owner.values.push({ kind: "enumValue", name: text, span, owner, value: BigInt(index), isShared: false });
    if (this.add(owner)) for (const value of owner.values) this.addEnumValue(value);
  }

  private addEnumValue(value: EnumValueSymbol): void {
    const key = this.nameAt({ text: value.name, span: value.span });
    if (key !== value.name) {
      // It keeps its name, as which it is printed.
      value.isShared = true;
      this.symbols.set(key, value);
      return;
    }
    const earlier = this.symbols.get(value.name);
    const isFirstInEnum = value.owner.values.find(({ name }) => name === value.name) === value;
    if (earlier?.kind === "enumValue" && isLibrary(earlier) === isLibrary(value) && isFirstInEnum) {
      earlier.isShared = true;
      value.isShared = true;
    } else this.add(value);
  }

  private add(symbol: GlobalSymbol): boolean {
    const earlier = this.symbols.get(symbol.name);
    if (earlier) {
      if (isLibrary(symbol) && !isLibrary(earlier)) return false;
      const notes = [{ span: earlier.span, message: "The first declaration is here." }];
      this.problems.report("duplicate", symbol.span, `${symbol.name} is declared twice.`, { notes });
      if (earlier.kind === "class") earlier.damaged = true;
      return false;
    }
    this.symbols.set(symbol.name, symbol);
    if (!isLibrary(symbol)) this.unchecked.push(symbol);
    return true;
  }

  private addGenerative(node: GenerativeNode): void {
    const earlier = this.generatives.get(node.name.text);
    if (!earlier) this.generatives.set(node.name.text, node);
    else {
      const notes = [{ span: earlier.name.span, message: "The first declaration is here." }];
      this.problems.report("duplicate", node.name.span, `${node.name.text} is declared twice.`, { notes });
    }
  }

  private addDefinition(node: DefinitionNode): void {
    const owner = this.nameAt(node.owner);
    const siblings = this.definitions.get(owner);
    if (siblings) siblings.push(node);
    else this.definitions.set(owner, [node]);
    if (isLibrary(node)) return;
    this.unchecked.push(node);
    const word = firstWordOf(owner);
    addTo(this.ownDefinitions, word, node);
  }
}

function firstWordOf(className: string): string {
  return className.replace(`${LIBRARY_SCOPE}::`, "").split("_", 1)[0] as string;
}

export function emptyClass(node: ClassNode, name: string): ClassSymbol {
  return {
    kind: "class",
    name,
    span: node.name.span,
    node,
    multithreaded: node.multithreaded,
    base: undefined,
    interfaces: [],
    fields: [],
    layout: [],
    methods: [],
    members: new Map(),
    extensions: new Map(),
    instanceOf: undefined,
    damaged: node.damaged,
  };
}
