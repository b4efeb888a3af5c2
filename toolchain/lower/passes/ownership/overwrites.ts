/**
 * Which pointers a call may overwrite, by their types and places. Only an overwrite can end an object that a caller is using: if a
 * method and all that it calls never store a `Node*`, nor a pointer to anything that owns a `Node`, then no `Node` that
 * the caller can reach ends during the call. Each method's set grows by those of its callees until nothing changes.
 */
import { inlineWords } from "../../../semantics/model/cpp-words.ts";
import { RUNTIME } from "../../../semantics/model/known-names.ts";
import type { Program } from "../../../semantics/model/program.ts";
import { type FieldSymbol, isLibrary, type MethodSymbol } from "../../../semantics/model/symbols.ts";
import { describeType, isCounted, type Type } from "../../../semantics/model/types.ts";
import { partsOf } from "../../../semantics/model/value-types.ts";
import type { Step } from "../../ir/control-flow.ts";
import type { LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { blocksOf, forEachValue, walk } from "../../ir/traverse.ts";
import { actionOf, calleeOf } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import type { Growing, Summaries, SummaryOf } from "../../program/summaries.ts";
import { type Place, placeOf } from "./places.ts";

interface OverwriteSummary {
  readonly types: ReadonlyMap<string, Type>;
  /** Fields, and words for the other places of a type. Undefined where there are too many to tell apart. */
  readonly places: ReadonlySet<FieldSymbol | string> | undefined;
  readonly isAnything: boolean;
}

/** Long lists would be costly to keep, and belong to calls that take far longer than a count. */
const MOST_PLACES = 48;

function keyOf({ type, at }: Place): FieldSymbol | string {
  return typeof at === "string" ? `${at} ${describeType(type)}` : at;
}

/** The types of the pointers that some code may overwrite, outside its own locals. */
export class Overwritten implements OverwriteSummary {
  readonly types = new Map<string, Type>();
  places: Set<FieldSymbol | string> | undefined = new Set();
  isAnything = false;

  has(place: Place): boolean {
    const { places } = this;
    if (this.isAnything || !this.types.has(describeType(place.type))) return this.isAnything;
    return (
      !places || place.at === "anywhere" || places.has(keyOf(place)) || places.has(keyOf({ ...place, at: "anywhere" }))
    );
  }

  /** Whether one of the overwrites could end what a pointer of this type points to. */
  mayEnd(type: Type, graph: ClassGraph): boolean {
    return this.isAnything || [...this.types.values()].some((owner) => graph.mayOwn(owner, type));
  }

  /** Adds what the statement overwrites by itself. */
  addStatement(statement: Statement): void {
    // The project's inline C++ may do anything. The library's overwrites no pointer, but other threads may while it waits.
    if (statement.kind === "inline")
      this.isAnything ||= !isLibrary(statement.block) || inlineWords(statement.block).has(RUNTIME.wait);
    else if (statement.kind === "swap") for (const { type } of statement.operands) this.addPointersIn(type);
    else if (statement.kind !== "store") this.isAnything ||= actionOf(statement) === "writes";
    if (statement.kind !== "store") return;
    const { target } = statement;
    const isOwnLocal = target.kind === "local" && target.local.storage !== "reference";
    if (isCounted(target.type) && !isOwnLocal) this.add(placeOf(target));
  }

  private add(place: Place): void {
    this.types.set(describeType(place.type), place.type);
    this.addPlaces([keyOf(place)]);
  }

  private addPlaces(keys: Iterable<FieldSymbol | string> | undefined): void {
    for (const key of keys ?? []) this.places?.add(key);
    if (!keys || (this.places?.size ?? 0) > MOST_PLACES) this.places = undefined;
  }

  private get extent(): number {
    return this.types.size + (this.places?.size ?? MOST_PLACES + 1) + Number(this.isAnything);
  }

  private addPointersIn(whole: Type): void {
    if (whole.kind !== "object") return;
    for (const { fields } of [whole.symbol, ...partsOf(whole.symbol)]) {
      const types = fields.map(({ type }) => (type.kind === "array" ? type.element : type));
      for (const type of types.filter(isCounted)) this.add({ type, at: "anywhere" });
    }
  }

  /** Returns whether it has grown. */
  addAll(other: OverwriteSummary): boolean {
    const before = this.extent;
    for (const [name, type] of other.types) this.types.set(name, type);
    this.isAnything ||= other.isAnything;
    this.addPlaces(other.places);
    return this.extent > before;
  }
}

export interface WholeProgram {
  readonly program: Program;
  readonly graph: ClassGraph;
  readonly summaries: Summaries;
}

export class Overwrites {
  private readonly summaryOf: SummaryOf<OverwriteSummary>;
  private ofDestructors: Overwritten | undefined;

  constructor(
    bodyOf: SummaryOf<LoweredBody | undefined>,
    private readonly whole: WholeProgram,
  ) {
    this.summaryOf = whole.summaries.defineRecursive("overwrites", (method) => this.start(bodyOf(method)));
  }

  /** Any release may run any of them. */
  get byDestructors(): OverwriteSummary {
    if (this.ofDestructors) return this.ofDestructors;
    const all = new Overwritten();
    for (const method of this.whole.program.bodies.keys())
      if (method.role === "destructor") all.addAll(this.summaryOf(method));
    this.ofDestructors = all;
    return all;
  }

  /** By these methods, and by the destructors that may run among them. */
  duringCalls(methods: readonly MethodSymbol[]): Overwritten {
    const all = new Overwritten();
    all.addAll(this.byDestructors);
    for (const method of methods) all.addAll(this.summaryOf(method));
    return all;
  }

  duringStep({ statement, values, ends, defines }: Step): Overwritten {
    const callees: MethodSymbol[] = [];
    for (const value of values) forEachValue(value, (part) => callees.push(...this.targetsOf(part)));
    const replacesPointer =
      statement?.kind === "store" && isCounted(statement.target.type) && defines?.storage !== "borrowed";
    const mayRunDestructor = callees.length > 0 || ends.length > 0 || replacesPointer || statement?.kind === "inline";
    const all = mayRunDestructor ? this.duringCalls(callees) : new Overwritten();
    if (statement) all.addStatement(statement);
    return all;
  }

  private start(body: LoweredBody | undefined): Growing<OverwriteSummary> {
    const summary = new Overwritten();
    const callees = new Set<MethodSymbol>();
    walk(body ? blocksOf(body) : [], {
      statement: (statement) => summary.addStatement(statement),
      value: (value) => {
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
