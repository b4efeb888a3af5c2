/**
 * The sharing analysis. Ordinary objects have reference counts without locks, so no two threads may reach the same one. The
 * rule that ensures it: no ordinary pointer crosses the boundary of a multithreaded object.
 *
 *     external void Registry::add(Node* node) { this.keep(node); }     // error: node would be shared with the state
 *     void Registry::keep(Node* node) { _last = node; }
 *
 * It is a unification-based points-to analysis with method summaries. constraints.ts turns a body into constraints such as
 * "node's region joins the receiver's". solve.ts merges the regions, and sums up what a call does: `keep` joins its first
 * parameter with its receiver. A caller applies that summary to its own arguments, and is solved again whenever the summary
 * grows. In an external method, a join of the receiver with a parameter or with the result or an error is an escape, and is reported.
 */
import type { Problems } from "../../diagnostics/diagnostic.ts";
import {
  type ClassSymbol,
  describeMethod,
  isByValue,
  isDefined,
  type MethodSymbol,
  virtualTargets,
} from "../model/symbols.ts";
import type { Body, Invocation } from "../model/typed.ts";
import { usesOf } from "../model/uses.ts";
import { collectConstraints, returnsThreadStorage } from "./constraints.ts";
import { FIRST_PARAMETER, hasRegion, isOrdinaryPointer, type Summary, THREAD } from "./regions.ts";
import { type Escape, type Solution, solve } from "./solve.ts";

/**
 * Checks the external methods and constructors among `bodies`. `bodyOf` checks a helper that is not among them. `hasPassed` gets all
 * that the analysis would read, and may spare it.
 */
export function checkSharing(
  bodies: readonly Body[],
  bodyOf: (method: MethodSymbol) => Body,
  classes: readonly ClassSymbol[],
  problems: Problems,
  hasPassed?: (boundaries: readonly MethodSymbol[], read: readonly Body[]) => boolean,
): void {
  if (!bodies.some(({ method }) => method.owner.multithreaded)) return;
  const usesThreadStorage = bodies.some(returnsThreadStorage);
  const boundaries = new Set(
    bodies.filter(({ method }) => isBoundary(method, usesThreadStorage)).map(({ method }) => method),
  );
  const solutions = new Map<MethodSymbol, Solution>();
  const callers = new Map<MethodSymbol, Set<MethodSymbol>>();
  const overriders = new Map<MethodSymbol, MethodSymbol[]>();
  const targetsOf = (method: MethodSymbol, isVirtual: boolean): MethodSymbol[] => {
    if (isVirtual && !overriders.has(method)) overriders.set(method, virtualTargets(method, classes));
    return ((isVirtual && overriders.get(method)) || [method]).filter(isDefined);
  };
  const read = new Set(hasPassed ? boundaries : []);
  for (const caller of read) {
    for (const { method, form } of usesOf(bodyOf(caller)).invocations)
      for (const target of form === "thread" ? [] : targetsOf(method, form === "virtual")) read.add(target);
  }
  if (hasPassed?.([...boundaries], [...read].map(bodyOf))) return;

  // Summaries only grow, so solving each caller again when one does comes to an end.
  const pending = new Set(boundaries);
  for (const method of pending) {
    pending.delete(method);
    const summariesOf = (invocation: Invocation): Summary[] =>
      targetsOf(invocation.method, "isVirtual" in invocation && invocation.isVirtual === true).flatMap((target) => {
        if (!callers.has(target)) pending.add(target);
        callers.set(target, (callers.get(target) ?? new Set<MethodSymbol>()).add(method));
        return solutions.get(target)?.summary ?? [];
      });
    const body = bodyOf(method);
    const { summary, escapes } = solve(body, collectConstraints(body, summariesOf), boundaries.has(method));
    const earlier = solutions.get(method)?.summary;
    const hasGrown = sizeOf(summary) > sizeOf(earlier);
    solutions.set(method, { summary: hasGrown || !earlier ? summary : earlier, escapes });
    if (hasGrown) for (const caller of callers.get(method) ?? []) pending.add(caller);
  }

  for (const method of boundaries) {
    const reported = new Set<number>();
    for (const escaping of solutions.get(method)?.escapes ?? []) {
      if (!reported.has(escaping.span.start)) report(escaping, bodyOf(method), problems);
      reported.add(escaping.span.start);
    }
  }
}

function sizeOf(summary: Summary | undefined): number {
  return summary ? summary.joins.length + summary.result.size + summary.error.size : 0;
}

/**
 * Whether a pointer could enter or leave a multithreaded object through the method. With thread-local storage, every
 * destructor counts too: its calls are implicit, so no caller would apply its summary.
 */
function isBoundary(method: MethodSymbol, usesThreadStorage: boolean): boolean {
  const isEntry = method.owner.multithreaded && (method.isExternal || method.role === "constructor");
  if (usesThreadStorage) return isEntry || method.role === "destructor";
  return (
    isEntry &&
    (isOrdinaryPointer(method.result.type) ||
      isByValue(method.result) ||
      method.thrown !== undefined ||
      method.parameters.some(({ type }) => hasRegion(type)))
  );
}

function report({ span, outside, path }: Escape, { method, parameters }: Body, problems: Problems): void {
  const state = `the state of ${method.owner.name}`;
  let message = `${describeMethod(method)} would return an ordinary pointer into ${state}.`;
  if (outside === THREAD) message = `Thread-local storage would share an ordinary pointer with ${state}.`;
  else if (outside === "error")
    message = `${describeMethod(method)} would throw an error that shares an ordinary pointer with ${state}.`;
  else if (outside !== "result") {
    const name = parameters[outside - FIRST_PARAMETER]?.name;
    message = `${name} is only lent to ${describeMethod(method)}, but would share an ordinary pointer with ${state}.`;
  }
  const hint = outside === "error" ? "Throw a new error, with copies of what it needs." : undefined;
  const notes = path.filter((step) => step.span.file !== span.file || step.span.start !== span.start);
  problems.report("thread-sharing", span, message, { notes, hint });
}
