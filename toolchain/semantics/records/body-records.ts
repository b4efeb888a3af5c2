/** Turns what the check of a body has found into plain data, and back. */
import { type Diagnostic, hasErrors, Problems } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source.ts";
import type { InlineCpp, Name } from "../../syntax/tree.ts";
import type { CheckedBody } from "../bodies/check-body.ts";
import { findVisibleMember } from "../declarations/extensions.ts";
import type { World } from "../declarations/world.ts";
import type { ClassSymbol, MethodSymbol } from "../model/symbols.ts";
import { byRole, type CallUse, type Uses, usesOf } from "../model/uses.ts";
import type { BodyRecord, Stored } from "./check-record.ts";
import { methodId, ownerInId, signatureInId } from "./identifiers.ts";

const FORMS: Readonly<Record<string, CallUse["form"]>> = { d: "direct", v: "virtual", b: "base", t: "thread" };
const NONE: readonly never[] = [];

/** Undefined for a body with closures, whose classes only its check can make, or one that depends on a class that it does not name. */
export function recordBody(
  { body, problems, closures }: CheckedBody,
  requests: readonly Name[],
): BodyRecord | undefined {
  if (closures.length > 0 || hasErrors(problems)) return undefined;
  const uses = usesOf(body);
  if (uses.traits.includes("castsSideways")) return undefined;
  const lists: Required<Omit<BodyRecord, "size">> = {
    ...byRole((role) => uses[role].map(({ name }) => name)),
    calls: [...new Set(uses.invocations.map(({ form, method }) => form[0] + methodId(method)))],
    traits: uses.traits,
    blocks: uses.blocks.map(store),
    requests: requests.map(store),
    warnings: problems.map(store),
  };
  return { size: uses.size, ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)) };
}

function store<Data>(data: Data): Stored<Data> {
  const asPath = (key: string, value: unknown): unknown => (key === "file" ? (value as SourceFile).path : value);
  return JSON.parse(JSON.stringify(data, asPath));
}

/** Finds the symbols and files that records name. Where one is gone, the record is of no use. */
export class RecordReader {
  private readonly methods = new Map<string, MethodSymbol>();
  /** Their spans are those of any body that has them. */
  private readonly calls = new Map<string, CallUse>();
  private readonly indexedCounts = new Map<ClassSymbol, number>();
  private files: ReadonlyMap<string, SourceFile> | undefined;
  private hasMissed = false;

  constructor(private readonly world: World) {}

  /** It has the same effect on the world as the check would: the body's instances are made, and its classes resolved. */
  read(record: BodyRecord, span: Span): { uses: Uses; problems: readonly Diagnostic[] } | undefined {
    this.hasMissed = false;
    for (const name of this.restore<Name>(record.requests, span.file))
      if (!this.hasMissed) this.found(this.world.tryType(name, new Problems()));
    const uses: Uses = {
      classes: this.classes(record.classes),
      castSources: this.classes(record.castSources),
      selfPointing: this.classes(record.selfPointing),
      pointedTo: this.classes(record.pointedTo),
      embedded: this.classes(record.embedded),
      leaking: this.classes(record.leaking),
      invocations: record.calls?.map((call) => this.call(call, span)) ?? NONE,
      blocks: this.restore<InlineCpp>(record.blocks, span.file),
      traits: record.traits ?? NONE,
      size: record.size,
    };
    const problems = this.restore<Diagnostic>(record.warnings, span.file);
    return this.hasMissed ? undefined : { uses, problems };
  }

  method(id: string): MethodSymbol | undefined {
    const known = this.methods.get(id);
    const owner = known ? undefined : this.class(ownerInId(id));
    if (!owner) return known;
    this.index(owner);
    if (this.methods.has(id)) return this.methods.get(id);
    // The library declares some methods only when they are first called.
    const { name, parameterCount } = signatureInId(id);
    findVisibleMember(owner, name, this.world.input.projectSpan, this.world, parameterCount);
    this.index(owner);
    return this.methods.get(id);
  }

  private call(text: string, span: Span): CallUse {
    const known = this.calls.get(text);
    if (known) return known;
    const call = { method: this.found(this.method(text.slice(1))), form: this.found(FORMS[text.charAt(0)]), span };
    if (!this.hasMissed) this.calls.set(text, call);
    return call;
  }

  private classes(names: readonly string[] | undefined): readonly ClassSymbol[] {
    return names?.map((name) => this.found(this.class(name))) ?? NONE;
  }

  private class(name: string): ClassSymbol | undefined {
    const symbol = this.world.globals.symbols.get(name);
    if (symbol?.kind !== "class") return undefined;
    this.world.use(symbol);
    return symbol;
  }

  private index(owner: ClassSymbol): void {
    if (this.indexedCounts.get(owner) === owner.methods.length) return;
    this.indexedCounts.set(owner, owner.methods.length);
    for (const method of owner.methods) this.methods.set(methodId(method), method);
  }

  private restore<Data>(list: readonly Stored<Data>[] | undefined, own: SourceFile): readonly Data[] {
    if (!list) return NONE;
    const asFile = (key: string, value: unknown): unknown =>
      key === "file" ? this.found(value === own.path ? own : this.file(value as string)) : value;
    return JSON.parse(JSON.stringify(list), asFile);
  }

  private file(path: string): SourceFile | undefined {
    const { input, instantiator } = this.world;
    this.files ??= new Map([...input.libraryFiles, ...input.projectFiles].map(({ file }) => [file.path, file]));
    return this.files.get(path) ?? instantiator.instances.find((one) => one.declaration.path === path)?.declaration;
  }

  /** After a miss the result is not used, so it may be of the wrong type. */
  private found<Item>(item: Item | "failed" | undefined): Item {
    this.hasMissed ||= item === undefined || item === "failed";
    return item as Item;
  }
}
