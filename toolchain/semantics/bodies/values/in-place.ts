/**
 * The rules for the body of an `inplace` method. That body takes the place of each call (lower/translate/in-place.ts), where what
 * holds the element is kept alive as for any other place. So, unlike other methods, it may return a place behind a pointer.
 */
import type { Body, Expr, Stmt } from "../../model/typed.ts";
import { isAggregate, isNumber } from "../../model/types.ts";
import { referenceArguments, walkBody } from "../../model/walk.ts";
import { isFixedPlace } from "../desugaring.ts";
import type { Scope } from "../scope.ts";

export function liesInReceiver(place: Expr): boolean {
  if (place.kind === "field") return liesInReceiver(place.object);
  if (place.kind === "element" || place.kind === "slice") return liesInReceiver(place.array);
  // The library's Json makes a new object for a missing element, which is kept alive in the same way.
  if (place.kind === "dereference" && isLibraryCall(place.operand)) return true;
  if (place.kind === "dereference" || place.kind === "convert") return liesInReceiver(place.operand);
  if (place.kind === "conditional")
    return isAggregate(place.type) && liesInReceiver(place.whenTrue) && liesInReceiver(place.whenFalse);
  if (place.kind === "call")
    return place.method.isInPlace && place.receiver !== undefined && liesInReceiver(place.receiver);
  return place.kind === "self";
}

function isLibraryCall(expr: Expr): boolean {
  return expr.kind === "call" && expr.span.file.library !== undefined;
}

export function checkInPlaceBody(body: Body, scope: Scope): void {
  const { statements } = body.block;
  const isStep = (statement: Stmt): boolean =>
    statement.kind === "evaluate" ||
    (statement.kind === "declare" &&
      statement.value !== undefined &&
      isNumber(statement.variable.type) &&
      !statement.variable.reference);
  let isSimple = statements.slice(0, -1).every(isStep) && statements.at(-1)?.kind === "return";
  walkBody(body, {
    invocation: (call) => (isSimple &&= referenceArguments(call).every(({ type }) => isAggregate(type))),
    // A field's class can't contain this one, so replacing calls by bodies comes to an end.
    expression: (expr) => {
      if (expr.kind === "call" && expr.method.isInPlace)
        isSimple &&= expr.receiver?.kind === "field" && isOwnField(expr.receiver);
    },
  });
  if (isSimple) return;
  scope.fail(
    "bad-return",
    body.span,
    "An inplace method has only calls and declarations of numbers, and then its return.",
    {
      hint: "Move the rest into a method that returns the element's position.",
    },
  );
}

function isOwnField(place: Expr): boolean {
  return isFixedPlace(place) && liesInReceiver(place);
}
