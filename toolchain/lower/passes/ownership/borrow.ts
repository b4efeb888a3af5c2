/**
 * Takes the count away from each local whose object something else keeps alive for as long as the local is used.
 *
 *     let owned node = retain(list._head)              let borrowed node = list._head
 *     while (node != NULL) { node = retain(node.next) }     while (node != NULL) { node = node.next }
 *     end node
 *
 * A local's *keepers* are the owned locals from which it is reached, here `list`. It can be borrowed if, wherever it is
 * live, no keeper ends or changes, and nothing overwrites a pointer on the way from them, here `_head` and `next`. The pass starts from all
 * candidates, and strikes out the unsafe ones until none is left, since each that is struck out becomes a keeper.
 */
import { addTo } from "../../../semantics/model/lists.ts";
import { isCounted } from "../../../semantics/model/types.ts";
import { liveAfter, type Step } from "../../ir/control-flow.ts";
import type { Local, LoweredBody } from "../../ir/nodes.ts";
import { forEachValue, someValue } from "../../ir/traverse.ts";
import { isTemporary, runsCode } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import type { Conventions } from "../../program/conventions.ts";
import { dropCounts } from "./drop-counts.ts";
import type { Overwrites } from "./overwrites.ts";
import type { Overwritten } from "./overwritten.ts";
import type { Place } from "./places.ts";
import { isAlias, PointerFlow } from "./pointer-flow.ts";

export interface WholeProgram {
  readonly graph: ClassGraph;
  readonly overwrites: Overwrites;
  readonly conventions: Conventions;
}

export function borrowLocals(body: LoweredBody, program: WholeProgram): LoweredBody {
  return dropCounts(body, new BorrowFinder(body, program).find());
}

class BorrowFinder {
  private readonly flow: PointerFlow;
  private readonly candidates: Set<Local>;
  private readonly overwritten = new Map<Step, Overwritten>();
  /** The steps at which each local gives up a count. */
  private readonly releases = new Map<Local, Step[]>();

  constructor(
    body: LoweredBody,
    private readonly program: WholeProgram,
  ) {
    const flow = new PointerFlow(body, program.conventions.wayToResult);
    const handedOn = new Set<Local>();
    for (const step of flow.steps) {
      const replaced = step.statement?.kind === "store" && step.defines ? [step.defines] : [];
      for (const local of [...step.ends, ...replaced]) addTo(this.releases, local, step);
      // A temporary whose count goes to a callee or into a field needs that count anyway.
      const isCopy = step.defines !== undefined && !step.values.some(runsCode);
      for (const value of isCopy ? [] : step.values)
        forEachValue(value, (part) => part.kind === "move" && handedOn.add(part.local));
    }
    const isCandidate = (local: Local): boolean =>
      local.storage === "owned" &&
      !body.parameters.includes(local) &&
      !flow.exposed.has(local) &&
      !flow.originOfLocal(local).isFresh &&
      !(isTemporary(local) && handedOn.has(local));
    this.flow = flow;
    this.candidates = new Set(flow.defined.filter(isCandidate));
  }

  find(): Set<Local> {
    const { candidates, flow } = this;
    for (let size = -1; size !== candidates.size && candidates.size > 0; ) {
      size = candidates.size;
      const dependents = flow.dependentsAmong(
        (local) =>
          this.hasNoCount(local) && (isTemporary(local) || !isCounted(local.type) || local.storage === "reference"),
      );
      for (const local of candidates) if (!this.isSafe(local, dependents.get(local) ?? [])) candidates.delete(local);
    }
    return candidates;
  }

  private hasNoCount(local: Local): boolean {
    return isAlias(local) || this.candidates.has(local);
  }

  private isSafe(local: Local, dependents: readonly Local[]): boolean {
    const { flow } = this;
    const keepers = new Set(
      [...flow.ancestorsOf(local, (one) => this.hasNoCount(one))].filter((one) => !this.hasNoCount(one)),
    );
    // In `local = move(keeper)` the keeper gives its count up, so the local must hold it.
    if ([...flow.originOfLocal(local).moved].some((one) => keepers.has(one))) return false;
    const way = this.pointersOnWayTo(local);
    return [...this.stepsThatNeed(local, dependents)].every((step) => {
      if (losesKeeper(step, keepers, local)) return false;
      const overwritten = this.overwrittenAt(step);
      return way.every((place) => !overwritten.has(place)) || !overwritten.mayEnd(local.type);
    });
  }

  /** The steps throughout which the local's object must live. */
  private stepsThatNeed(local: Local, dependents: readonly Local[]): Set<Step> {
    const { flow } = this;
    const steps = new Set<Step>();
    for (const user of [local, ...dependents]) {
      // Where a program can tell when the object ends, a local needs it until it lets go, used or not.
      const isVisible = user.storage === "owned" && this.program.graph.hasVisibleEnd(user.type);
      const releases = isVisible ? (this.releases.get(user) ?? []) : [];
      for (const step of [...flow.liveAfter(user), ...liveAfter(user, releases), ...releases]) steps.add(step);
      // A store or a jump is done with its operands before it releases anything. A callee goes on using them.
      for (const step of flow.readersOf(user)) if (step.values.some(runsCode)) steps.add(step);
    }
    return steps;
  }

  /** All pointers between a local and its keepers. While none of them is overwritten, its object lives. */
  private pointersOnWayTo(local: Local): Place[] {
    const isOnWay = (one: Local): boolean => this.hasNoCount(one);
    const way = [local, ...[...this.flow.ancestorsOf(local, isOnWay)].filter(isOnWay)];
    return way.flatMap((one) => this.flow.originOfLocal(one).pointers);
  }

  private overwrittenAt(step: Step): Overwritten {
    const overwritten = this.overwritten.get(step) ?? this.program.overwrites.duringStep(step);
    this.overwritten.set(step, overwritten);
    return overwritten;
  }
}

function losesKeeper(
  { statement, defines, ends, values }: Step,
  keepers: ReadonlySet<Local>,
  borrower: Local,
): boolean {
  const endsBefore = ends.includes(borrower) ? ends.slice(0, ends.indexOf(borrower)) : ends;
  const changed = [
    ...endsBefore,
    ...(statement?.kind === "inline" ? statement.locals : []),
    ...(defines ? [defines] : []),
  ];
  const isMoved = values.some((value) => someValue(value, (part) => part.kind === "move" && keepers.has(part.local)));
  return isMoved || changed.some((local) => keepers.has(local));
}
