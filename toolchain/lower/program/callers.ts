import { LIBRARY } from "../../semantics/model/known-names.ts";
import type { Program } from "../../semantics/model/program.ts";
import { isLibrary, type MethodSymbol } from "../../semantics/model/symbols.ts";
import { objectType } from "../../semantics/model/types.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { isJson } from "../../semantics/model/value-types.ts";
import type { Summaries, SummaryOf } from "./summaries.ts";

/**
 * A library method that throws, or traps on a wrong argument, gets the place of its call as a last parameter, to name the
 * program's line.
 */
export function callerRule(program: Program, summaries: Summaries): SummaryOf<boolean> {
  const summaryOf = summaries.define("takes its caller", (method) => takesCaller(method, program));
  return (method) => {
    const body = program.bodies.get(method);
    return body !== undefined && isLibrary(body) && summaryOf(method);
  };
}

function takesCaller(method: MethodSymbol, program: Program): boolean {
  const seen = new Set<MethodSymbol>();
  const takes = (one: MethodSymbol, followsOverloads: boolean): boolean => {
    const body = program.bodies.get(one);
    if (!body || !isLibrary(body) || one.isVirtual || one.role !== "method") return false;
    if (namesCaller(one) || one.owner.name === LIBRARY.expect.name) return true;
    seen.add(one);
    return usesOf(body).invocations.some(
      ({ method: callee }) =>
        namesCaller(callee) ||
        (followsOverloads && callee.name === one.name && takes(callee, false)) ||
        (failsFor(one, callee) && !seen.has(callee) && takes(callee, true)),
    );
  };
  return takes(method, true);
}

/** Whether the callee's error or trap counts as the method's own. */
function failsFor(method: MethodSymbol, callee: MethodSymbol): boolean {
  const isWithinJson = callee.owner === method.owner && isJson(objectType(method.owner));
  return isWithinJson || Boolean(method.thrown && callee.thrown);
}

function namesCaller({ owner, name }: MethodSymbol): boolean {
  return owner.name === LIBRARY.traps.name || name === LIBRARY.error.noteThrow;
}
