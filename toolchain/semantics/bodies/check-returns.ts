import type * as tree from "../../syntax/tree.ts";
import { describePassing, isByValue, type Passing } from "../model/symbols.ts";
import type { Expr, Stmt } from "../model/typed.ts";
import { sameType, VOID } from "../model/types.ts";
import { checkExpression, checkGiven, checkStored } from "./check-expressions.ts";
import { argumentRank, convert, MAKES_TEMPORARY, mismatch } from "./conversions.ts";
import { hasFailed, type Scope } from "./scope.ts";
import { toResult } from "./values/copies.ts";
import { liesInReceiver } from "./values/in-place.ts";
import { asJsonAssignment } from "./values/json.ts";

export function checkReturn({ value: node, span }: tree.Return, scope: Scope): Stmt | Stmt[] {
  const result = scope.routine?.result ?? { type: VOID, reference: false };
  const bare: Stmt = { kind: "return", span, value: undefined };
  if (!node) {
    if (result.type !== VOID && result.type.kind !== "error")
      scope.fail("bad-return", span, `This method returns ${describePassing(result)}.`);
    return bare;
  }
  if (result.reference) return { ...bare, value: checkReference(node, result, scope) };
  if (isByValue(result)) return { ...bare, value: toResult(checkGiven(node, scope), result.type, scope) };
  if (result.type !== VOID) return { ...bare, value: checkStored(node, result.type, scope) };
  const value = checkExpression(node, scope);
  if (value.type !== VOID && !hasFailed(value)) scope.fail("bad-return", node.span, "This method returns nothing.");
  return [asJsonAssignment(value, scope) ?? { kind: "evaluate", span, value }, bare];
}

function checkReference(node: tree.Expression, result: Passing, scope: Scope): Expr {
  const value = checkExpression(node, scope);
  if (hasFailed(value) || result.type.kind === "error") return value;
  if (value.kind === "this")
    return scope.fail("bad-return", node.span, "'this' is a pointer.", { hint: "Return thisref." });
  if ((argumentRank(value, result, scope) ?? MAKES_TEMPORARY) >= MAKES_TEMPORARY && !sameType(value.type, result.type))
    return mismatch(value, result.type, scope);
  if (value.kind === "field" && value.field.isWeak)
    return scope.fail("bad-reference", node.span, "A weak field can't be returned by reference.", {
      hint: "Return its pointer, without the &.",
    });
  if (!(scope.routine?.isInPlace ? liesInReceiver(value) : outlivesCall(value)))
    return scope.fail("dangling-reference", node.span, "This may be gone when the caller uses the reference.");
  if (scope.routine?.isExternal && value.kind !== "self") {
    return scope.fail("thread-access", node.span, "An external method returns no reference but thisref.", {
      hint: "The lock is gone after the call. Copy the value into a & parameter.",
    });
  }
  return convert(value, result.type);
}

/** Whether the place is sure to exist after the method returns: it lies in the receiver, or in a `&` argument. */
function outlivesCall(place: Expr): boolean {
  switch (place.kind) {
    case "self":
      return true;
    case "variable":
      if (place.variable.refersTo) return outlivesCall(place.variable.refersTo);
      return place.variable.reference || (place.type.kind === "array" && place.type.length === undefined);
    case "field":
      return outlivesCall(place.object);
    case "element":
    case "slice":
      return place.array.type.kind === "array" && outlivesCall(place.array);
    case "convert":
      return place.type.kind === "object" && outlivesCall(place.operand);
    case "conditional":
      return place.type.kind === "object" && outlivesCall(place.whenTrue) && outlivesCall(place.whenFalse);
    case "constant":
    case "string":
    case "null":
    case "error":
    case "this":
    case "staticField":
    case "dereference":
    case "length":
    case "call":
    case "new":
    case "newArray":
    case "downcast":
    case "unary":
    case "chain":
    case "logical":
    case "temporary":
    case "text":
    case "table":
    case "intrinsic":
      return false;
  }
}
