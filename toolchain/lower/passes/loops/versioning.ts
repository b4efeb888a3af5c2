/**
 * Loop versioning. In `for(…; i < limit; i++)`, an index that is linear in `i` passes through a range that is known at the
 * start. One test before the loop can then stand for all its checks:
 *
 *     if (i < n && a != NULL && hasRange(a.sz, i, n - i))   a copy of the loop without those checks
 *     else                                                  the loop as it is written
 *
 * Where the test fails the second loop runs, so a trap happens at the same point as without this pass.
 */
import { INT } from "../../../semantics/model/types.ts";
import { withNewTemporaries } from "../../ir/copy.ts";
import type { Check, Local, Loop, LoweredBody, Statement } from "../../ir/nodes.ts";
import { localIn, rewrite, rewriteBody, someValue, valuesOf, walk } from "../../ir/traverse.ts";
import { isPlain } from "../../ir/values.ts";
import { writtenSize } from "../inlining-hints.ts";
import { uncounted } from "../ownership/drop-counts.ts";
import type { AccessorInliner } from "./accessors.ts";
import { Induction } from "./induction.ts";
import { jamRounds } from "./jam.ts";
import { type CountedLoop, guardedLoops } from "./unchecked-loop.ts";
import type { WriteFinder } from "./writes.ts";

/** Longer bodies gain little, and would be compiled twice. */
const MOST_STATEMENTS = 40;

export class LoopVersioner {
  constructor(
    private readonly accessors: AccessorInliner,
    private readonly writes: WriteFinder,
  ) {}

  run(body: LoweredBody): LoweredBody {
    const withLoops = (whole: LoweredBody, change: (loop: Loop) => Statement | undefined): LoweredBody =>
      rewriteBody(whole, { statement: (statement) => (statement.kind === "loop" && change(statement)) || statement });
    return withLoops(
      withLoops(body, (loop) => this.jam(loop)),
      (loop) => {
        const counted = this.analyse(loop);
        return counted && guardedLoops(counted);
      },
    );
  }

  /** For a loop that does nothing but run another. */
  private jam(outer: Loop): Statement | undefined {
    const counter = counterOf(outer);
    const [block, more] = outer.body.statements;
    const [start, inner, last] = block?.kind === "block" && !more ? block.statements : [];
    if (!counter || !outer.test || block?.kind !== "block" || start?.kind !== "let" || inner?.kind !== "loop" || last)
      return undefined;
    const test = this.accessors.inline(outer.test.statements);
    const counted = this.analyse(inner, test);
    const condition = counted?.induction.resolve(outer.test.value);
    if (!counted || condition?.kind !== "binary" || condition.operator !== "<" || localIn(condition.left) !== counter)
      return undefined;
    const mentionsCounter = (one: Statement): boolean =>
      valuesOf(one).some((value) => someValue(value, (part) => localIn(part) === counter));
    const isRepeatable = test.every((one) => (one.kind === "check" || onlyReads(one)) && !mentionsCounter(one));
    if (!isRepeatable || start.local !== counted.counter || !start.value) return undefined;
    const jammed = jamRounds(counted, { counter, limit: condition.right, start: start.value });
    return (
      jammed && {
        ...outer,
        body: { ...outer.body, statements: [{ ...block, statements: [start, guardedLoops(jammed)] }] },
      }
    );
  }

  /** Undefined unless a test before the loop can spare it some checks. `before` may define temporaries for the result's `induction`. */
  private analyse(loop: Loop, before: readonly Statement[] = []): CountedLoop | undefined {
    const counter = counterOf(loop);
    if (!counter || !loop.test || !isShortAndInnermost(loop)) return undefined;
    const test = this.accessors.inline(loop.test.statements);
    const body = this.accessors.inline(withNewTemporaries(loop.body.statements));
    const writes = this.writes.of(body);
    if (writes.locals.has(counter)) return undefined;

    const induction = new Induction(counter, [...before, ...test, ...body], writes);
    const condition = induction.resolve(loop.test.value);
    if (condition.kind !== "binary" || (condition.operator !== "<" && condition.operator !== "<=")) return undefined;
    const isCounting = condition.left.kind === "local" && condition.left.local === counter;
    const isTestRedundant = test.every((one) => (one.kind === "check" ? hoist(one, induction) : onlyReads(one)));
    if (!isCounting || !isTestRedundant || !induction.isInvariant(condition.right)) return undefined;
    // The limit's own requirements are tested before the number of rounds is known.
    const forLimit = induction.requirements.length;
    if (induction.requirements.some((one) => "stride" in one && one.stride !== "none")) return undefined;

    const unchecked = rewrite(body, { statement: (one) => (one.kind === "check" && hoist(one, induction) ? [] : one) });
    const gains = induction.requirements.some((one) => "stride" in one && one.stride !== "none");
    return gains ? { loop, counter, condition, body: unchecked, induction, forLimit, writes } : undefined;
  }
}

/** The int local to which the loop's step, and nothing else there, adds one. */
function counterOf({ step, testsFirst }: Loop): Local | undefined {
  const [only, second] = step;
  if (!testsFirst || second || only?.kind !== "store" || only.target.kind !== "local" || only.value.kind !== "binary")
    return undefined;
  const { local } = only.target;
  const { operator, left, right } = only.value;
  const addsOne =
    operator === "+" &&
    left.kind === "local" &&
    left.local === local &&
    right.kind === "constant" &&
    right.value === 1n;
  return addsOne && local.type === INT && local.storage === "value" ? local : undefined;
}

function isShortAndInnermost({ body }: Loop): boolean {
  let isSimple = true;
  walk([body], { statement: ({ kind }) => (isSimple &&= !["loop", "try", "inline"].includes(kind)) });
  return isSimple && writtenSize(body.statements) <= MOST_STATEMENTS;
}

function onlyReads(statement: Statement): boolean {
  return (
    statement.kind === "release" || (statement.kind === "let" && valuesOf(statement).map(uncounted).every(isPlain))
  );
}

/** Returns whether a test before the loop can make the check. */
function hoist({ condition, operands }: Check, induction: Induction): boolean {
  const [subject, index] = operands.map((operand) => induction.resolve(operand));
  if (subject && condition === "notNull") return induction.requirePointer(subject);
  if (subject && index && condition === "hasPosition") return induction.requirePosition(subject, index);
  if (condition !== "hasElement" || !subject || !index || !("element" in subject.type)) return false;
  return induction.requireElement({ kind: "element", type: subject.type.element, array: subject, index });
}
