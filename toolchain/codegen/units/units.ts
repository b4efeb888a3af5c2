import type { SourceFile } from "../../diagnostics/source.ts";
import { compareTexts } from "../../diagnostics/text-order.ts";
import type { Program } from "../../semantics/model/program.ts";
import { type ClassSymbol, isLibrary, type MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { classIn, type Type } from "../../semantics/model/types.ts";
import { methodId } from "../../semantics/records/identifiers.ts";
import type { CppUnit } from "../cpp-program.ts";
import type { Context } from "../scopes/context.ts";
import { type Chunk, References } from "../scopes/references.ts";
import { completeReferences } from "./emit-declarations.ts";
import { emitFile } from "./emit-file.ts";
import { hashOf } from "./groups.ts";

const ENTRY = "program";
const LIBRARY = "library";
const INSTANCES = "instances";

/**
 * Sorts definitions into C++ files: one for each of the project's .ai files or groups of them, one for the library, one for
 * the library's templates with the project's types, and one for the rest.
 */
export class UnitNames {
  readonly entry: string;
  private readonly stemsByPath = new Map<string, string>();
  /** In lower case, since some file systems ignore it. */
  private readonly taken = new Set([ENTRY, LIBRARY, INSTANCES]);

  constructor(
    private readonly program: Program,
    private readonly suffix = "",
    private readonly groups: ReadonlyMap<string, string> = new Map(),
    private readonly instanceGroups = 1,
  ) {
    this.entry = this.fileName(ENTRY);
  }

  /** `path` is the body's home, where that is not the file in which it is written. */
  nameFor(body: Body, path = writtenIn(body)): string {
    if (isLibrary(body)) return this.fileName(this.libraryStem(body));
    if (path === undefined) return this.entry;
    let stem = this.groups.get(path) ?? this.stemsByPath.get(path);
    if (stem === undefined) {
      const plain = path.replace(/\.ai$/i, "").replace(/\W+/g, "_").slice(-100);
      stem = plain;
      for (let copy = 2; this.taken.has(stem.toLowerCase()); copy++) stem = `${plain}_${copy}`;
      this.taken.add(stem.toLowerCase());
      this.stemsByPath.set(path, stem);
    }
    return this.fileName(stem);
  }

  private libraryStem({ method: { owner } }: Body): string {
    if (!holdsProjectTypes(owner, this.program)) return LIBRARY;
    return this.instanceGroups === 1 ? INSTANCES : `${INSTANCES}-${hashOf(owner.name) % this.instanceGroups}`;
  }

  private fileName(stem: string): string {
    return `${stem}${this.suffix}.cpp`;
  }
}

/** A template may declare further classes beside the one that was asked for, such as the nodes of a list. */
function holdsProjectTypes(symbol: ClassSymbol, program: Program): boolean {
  const asked = program.globals.get(symbol.span.file.expansion?.request?.name ?? "");
  const instance = symbol.instanceOf ?? (asked?.kind === "class" ? asked.instanceOf : undefined);
  const isOfProject = (type: Type): boolean => {
    const argument = classIn(type);
    return argument ? holdsProjectTypes(argument, program) : type.kind === "enum" && !isLibrary(type.symbol);
  };
  return !isLibrary(symbol) || (instance?.types.some(isOfProject) ?? false);
}

/** The project's file of bodies in which it stands, if there is one. */
function writtenIn(body: Body): string | undefined {
  const { method, span } = body;
  const isMade = isLibrary(body) || method.isImplicit || method.isGenerated || span.file.expansion?.request;
  return isMade ? undefined : span.file.path;
}

/**
 * The file with which a body is compiled. A method that the compiler has made goes with the first body that is written for its
 * class, or for a class beside it, since a change of the class compiles that file anyway.
 */
export function homesAmong(bodies: readonly Body[]): (body: Body) => string | undefined {
  const homes = new Map<ClassSymbol | SourceFile, string | undefined>();
  for (const body of bodies) {
    const { owner } = body.method;
    if (homes.get(owner) !== undefined || isLibrary(owner) || owner.closure) continue;
    homes.set(owner, writtenIn(body));
    homes.set(owner.span.file, homes.get(owner.span.file) ?? writtenIn(body));
  }
  return (body) => writtenIn(body) ?? homes.get(body.method.owner) ?? homes.get(body.method.owner.span.file);
}

export function assembleUnit(name: string, chunks: readonly Chunk[], context: Context): CppUnit {
  const references = new References();
  for (const chunk of chunks) references.addAll(chunk.references);
  completeReferences(references, context);
  const definitions = chunks.flatMap((chunk) => [...chunk.lines, { text: "" }]);
  const shared = name === `${LIBRARY}.cpp` && !references.isForeign && [...references.classes].every(isLibrary);
  return { ...emitFile(name, references, definitions, context), shared, foreign: references.isForeign };
}

export function bySourceOrder({ span: a, method }: Body, { span: b, method: other }: Body): number {
  return a.file === b.file
    ? a.start - b.start || compareTexts(method.role, other.role)
    : compareTexts(a.file.path, b.file.path);
}

/** Any pointer can run a destructor and any vtable names every virtual method, whether or not an object is ever made. */
export function methodsToStub({ classes, bodies, bodiless }: Program): MethodSymbol[] {
  const isLinked = (method: MethodSymbol): boolean =>
    method.isVirtual || method.role === "destructor" || (method.role === "method" && bodiless.has(method));
  const needsStub = (method: MethodSymbol): boolean => isLinked(method) && !bodies.has(method);
  const methods = classes.flatMap((symbol) => (symbol.node.isInterface ? [] : symbol.methods.filter(needsStub)));
  return methods.sort((a, b) => compareTexts(methodId(a), methodId(b)));
}
