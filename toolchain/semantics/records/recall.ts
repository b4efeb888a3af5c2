/** Stands between one check and the record of the one before. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../../diagnostics/source.ts";
import type { DefinitionNode, Name } from "../../syntax/tree.ts";
import type { CheckedBody } from "../bodies/check-body.ts";
import type { World } from "../declarations/world.ts";
import { addTo } from "../model/lists.ts";
import type { Versions } from "../model/program.ts";
import { isLibrary, type MethodSymbol, type TypeSymbol, type Variable } from "../model/symbols.ts";
import type { Block, Body, Initialiser } from "../model/typed.ts";
import type { Uses } from "../model/uses.ts";
import { RecordReader, recordBody } from "./body-records.ts";
import { DeclarationChanges } from "./changes.ts";
import type { BodyRecord, CheckRecord, Digests, FileRecord } from "./check-record.ts";
import { methodId } from "./identifiers.ts";

export interface Earlier {
  readonly record: CheckRecord | undefined;
  readonly digests: Digests;
}

export interface Checked extends CheckedBody {
  /** The types that it names. */
  readonly named: ReadonlySet<TypeSymbol>;
  /** The instances that it asks for. Undefined for a body that is recalled. */
  readonly requests?: readonly Name[];
}

export class Recall {
  private readonly changes: DeclarationChanges;
  private readonly reader: RecordReader;
  private readonly states = new WeakMap<SourceFile, { readonly version: string; readonly kept?: FileRecord }>();
  private readonly declarationsDigest: string;

  constructor(
    private readonly world: World,
    private readonly earlier: Earlier,
  ) {
    this.changes = new DeclarationChanges(world.input, world.globals, earlier.digests, earlier.record);
    this.reader = new RecordReader(world);
    this.declarationsDigest = this.digest([this.changes.key, this.changes.declarations]);
  }

  /** Whether anything of the record is in use. */
  get isUsed(): boolean {
    return !this.changes.affectsAll;
  }

  /** Equal in two checks only if each body in the file is checked into the same. */
  versionOf(file: SourceFile): string {
    return this.stateOf(file).version;
  }

  versions(): Versions {
    return {
      of: (file) => this.versionOf(file),
      instances: this.instances(),
      declarations: this.declarationsDigest,
      digest: this.earlier.digests.ofText,
    };
  }

  /** Gives the definition to its method, without parsing it. */
  bind(node: DefinitionNode): MethodSymbol | undefined {
    const id = this.stateOf(node.span.file).kept?.bindings[node.span.start];
    const method = id === undefined ? undefined : this.reader.method(id);
    if (!method || (method.definition && !isLibrary(method.definition))) return undefined;
    method.definition = node;
    return method;
  }

  /** `check` runs only when something looks into the body. */
  body(method: MethodSymbol, check: (method: MethodSymbol) => Checked): Checked | undefined {
    const { span } = method.definition ?? method;
    const record = this.stateOf(span.file).kept?.bodies[methodId(method)];
    const recalled = record && this.reader.read(record, span);
    return recalled && new RecalledBody(method, span, recalled.uses, recalled.problems, check);
  }

  /** Whether an analysis that has found nothing last time would read the same now. */
  isSharingKey(key: string): boolean {
    return this.isUsed && this.earlier.record?.sharing === key;
  }

  /** An instance is named as it is first spelled, and a template can ask about other classes or make up names. Words show none of that. */
  hasSameInstances(): boolean {
    if (this.world.instantiator.ownExpansions.some((parsed) => this.changes.isHiddenBy(parsed))) return false;
    const known = this.earlier.record?.instances ?? {};
    return Object.entries(this.instances()).every(([key, digest]) => (known[key] ?? digest) === digest);
  }

  digest(data: unknown): string {
    return this.earlier.digests.ofText(JSON.stringify(data));
  }

  record(checked: Iterable<Checked>, sharing: string): CheckRecord {
    const bodiesByFile = new Map<SourceFile, Checked[]>();
    for (const one of checked) addTo(bodiesByFile, one.body.span.file, one);
    const records = [...bodiesByFile].map(([file, bodies]) => [file.path, this.fileRecord(file, bodies)]);
    const { key, declarations } = this.changes;
    return { key, declarations, files: Object.fromEntries(records), instances: this.instances(), sharing };
  }

  private fileRecord(file: SourceFile, checked: readonly Checked[]): FileRecord {
    const { version, kept } = this.stateOf(file);
    const fresh = checked.flatMap((one): [string, BodyRecord][] => {
      const record = one.requests && recordBody(one, one.requests);
      return record ? [[methodId(one.body.method), record]] : [];
    });
    if (kept) return fresh.length > 0 ? { ...kept, bodies: { ...kept.bodies, ...Object.fromEntries(fresh) } } : kept;
    const isHere = ({ span }: Diagnostic): boolean => span.file === file;
    const { input, problems } = this.world;
    // The bodies of the others may wait until their methods are called.
    const isOrdinary = file.owner === "project" && !file.expansion?.request && !input.libraryCopies.has(file.path);
    const defined =
      isOrdinary && !problems.all.some(isHere) ? checked.filter(({ body }) => body.method.definition) : [];
    return {
      digest: this.earlier.digests.ofFile(file),
      version,
      bindings: Object.fromEntries(defined.map(({ body }) => [body.span.start, methodId(body.method)])),
      bodies: Object.fromEntries(fresh),
    };
  }

  private stateOf(file: SourceFile): { readonly version: string; readonly kept?: FileRecord } {
    const known = this.states.get(file);
    if (known) return known;
    const digest = this.earlier.digests.ofFile(file);
    const kept = this.earlier.record?.files[file.path];
    const holds = kept?.digest === digest && !this.changes.affects(file);
    const state = holds ? { version: kept.version, kept } : { version: this.digest([digest, this.declarationsDigest]) };
    this.states.set(file, state);
    return state;
  }

  private instances(): Record<string, string> {
    const entries = this.world.instantiator.instances.map(({ name, template, arguments: given, declaration }) => {
      const isFreelyNamed = this.world.input.listedInstances.some((one) => one.name === name);
      const key = `${template}(${given.join()})${isFreelyNamed ? name : ""}`;
      return [key, this.earlier.digests.ofFile(declaration)];
    });
    return Object.fromEntries(entries);
  }
}

/** One object serves as the body and as the result of its check, since a large program has many thousands. */
class RecalledBody implements Body, Checked {
  readonly body = this;
  readonly closures = [];
  private checked: Checked | undefined;

  constructor(
    readonly method: MethodSymbol,
    readonly span: Span,
    readonly uses: Uses,
    readonly problems: readonly Diagnostic[],
    private readonly check: (method: MethodSymbol) => Checked,
  ) {}

  get parameters(): readonly Variable[] {
    return this.fresh.body.parameters;
  }

  get initialisers(): readonly Initialiser[] {
    return this.fresh.body.initialisers;
  }

  get block(): Block {
    return this.fresh.body.block;
  }

  get named(): ReadonlySet<TypeSymbol> {
    return this.fresh.named;
  }

  private get fresh(): Checked {
    this.checked ??= this.check(this.method);
    return this.checked;
  }
}
