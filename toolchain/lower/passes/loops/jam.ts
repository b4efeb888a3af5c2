/**
 * Unroll and jam. Where each round of an outer loop adds to the same elements, one pass of the inner loop does several rounds:
 *
 *     for(k …) for(i …) c[i] += a[i * n + k];          c[i] = c[i] + a[i * n + k] + a[i * n + k + 1] + …;  k += 3
 *
 * Each element gets its terms in the same order, but is loaded and stored far less often. A C++ compiler does this only for arrays
 * that it knows to be apart. Here the test before the loop asks that.
 */
import { isNumber, LONGLONG, sameType } from "../../../semantics/model/types.ts";
import type { Element, Local, Statement, Value } from "../../ir/nodes.ts";
import { forEachValue, operandsOf, rewriteValue, someValue } from "../../ir/traverse.ts";
import { binary, converted, integer, isPlain, isSameValue, isTemporary, newTemporary, read } from "../../ir/values.ts";
import { type CountedLoop, strideOf } from "./unchecked-loop.ts";

const ROUNDS = 4;

/** The loop around, which counts while `counter < limit`, and starts the inner one at `start`. */
export interface OuterLoop {
  readonly counter: Local;
  readonly limit: Value;
  readonly start: Value;
}

/** Undefined unless the inner loop does nothing but store a number into one element. */
export function jamRounds(inner: CountedLoop, { counter, limit, start }: OuterLoop): CountedLoop | undefined {
  const { induction, loop, condition } = inner;
  const statements = withoutBlocks(inner.body);
  const store = statements.at(-1);
  if (store?.kind !== "store" || !isNumber(store.target.type) || !statements.slice(0, -1).every(namesValue))
    return undefined;
  const [target, value] = [induction.resolve(store.target), induction.resolve(store.value)];
  const isCounter = (part: Value): boolean => part.kind === "local" && part.local === counter;
  const isUnresolved = (part: Value): boolean =>
    statements.some((one) => one.kind === "let" && part.kind === "local" && part.local === one.local);
  const isFixed = (part: Value): boolean => !someValue(part, isCounter) && induction.isInvariant(part);
  if (target.kind !== "element" || someValue(target, isCounter) || !someValue(value, isCounter)) return undefined;
  if (!isPlain(value) || someValue(value, isUnresolved) || ![limit, start, condition.right].every(isFixed))
    return undefined;
  const apart = conditionsToBeApart(target, value);
  // The test before the loop must reach each array.
  const isTested = (part: Value): boolean => part.kind !== "element" || induction.requireElement(part);
  const arrays = (apart ?? []).flatMap(operandsOf);
  if (!isTested(target) || someValue(value, (part) => !isTested(part)) || !arrays.every(isFixed)) return undefined;
  if (!apart || !someValue(value, (part) => isSameValue(part, target))) return undefined;

  const inRound =
    (round: number) =>
    (whole: Value): Value =>
      rewriteValue(whole, (part) => (isCounter(part) ? binary(part, "+", integer(BigInt(round))) : part));
  const { span } = store;
  const body: Statement[] = [];
  const firstRound = [...induction.requirements];
  let sum: Value = target;
  for (let round = 0; round < ROUNDS; round++) {
    const later = round === 0 ? (whole: Value): Value => whole : inRound(round);
    if (!firstRound.every((requirement) => induction.requireAgain(requirement, later))) return undefined;
    const [local, before] = [newTemporary(target.type), sum];
    body.push({
      kind: "let",
      span,
      local,
      value: rewriteValue(later(value), (part) => (isSameValue(part, target) ? before : part)),
    });
    sum = read(local);
  }
  const skipped = integer(BigInt(ROUNDS - 1));
  const lastRound = binary(converted(read(counter), LONGLONG), "+", integer(BigInt(ROUNDS - 1), LONGLONG));
  return {
    ...inner,
    body: [...body, { ...store, target, value: sum }],
    conditions: [
      binary(lastRound, "<", converted(limit, LONGLONG)),
      binary(strideOf(target.index, inner.counter), "!=", integer(0n)),
      ...apart,
    ],
    after: [{ kind: "store", span: loop.span, target: read(counter), value: binary(read(counter), "+", skipped) }],
  };
}

function withoutBlocks(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((one) => (one.kind === "block" ? withoutBlocks(one.statements) : one));
}

function namesValue(statement: Statement): boolean {
  return statement.kind === "let" && isTemporary(statement.local) && statement.local.storage !== "owned";
}

/** That the value reads no other element of the target's array. Undefined if no test can tell. */
function conditionsToBeApart(target: Element, value: Value): Value[] | undefined {
  const others: Value[] = [];
  let isKnown = target.array.type.kind === "heap";
  forEachValue(value, (part) => {
    const isMemory =
      part.kind === "intrinsic" || (part.kind === "local" && part.local.storage === "reference" && isNumber(part.type));
    if (isMemory) isKnown = false;
    if (part.kind !== "element" || isSameValue(part, target) || !sameType(part.type, target.type)) return;
    isKnown &&= part.array.type.kind === "heap" && !isSameValue(part.array, target.array);
    if (!others.some((other) => isSameValue(other, part.array))) others.push(part.array);
  });
  return isKnown ? others.map((other) => binary(other, "!=", target.array)) : undefined;
}
