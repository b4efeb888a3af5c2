/**
 * Decides which pointers cross a call without a count, and makes callers and callees agree.
 *
 * A parameter is borrowed if its method only reads it: the caller's count serves. A result is lent if it is read from the
 * receiver's own state, as in `Node* first() { return _head; }`: it is then used like a field. Both are only for types
 * whose end no program can see, since the object may end at another moment.
 */
import type { MethodSymbol, Passing } from "../../../semantics/model/symbols.ts";
import { isCounted } from "../../../semantics/model/types.ts";
import type { Local, LoweredBody, Value } from "../../ir/nodes.ts";
import { localIn, rewriteBody, rewriteValue } from "../../ir/traverse.ts";
import { isTemporary, retain, withoutUpcasts } from "../../ir/values.ts";
import type { Conventions } from "../../program/conventions.ts";
import type { SummaryOf } from "../../program/summaries.ts";
import { dropCounts, uncounted } from "./drop-counts.ts";
import { Families } from "./families.ts";
import type { Overwrites, WholeProgram } from "./overwrites.ts";
import { keyOf, type Place } from "./places.ts";
import { PointerFlow } from "./pointer-flow.ts";

export function chooseConventions(
  bodyOf: SummaryOf<LoweredBody | undefined>,
  overwrites: Overwrites,
  { program, graph, summaries }: WholeProgram,
): Conventions {
  const isQuiet = ({ type, reference }: Passing): boolean =>
    isCounted(type) && !reference && !graph.hasVisibleEnd(type);
  const families = new Families(program);
  /** The methods that must agree with this one. Undefined where C++ would have to agree too. */
  const partnersOf = (method: MethodSymbol): readonly MethodSymbol[] | undefined => {
    if (program.foreignWords.has(method.name)) return undefined;
    return method.isVirtual ? families.compiledWith(method) : [method];
  };

  const undecided = new Set<MethodSymbol>();
  const ownWay = summaries.define("lends its result", (method) => {
    const body = bodyOf(method);
    undecided.add(method);
    const way = body && wayToOwnState(new PointerFlow(body, wayToResult), body);
    undecided.delete(method);
    const overwritten = overwrites.duringCall(method);
    // Inline C++ may return something else.
    return way && !overwritten.isAnything && !way.some((place) => overwritten.has(place)) ? way : false;
  });
  const wayToResult = (method: MethodSymbol): readonly Place[] | undefined => {
    const partners = isQuiet(method.result) && !method.isStatic && !method.owner.multithreaded && partnersOf(method);
    if (!partners) return undefined;
    const ways: Place[] = [];
    for (const partner of partners) {
      // For a recursive call, no is the safe answer.
      const way = !undecided.has(partner) && ownWay(partner);
      if (!way) return undefined;
      ways.push(...way);
    }
    return ways;
  };

  const onlyRead = summaries.define("borrowed parameters", (method) => {
    const body = bodyOf(method);
    const flow = body && new PointerFlow(body, wayToResult);
    return flow ? body.parameters.map((one) => one.storage === "owned" && isOnlyRead(one, flow)) : [];
  });
  const borrowsParameter = (method: MethodSymbol, at: number): boolean => {
    const parameter = method.parameters[at];
    const partners = parameter && isQuiet(parameter) ? partnersOf(method) : undefined;
    return partners?.every((partner) => onlyRead(partner)[at]) === true;
  };

  const ofFamilies = (): [string, unknown][] =>
    [...families.members].map(([family, [method]]) => {
      const way = method && wayToResult(method);
      return [
        family,
        [way && new Set(way.map(keyOf)), method?.parameters.map((_, at) => borrowsParameter(method, at))],
      ];
    });
  return { borrowsParameter, wayToResult, ofFamilies, lendsResult: (method) => wayToResult(method) !== undefined };
}

/** Undefined unless each result is read from the receiver, or is the receiver. */
function wayToOwnState(flow: PointerFlow, { parameters }: LoweredBody): Place[] | undefined {
  const results = flow.steps.flatMap(({ statement, values }) => (statement?.kind === "return" ? values : []));
  const isOnWay = (local: Local): boolean =>
    isTemporary(local) || (isCounted(local.type) && !parameters.includes(local) && !flow.exposed.has(local));
  const origins = [flow.originOf(results)];
  const seen = new Set<Local>();
  for (const { locals, isFresh } of origins) {
    if (isFresh || ![...locals].every(isOnWay)) return undefined;
    for (const local of locals) if (!seen.has(local) && seen.add(local)) origins.push(flow.originOfLocal(local));
  }
  return [...new Map(origins.flatMap(({ pointers }) => pointers).map((place) => [keyOf(place), place])).values()];
}

/** A parameter whose last use stores it does not count: the store needs a count, and can take over the argument's. */
function isOnlyRead(parameter: Local, flow: PointerFlow): boolean {
  const isKept = flow.readersOf(parameter).some((step) => {
    const isStore = step.statement?.kind === "initialise" || (step.statement?.kind === "store" && !step.defines);
    const stored = isStore && step.values[0] && withoutUpcasts(step.values[0]);
    const isItself = stored && stored.kind === "retain" && localIn(stored.operand) === parameter;
    return isItself && !flow.liveAfter(parameter).has(step);
  });
  return !isKept && !flow.exposed.has(parameter) && !flow.isDefined(parameter);
}

export function applyConventions(body: LoweredBody, conventions: Conventions): LoweredBody {
  const adapt = (value: Value): Value => {
    if (!("arguments" in value)) return value;
    const given = value.arguments.map((one, at) =>
      conventions.borrowsParameter(value.method, at) ? uncounted(one) : one,
    );
    const call = { ...value, arguments: given };
    return conventions.lendsResult(value.method) ? retain(call) : call;
  };
  const lends = conventions.lendsResult(body.method);
  const adapted = rewriteBody(body, {
    value: (value) => rewriteValue(value, adapt),
    statement: (one) => (lends && one.kind === "return" && one.value ? { ...one, value: uncounted(one.value) } : one),
  });
  return dropCounts(adapted, new Set(body.parameters.filter((_, at) => conventions.borrowsParameter(body.method, at))));
}
