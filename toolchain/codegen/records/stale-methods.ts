/**
 * Finds the methods whose code may differ from that of an earlier build. At first these are the ones whose files have a new
 * version. Their summaries are computed again, with those of all other methods taken from the record. If one comes out different,
 * whatever calls that method is stale too. If a fact about the whole program has changed, everything is.
 *
 * So after an edit that stays inside its method, the other methods are neither parsed, checked nor lowered.
 */
import { Summaries } from "../../lower/program/summaries.ts";
import type { Program, Versions } from "../../semantics/model/program.ts";
import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import { methodId, signatureInId } from "../../semantics/records/identifiers.ts";
import type { CppOptions } from "../cpp-program.ts";
import { type Context, contextFor } from "../scopes/context.ts";
import { type Callee, CallGraph } from "./call-graph.ts";
import type { CodeRecord, CompiledFile, SummaryTexts } from "./code-record.ts";
import { SummaryReader, toText } from "./summary-text.ts";

export class StaleMethods {
  /** In it, only the stale methods need lowering. */
  readonly context: Context;
  /** Undefined when it is of no use. */
  readonly earlier: CodeRecord | undefined;
  /** Those of the stale ones that call a method which has changed for its callers. */
  affected: ReadonlySet<MethodSymbol> = new Set();
  readonly stale = new Set<MethodSymbol>();
  private readonly key: string;
  private readonly recorded = new Map<MethodSymbol, SummaryTexts>();
  /** Those whose recorded summaries may no longer hold. */
  private outdated: ReadonlySet<MethodSymbol> = this.stale;
  private readonly reader: SummaryReader;
  private summaries = new Summaries();
  private facts: Record<string, string> | undefined;

  constructor(
    private readonly program: Program,
    private readonly versions: Versions,
    private readonly options: CppOptions,
    earlier: CodeRecord | undefined,
    private readonly isPatch = false,
  ) {
    this.key = versions.digest(JSON.stringify(options));
    this.reader = new SummaryReader(program);
    const context = earlier?.key === this.key ? this.settle(earlier) : undefined;
    this.earlier = context && earlier;
    if (!context) {
      for (const method of program.bodies.keys()) this.stale.add(method);
      this.recorded.clear();
    }
    this.context = context ?? this.newContext();
  }

  /** With the summaries that have been asked for so far. */
  record(units: Pick<CodeRecord, "units" | "apart">): CodeRecord {
    this.facts ??= this.factsIn(this.context);
    const texts = new Map([...this.recorded].filter(([method]) => !this.outdated.has(method)));
    this.addComputed(texts);
    const files: Record<string, CompiledFile & { methods: Record<string, SummaryTexts> }> = {};
    for (const { method, span } of this.program.bodies.values()) {
      const file = files[span.file.path] ?? { version: this.versions.of(span.file), methods: {} };
      files[span.file.path] = file;
      file.methods[methodId(method)] = texts.get(method) ?? {};
    }
    return { key: this.key, facts: this.facts, files, ...units };
  }

  /** Undefined if all methods are stale. */
  private settle(earlier: CodeRecord): Context | undefined {
    const { program, stale, recorded } = this;
    for (const { method, span } of program.bodies.values()) {
      const file = earlier.files[span.file.path];
      const texts = file?.methods[methodId(method)];
      if (texts) recorded.set(method, texts);
      if (!texts || file?.version !== this.versions.of(span.file)) stale.add(method);
    }
    const graph = new CallGraph(program);
    // Around a cycle, the recorded summaries would keep alive what an edit has removed.
    const summarised = [...stale].filter((method) => Object.keys(recorded.get(method) ?? {}).length > 0);
    for (const method of graph.inCyclesWith(summarised)) stale.add(method);

    let context = this.newContext();
    const changed = [...stale].filter((method) => this.hasChangedForCallers(method));
    this.affected = graph.above([...changed, ...this.lostCallees(earlier)]);
    this.outdated = new Set([...changed, ...this.affected]);
    if ([...this.affected].some((method) => !stale.has(method))) {
      for (const method of this.affected) stale.add(method);
      // Code that is kept relies on the summaries that have come out the same, and nothing may ask for them again.
      this.addComputed(recorded);
      context = this.newContext();
    }
    const facts = this.factsIn(context);
    if (Object.entries(facts).some(([name, text]) => (earlier.facts[name] ?? text) !== text)) return undefined;
    this.facts = facts;
    return context;
  }

  private hasChangedForCallers(method: MethodSymbol): boolean {
    const texts = this.recorded.get(method);
    return !texts || Object.entries(texts).some(([kind, text]) => toText(this.summaries.of(kind, method)) !== text);
  }

  private addComputed(texts: Map<MethodSymbol, SummaryTexts>): void {
    for (const [kind, method, summary] of this.summaries.computed())
      texts.set(method, { ...texts.get(method), [kind]: toText(summary) });
  }

  /** The methods that are no longer compiled. A virtual call may have reached one, and code that only C++ calls may still call one. */
  private lostCallees({ files }: CodeRecord): Callee[] {
    const count = Object.values(files).reduce((sum, { methods }) => sum + Object.keys(methods).length, 0);
    if (count === this.recorded.size) return [];
    const remaining = new Set([...this.recorded.keys()].map(methodId));
    const ids = Object.values(files).flatMap(({ methods }) => Object.keys(methods));
    const lost = new Set(ids.filter((id) => !remaining.has(id)));
    const stubs = [...this.program.bodiless].filter((method) => lost.has(methodId(method)));
    return [...stubs, ...[...lost].map((id) => signatureInId(id).name)];
  }

  private newContext(): Context {
    this.summaries = new Summaries((kind, method) => {
      const text = this.outdated.has(method) ? undefined : this.recorded.get(method)?.[kind];
      return text === undefined ? undefined : this.reader.read(text);
    });
    return contextFor(this.program, this.options, this.isPatch, this.summaries);
  }

  private factsIn(context: Context): Record<string, string> {
    const facts = [...context.facts(), ...Object.entries(this.versions.instances), ["names", context.names.facts]];
    return Object.fromEntries(facts.map(([name, fact]) => [name, toText(fact)]));
  }
}
