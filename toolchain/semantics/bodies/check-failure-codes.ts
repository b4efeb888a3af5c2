/** Warnings for a call that reports a failure by its result, where the caller would never notice one. */
import { replaceWith } from "../../diagnostics/fix.ts";
import { type Span, textOf, writtenAt } from "../../diagnostics/source.ts";
import { type FailureCode, failureCodeOf } from "../declarations/failure-codes.ts";
import { compare } from "../model/folding.ts";
import type { Expr, Link } from "../model/typed.ts";
import type { Scope } from "./scope.ts";

interface CodedCall extends FailureCode {
  /** Such as "OpenFile::open". */
  readonly name: string;
}

/** `call` is a statement by itself, which stands at `span`. */
export function warnIfFailureIsIgnored(call: Expr, span: Span, scope: Scope): void {
  const coded = asCodedCall(call, scope);
  if (!coded) return;
  const { name, description, successor } = coded;
  const remedy = successor ? `Test that, or use ${successor}, which throws.` : "Test that.";
  scope.problems.report("ignored-failure", call.span, `A failure of ${name} would go unnoticed.`, {
    hint: `It gives ${description}. ${remedy} To ignore it on purpose, write cast(void, …);`,
    fix: { ...replaceWith(span, `cast(void, ${textOf(span)})`), title: "Ignore the failure on purpose" },
  });
}

/** `value` is a condition, or becomes a bool. */
export function warnIfFailureIsTrue(value: Expr, scope: Scope): void {
  const coded = asCodedCall(value, scope);
  if (!coded || !failsWithNegative(coded)) return;
  const [, highestSuccess] = coded.success;
  const message = `As a truth value, ${coded.name} is true ${highestSuccess === 0 ? "only" : "also"} when it fails.`;
  scope.problems.report("misread-failure", value.span, message, { hint: hintOnTesting(coded) });
}

/** For a comparison with a constant whose outcome is the same for every result, such as `< 0` where 0 is the failure. */
export function warnIfFailureIsMissed(left: Expr, operator: Link["operator"], right: Expr, scope: Scope): void {
  const [call, constant] = left.kind === "constant" ? [right, left] : [left, right];
  if (constant.kind !== "constant") return;
  const coded = asCodedCall(call, scope);
  if (!coded) return;
  const bound = Number(constant.value);
  // In each range, the outcome can only change beside the constant.
  const results = [coded.success, coded.failure].flatMap(([lowest, highest]) =>
    [bound - 1, bound, bound + 1].map((near) => Math.min(Math.max(near, lowest), highest)),
  );
  const [outcome, ...others] = new Set(
    results.map((result) => (call === left ? compare(result, operator, bound) : compare(bound, operator, result))),
  );
  if (others.length > 0) return;
  const message = `This comparison is ${outcome} whether ${coded.name} fails or not.`;
  scope.problems.report("misread-failure", call.span, message, { hint: hintOnTesting(coded) });
}

function failsWithNegative({ failure: [, highest] }: FailureCode): boolean {
  return highest < 0;
}

function hintOnTesting(coded: CodedCall): string {
  const { description, successor } = coded;
  const test = failsWithNegative(coded) ? "< 0" : "== 0";
  return `It gives ${description}. Test for a failure with '${test}'${successor ? `, or use ${successor}, which throws` : ""}.`;
}

/** The library, and a project's copy of one of its files, are not the user's to mend. */
function asCodedCall(expr: Expr, { world }: Scope): CodedCall | undefined {
  if (expr.kind !== "call" || expr.span.file.owner === "library") return undefined;
  const { method, span } = expr;
  const code = failureCodeOf(method);
  if (!code || world.input.libraryCopies.has(writtenAt(span).file.path)) return undefined;
  return { ...code, name: `${method.owner.node.name.text}::${method.name}` };
}
