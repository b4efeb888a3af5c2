/**
 * Which pointers a call may overwrite, by their types and places. Only an overwrite can end an object that a caller is using: if a
 * method and all that it calls never store a `Node*`, nor a pointer to anything that owns a `Node`, then no `Node` that
 * the caller can reach ends during the call. Each method's set grows by those of its callees until nothing changes.
 */
import type { Program } from "../../../semantics/model/program.ts";
import { type ClassSymbol, destructorOf, type MethodSymbol } from "../../../semantics/model/symbols.ts";
import { isCounted } from "../../../semantics/model/types.ts";
import type { Step } from "../../ir/control-flow.ts";
import type { LoweredBody, Value } from "../../ir/nodes.ts";
import { blocksOf, forEachValue, walk } from "../../ir/traverse.ts";
import { calleeOf, effectOf } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import type { Growing, Summaries, SummaryOf } from "../../program/summaries.ts";
import { type OverwriteSummary, Overwritten } from "./overwritten.ts";

export interface WholeProgram {
  readonly program: Program;
  readonly graph: ClassGraph;
  readonly summaries: Summaries;
}

export class Overwrites {
  private readonly summaryOf: SummaryOf<OverwriteSummary>;

  constructor(
    bodyOf: SummaryOf<LoweredBody | undefined>,
    private readonly whole: WholeProgram,
  ) {
    this.summaryOf = whole.summaries.defineRecursive("overwrites", (method) => this.start(bodyOf(method)));
  }

  byDestructorOf(symbol: ClassSymbol): OverwriteSummary {
    return this.summaryOf(destructorOf(symbol) as MethodSymbol);
  }

  /** By this method, and by the destructors that it may run. */
  duringCall(method: MethodSymbol): Overwritten {
    const all = new Overwritten(this.whole.graph);
    all.addAll(this.summaryOf(method));
    return this.withDestructors(all);
  }

  duringStep({ statement, values, ends, defines }: Step): Overwritten {
    const { graph } = this.whole;
    const all = new Overwritten(graph);
    for (const value of values) {
      forEachValue(value, (part) => {
        for (const callee of this.targetsOf(part)) all.addAll(this.summaryOf(callee));
      });
    }
    for (const { type } of ends) all.addEnd(type);
    if (statement?.kind === "store" && defines?.storage === "owned") all.addEnd(defines.type);
    if (statement?.kind === "inline") for (const symbol of graph.destructible) all.destroyed.add(symbol);
    if (statement) all.addStatement(statement);
    return this.withDestructors(all);
  }

  private withDestructors(all: Overwritten): Overwritten {
    for (const symbol of all.destroyed) all.addAll(this.byDestructorOf(symbol));
    return all;
  }

  /** An object can end in a call only if a pointer is overwritten there, or if the call has made it or been given its count. */
  private start(body: LoweredBody | undefined): Growing<OverwriteSummary> {
    const summary = new Overwritten(this.whole.graph);
    const callees = new Set<MethodSymbol>();
    for (const { type, reference } of body?.method.parameters ?? [])
      if (isCounted(type) && !reference) summary.addEnd(type);
    walk(body ? blocksOf(body) : [], {
      statement: (statement) => summary.addStatement(statement),
      value: (value) => {
        if (mayBecomeLastHolder(value)) summary.addEnd(value.type);
        for (const callee of this.targetsOf(value)) callees.add(callee);
      },
    });
    const grow = (summaryOf: SummaryOf<OverwriteSummary>): boolean =>
      [...callees].map((callee) => summary.addAll(summaryOf(callee))).includes(true);
    return { summary, callees: [...callees], grow };
  }

  private targetsOf(value: Value): MethodSymbol[] {
    const method = calleeOf(value);
    if (!method) return [];
    const isVirtual = value.kind === "call" ? value.isVirtual : method.isVirtual;
    return isVirtual ? this.whole.graph.targetsOf(method) : [method];
  }
}

/**
 * Whether the value's object may end with it, though the summaries of the callees don't show that. An ordinary method's result is one
 * of the things that it might have ended itself. A multithreaded object, once unlocked, may let go of its result in another thread.
 */
function mayBecomeLastHolder(value: Value): boolean {
  if (value.kind === "call") return value.method.owner.multithreaded && isCounted(value.type);
  return effectOf(value) === "runs" && value.kind !== "share";
}
