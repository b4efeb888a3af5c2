/** Where the locals of one body get their values, and for how long they are used. The passes over ownership share it. */
import { classIn, isAggregate, isCounted } from "../../../semantics/model/types.ts";
import { liveAfter, type Step, stepsOf } from "../../ir/control-flow.ts";
import type { Local, LoweredBody, Value } from "../../ir/nodes.ts";
import { forEachValue, hasProjectCpp, operandsOf } from "../../ir/traverse.ts";
import { effectOf, isLentClosure, isTemporary, isView, referenceArguments } from "../../ir/values.ts";
import type { Conventions } from "../../program/conventions.ts";
import { type Place, placeOf } from "./places.ts";

/** How a pointer or place is reached: `a.next.items[i]` from the local `a`, by way of `next` and `items`. */
export interface Origin {
  readonly locals: Set<Local>;
  /** Those of them whose count is taken over. */
  readonly moved: Set<Local>;
  /** The pointers that are read on the way. */
  readonly pointers: Place[];
  /** It is new, or has a count that nothing else is known to have. */
  isFresh: boolean;
}

export class PointerFlow {
  readonly steps: readonly Step[];
  /** The locals whose uses the steps don't all show: those passed or named by reference, and those within reach of inline C++. */
  readonly exposed = new Set<Local>();
  private readonly sources = new Map<Local, Value[]>();
  private readonly readers = new Map<Local, Step[]>();
  private readonly origins = new Map<Local, Origin>();
  private readonly liveness = new Map<Local, Set<Step>>();

  constructor(
    body: LoweredBody,
    private readonly wayToResult: Conventions["wayToResult"],
  ) {
    this.steps = stepsOf(body);
    for (const step of this.steps) {
      const { statement, defines, values, reads } = step;
      if (defines) addTo(this.sources, defines, ...values.slice(0, 1));
      for (const local of new Set(reads)) addTo(this.readers, local, step);
      const named = statement?.kind === "let" && statement.local.storage === "reference" ? statement.value : undefined;
      if (named?.kind === "local") this.exposed.add(named.local);
      if (statement?.kind === "inline") for (const local of statement.locals) this.exposed.add(local);
      for (const value of values) {
        forEachValue(value, (part) => {
          for (const given of referenceArguments(part)) if (given.kind === "local") this.exposed.add(given.local);
        });
      }
    }
    if (hasProjectCpp(body))
      for (const local of [...body.parameters, ...this.defined]) if (!isTemporary(local)) this.exposed.add(local);
  }

  /** The locals that the body declares or assigns to. */
  get defined(): Local[] {
    return [...this.sources.keys()];
  }

  isDefined(local: Local): boolean {
    return this.sources.has(local);
  }

  readersOf(local: Local): readonly Step[] {
    return this.readers.get(local) ?? [];
  }

  /** The steps after which the local's value is still read. */
  liveAfter(local: Local): ReadonlySet<Step> {
    const live = this.liveness.get(local) ?? liveAfter(local, this.readersOf(local));
    this.liveness.set(local, live);
    return live;
  }

  /** Of all the values that the local is given. */
  originOfLocal(local: Local): Origin {
    const origin =
      this.origins.get(local) ?? this.originOf(this.sources.get(local) ?? [], local.storage === "reference");
    this.origins.set(local, origin);
    return origin;
  }

  originOf(values: readonly Value[], arePlaces = false): Origin {
    const origin: Origin = { locals: new Set(), moved: new Set(), pointers: [], isFresh: false };
    // A number that is copied needs nothing to stay alive. One that goes by reference needs the object in which it lies.
    const visit = (value: Value): void => {
      if (isCounted(value.type) || isAggregate(value.type) || returnsReference(value)) follow(value);
    };
    const follow = (value: Value): void => {
      const isRead = value.kind === "field" || value.kind === "element" || value.kind === "local";
      const isPlainLocal =
        value.kind === "local" && value.local.storage !== "reference" && !this.exposed.has(value.local);
      if (isRead && !isPlainLocal && isCounted(value.type)) origin.pointers.push(placeOf(value));
      const way = value.kind === "call" ? this.wayToResult(value.method) : undefined;
      if (value.kind === "move") origin.moved.add(value.local);
      if (value.kind === "local" || value.kind === "move") origin.locals.add(value.local);
      else if (value.kind === "call" && way) {
        origin.pointers.push(...way);
        if (value.receiver) visit(value.receiver);
      } else if (returnsReference(value) || (value.kind === "construct" && isLentClosure(value.type))) {
        const byReference = referenceArguments(value);
        for (const operand of operandsOf(value)) (byReference.includes(operand) ? follow : visit)(operand);
      } else if (effectOf(value) === "runs") origin.isFresh ||= !isOwnReceiver(value);
      else operandsOf(value).forEach(visit);
    };
    values.forEach(arePlaces ? follow : visit);
    return origin;
  }

  /** The locals that this one is reached from, directly or by way of those that `seesThrough` accepts. */
  ancestorsOf(local: Local, seesThrough: (local: Local) => boolean): Set<Local> {
    const found = new Set(this.originOfLocal(local).locals);
    for (const next of found)
      if (seesThrough(next)) for (const further of this.originOfLocal(next).locals) found.add(further);
    return found;
  }

  /** For each local, the `dependents` that are reached from it, and so need its object for as long as they are used. */
  dependentsAmong(isDependent: (local: Local) => boolean): Map<Local, Local[]> {
    const dependents = new Map<Local, Local[]>();
    for (const local of this.defined.filter(isDependent))
      for (const ancestor of this.ancestorsOf(local, isDependent)) addTo(dependents, ancestor, local);
    return dependents;
  }
}

/** Whether the local only leads to what something else holds. */
export function isAlias({ storage, type }: Local): boolean {
  return storage === "borrowed" || storage === "reference" || isView(type) || isLentClosure(type);
}

/** The caller keeps the receiver alive. A multithreaded one's count also tells its destructor of other threads. */
function isOwnReceiver(value: Value): boolean {
  return value.kind === "share" && value.operand.kind === "self" && !classIn(value.type)?.multithreaded;
}

function returnsReference(value: Value): boolean {
  return value.kind === "call" && value.method.result.reference;
}

function addTo<Item>(lists: Map<Local, Item[]>, local: Local, ...items: Item[]): void {
  if (lists.get(local)?.push(...items) === undefined) lists.set(local, items);
}
