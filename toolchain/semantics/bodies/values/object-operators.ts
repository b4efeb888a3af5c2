/** Operators on strings and other objects. `a == b` is `a.equals(b)`, `a < b` is `a.compareTo(b) < 0`, and `a + b` is `a.plus(b)`. */
import type { Span } from "../../../diagnostics/source.ts";
import { isComparison } from "../../../syntax/tree.ts";
import { hintForTextConversion } from "../../declarations/foreign-idioms.ts";
import { METHODS, OPERATOR_METHODS } from "../../model/known-names.ts";
import { type ClassSymbol, findMember, isLibrary, lineage } from "../../model/symbols.ts";
import type { Expr, Link } from "../../model/typed.ts";
import { BOOL, CHAR, describeType, INT, isInteger, isNumber, objectType, VOID } from "../../model/types.ts";
import { findLack, isJson, isString, jsonTypeOf, ownsBuffers, stringClassOf } from "../../model/value-types.ts";
import { callAsWritten } from "../check-calls.ts";
import { isDamaged } from "../check-names.ts";
import { checkLink, operate } from "../check-operators.ts";
import { asCondition } from "../conversions.ts";
import { constant, not, operation } from "../desugaring.ts";
import { failed, hasFailed, type Scope } from "../scope.ts";
import { hasText, isLiteral, isText, textOf } from "../text/strings.ts";
import { concatenate } from "../text/to-text.ts";
import { toValue } from "./copies.ts";
import { convertsToJson, JSON_HINT } from "./json.ts";

type Operator = Link["operator"];

/** At least one operand is an object or an array. */
export function operateOnObjects(left: Expr, operator: Operator, right: Expr, span: Span, scope: Scope): Expr {
  if (hasFailed(left) || hasFailed(right)) return failed(span);
  const name = methodFor(operator);
  const hasMethod = name !== undefined && scope.findMethods(left.type, name, 1).length > 0;
  if (operator === "+" && (isText(left) || (isText(right) && !hasMethod))) return concatenate(left, right, span, scope);
  if (isComparison(operator) && comparesAsText(left, right)) return compareTexts(left, operator, right, span);
  const comparesWithJson = name === METHODS.equals && convertsToJson(left, right.type);
  return callOperator(comparesWithJson ? toValue(left, right.type, scope) : left, operator, right, span, scope);
}

/** By the left side's method, even where the right side is text. */
export function callOperator(left: Expr, operator: Operator, right: Expr, span: Span, scope: Scope): Expr {
  if (hasFailed(left) || hasFailed(right)) return failed(span);
  const name = methodFor(operator);
  const hasMethod = name !== undefined && scope.findMethods(left.type, name, 1).length > 0;
  if (left.type.kind !== "object" || !name || (right.kind === "null" && !jsonTypeOf(left.type))) {
    checkLink(left.type, operator, right, span, scope);
    return failed(span);
  }
  const { symbol } = left.type;
  if (isComparison(operator) && isString(symbol) && isNumber(right.type) && !symbol.extensions.has(name)) {
    const hint =
      right.type === CHAR
        ? "Put the character in double quotes, or compare text[0]."
        : hintForTextConversion(left.type, right.type);
    return scope.fail("bad-operand", span, `A string can't be compared with ${describeType(right.type)}.`, { hint });
  }
  const comparesParts = name === METHODS.equals && (hasMethod ? ownsBuffers(symbol) : symbol.node.isValue);
  const lacking = (comparesParts && findLack(left.type, name)) || (hasMethod ? undefined : symbol);
  if (lacking) {
    if (isDamaged(lacking)) return failed(span);
    const subject = lacking === symbol ? "it" : lacking.name;
    const message = `'${operator}' can't be applied to ${symbol.name}, since ${subject} has no method ${name}.`;
    const result = name === METHODS.equals ? "bool" : name === METHODS.compareTo ? "int" : lacking.name;
    const heading = `${result} ${name}(&${lacking.name} other)`;
    return scope.fail("bad-operand", span, message, { hint: hintForLack(lacking, operator, heading) });
  }
  return useResult(callAsWritten(left, name, [right], span, scope), operator, scope);
}

function hintForLack(lacking: ClassSymbol, operator: Operator, heading: string): string {
  if (lineage(lacking).some(isString)) return "Strings have +, == and the orders.";
  if (isJson(objectType(lacking))) return JSON_HINT;
  if (!isLibrary(lacking)) return `Give it '${heading}'.`;
  if (operator === "+" && findMember(lacking, METHODS.add)) return `To add an element, call ${METHODS.add}.`;
  return `Add '${heading}' with 'extend ${lacking.name}'.`;
}

function methodFor(operator: Operator): string | undefined {
  if (operator === "==" || operator === "!=") return METHODS.equals;
  return isComparison(operator) ? METHODS.compareTo : OPERATOR_METHODS[operator];
}

function useResult(call: Expr, operator: Operator, scope: Scope): Expr {
  const { span, type } = call;
  if (hasFailed(call)) return call;
  const fits = isComparison(operator) ? isInteger(type) : type !== VOID;
  if (!fits) {
    const wanted = isComparison(operator) ? "an integer or a bool" : "a value";
    const message = `For '${operator}', ${methodFor(operator)} must return ${wanted}, but it returns ${describeType(type)}.`;
    return scope.fail("bad-operand", span, message, { hint: "Change its result type, or call it by its name." });
  }
  if (operator === "==") return asCondition(call, scope);
  if (operator === "!=") return not(asCondition(call, scope));
  return isComparison(operator) ? operate(call, operator, constant(0, span), span, scope) : call;
}

/** A literal is a string beside a string or another literal. Any other char array is one only beside a string. */
function comparesAsText(left: Expr, right: Expr): boolean {
  const operands = [left, right];
  return operands.every(isLiteral) || (operands.every(hasText) && operands.some(({ type }) => stringClassOf(type)));
}

export function compareTexts(left: Expr, operator: Operator, right: Expr, span: Span): Expr {
  const operands = [textOf(left), textOf(right)];
  if (operator !== "==" && operator !== "!=")
    return operation(
      { kind: "intrinsic", type: INT, span, name: "compareText", operands },
      operator,
      constant(0, span),
    );
  const isEqual: Expr = { kind: "intrinsic", type: BOOL, span, name: "equalText", operands };
  return operator === "==" ? isEqual : not(isEqual);
}
