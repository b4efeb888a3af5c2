/**
 * All that the code of one method may learn about the body of another goes through a summary that is defined here. A build keeps
 * the summaries, and the next one lowers a method again only if it has changed, or a summary of one that it calls has
 * (codegen/records/). So a pass that looks into a callee must do it by `define` or `defineRecursive`.
 *
 * A summary is made of plain data, sets, maps, types and the symbols of classes and fields.
 */
import type { MethodSymbol } from "../../semantics/model/symbols.ts";

export type SummaryOf<Summary> = (method: MethodSymbol) => Summary;

/** The summary of that kind from an earlier build, if it still holds. */
export type RecallSummary = (kind: string, method: MethodSymbol) => unknown;

/** A summary that depends on those of the method's callees, which may call it in turn. */
export interface Growing<Summary> {
  readonly summary: Summary;
  readonly callees: readonly MethodSymbol[];
  /** Adds what follows from the callees' summaries so far, and returns whether that was anything new. */
  grow(summaryOf: SummaryOf<Summary>): boolean;
}

export class Summaries {
  private readonly kinds = new Map<string, { of: SummaryOf<unknown>; computed: ReadonlyMap<MethodSymbol, unknown> }>();

  constructor(private readonly recall: RecallSummary = () => undefined) {}

  define<Summary>(kind: string, compute: SummaryOf<Summary>): SummaryOf<Summary> {
    const computed = new Map<MethodSymbol, Summary>();
    const of = (method: MethodSymbol): Summary => {
      const known = computed.get(method) ?? (this.recall(kind, method) as Summary | undefined);
      return known ?? (computed.set(method, compute(method)).get(method) as Summary);
    };
    this.kinds.set(kind, { of, computed });
    return of;
  }

  /** The summaries grow until none changes, so the result does not depend on which was asked for first. */
  defineRecursive<Summary>(kind: string, start: SummaryOf<Growing<Summary>>): SummaryOf<Summary> {
    const computed = new Map<MethodSymbol, Summary>();
    const known = (method: MethodSymbol): Summary | undefined =>
      computed.get(method) ?? (this.recall(kind, method) as Summary | undefined);
    const of = (method: MethodSymbol): Summary => {
      if (known(method) === undefined) solve(method, start, known, computed);
      return known(method) as Summary;
    };
    this.kinds.set(kind, { of, computed });
    return of;
  }

  /** Undefined for a kind that this build does not have. */
  of(kind: string, method: MethodSymbol): unknown {
    return this.kinds.get(kind)?.of(method);
  }

  /** Those that were not recalled. */
  *computed(): Iterable<[kind: string, method: MethodSymbol, summary: unknown]> {
    for (const [kind, { computed }] of this.kinds)
      for (const [method, summary] of computed) yield [kind, method, summary];
  }
}

function solve<Summary>(
  root: MethodSymbol,
  start: SummaryOf<Growing<Summary>>,
  known: SummaryOf<Summary | undefined>,
  computed: Map<MethodSymbol, Summary>,
): void {
  const callers = new Map<MethodSymbol, MethodSymbol[]>();
  // Callees come first, so that outside of recursion each summary grows only once.
  const calleesFirst = new Map<MethodSymbol, Growing<Summary>>();
  const stack: { method: MethodSymbol; growing: Growing<Summary>; next: number }[] = [];
  const enter = (method: MethodSymbol): void => {
    const growing = start(method);
    computed.set(method, growing.summary);
    callers.set(method, []);
    stack.push({ method, growing, next: 0 });
  };
  enter(root);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const callee = top.growing.callees[top.next++];
    if (callee && known(callee) === undefined) enter(callee);
    if (callee) callers.get(callee)?.push(top.method);
    else {
      calleesFirst.set(top.method, top.growing);
      stack.pop();
    }
  }
  const pending = new Set(calleesFirst.keys());
  for (const method of pending) {
    pending.delete(method);
    const hasGrown = calleesFirst.get(method)?.grow((callee) => known(callee) as Summary);
    if (hasGrown) for (const caller of callers.get(method) ?? []) pending.add(caller);
  }
}
