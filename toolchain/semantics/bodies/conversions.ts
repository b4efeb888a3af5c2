import { type Advice, replaceWith } from "../../diagnostics/fix.ts";
import { type Span, textOf } from "../../diagnostics/source.ts";
import { hintForTextConversion } from "../declarations/foreign-idioms.ts";
import { convertValue } from "../model/folding.ts";
import { distanceUp, isByValue, isSubclass, type Passing } from "../model/symbols.ts";
import type { Expr } from "../model/typed.ts";
import {
  BOOL,
  DOUBLE,
  describeType,
  FLOAT,
  isAggregate,
  isCounted,
  isFloating,
  isInteger,
  isNumber,
  LONGLONG,
  promoted,
  sameType,
  type Type,
  UINT,
  ULONGLONG,
} from "../model/types.ts";
import { isJson, stringClassOf } from "../model/value-types.ts";
import { warnIfFailureIsTrue } from "./check-failure-codes.ts";
import { describeMisfit } from "./closures/check-closure.ts";
import { hintForLibraryClosure } from "./closures/closure-advice.ts";
import { failed, type Given, hasFailed, isTyped, type Scope } from "./scope.ts";
import { convertsToString, isLiteral } from "./text/strings.ts";
import { toValue } from "./values/copies.ts";
import { convertsToJson, JSON_HINT } from "./values/json.ts";
import { listRank } from "./values/lists.ts";

const EXACT = 0;
const PROMOTION = 1;
const CONVERSION = 2;
/** Text that becomes a string, and a list. No chain of bases ranks as low. */
export const MAKES_TEMPORARY = 1000;
/** Nearly everything converts to a Json, so any other conversion goes first. */
const MAKES_JSON = 10 * MAKES_TEMPORARY;

/** C++'s rank of an implicit conversion, lower being better; undefined when there is none. */
export function valueRank(from: Type, to: Type): number | undefined {
  if (sameType(from, to)) return EXACT;
  switch (from.kind) {
    case "scalar":
    case "enum": {
      if (to === promotionOf(from)) return PROMOTION;
      return to.kind === "scalar" ? CONVERSION : undefined;
    }
    case "array":
      return to.kind === "array" && sameType(from.element, to.element) ? EXACT : undefined;
    case "null":
      return isCounted(to) ? CONVERSION : undefined;
    case "pointer":
    case "object": {
      const steps = to.kind === from.kind ? distanceUp(from.symbol, to.symbol) : undefined;
      return steps === undefined ? undefined : CONVERSION + steps;
    }
    case "heap":
    case "void":
    case "error":
      return undefined;
  }
}

function promotionOf(type: Type): Type {
  if (type === FLOAT) return DOUBLE;
  return type === UINT || type === ULONGLONG ? LONGLONG : promoted(type);
}

export function argumentRank(argument: Given, parameter: Passing, scope: Scope): number | undefined {
  const { type, reference } = parameter;
  if (hasFailed(argument) || type.kind === "error") return EXACT;
  if (argument.kind === "closure") {
    const fits = describeMisfit(argument, type, scope) === undefined && reference === (type.kind === "object");
    // A lent one is cheaper.
    return fits ? MAKES_TEMPORARY + Number(type.kind === "pointer") : undefined;
  }
  if (argument.kind === "list") {
    const worst = listRank(argument, type, scope);
    return worst === undefined ? undefined : (isJson(type) ? MAKES_JSON : MAKES_TEMPORARY) + worst;
  }
  if (reference && type.kind !== "object")
    return isPlace(argument) && sameType(argument.type, type) ? EXACT : undefined;
  // A variable's copy would take the callee's writes, and they would be lost.
  const mayCopy = !reference || isLiteral(argument) || isTemporary(argument);
  if (convertsToJson(argument, type)) return mayCopy || !isPlace(argument) ? MAKES_JSON : undefined;
  const mayConvert = mayCopy && convertsToString(argument, type);
  return valueRank(argument.type, type) ?? (mayConvert ? MAKES_TEMPORARY : undefined);
}

/** Whether the expression makes a new object or array, which nothing else knows. */
export function isTemporary(expr: Expr): boolean {
  return expr.kind === "temporary" || (expr.kind === "call" && isByValue(expr.method.result));
}

/** Whether the expression names storage, which can be assigned to or passed by reference. */
export function isPlace(expr: Expr): boolean {
  switch (expr.kind) {
    case "variable":
    case "field":
    case "staticField":
      return true;
    case "element":
      return expr.array.kind !== "table";
    case "call":
      return expr.method.result.reference || isAggregate(expr.type);
    case "temporary":
    case "slice":
    case "self":
    case "dereference":
    case "string":
    case "convert":
    case "conditional":
      return isAggregate(expr.type);
    case "constant":
    case "null":
    case "error":
    case "this":
    case "length":
    case "new":
    case "newArray":
    case "downcast":
    case "unary":
    case "chain":
    case "logical":
    case "text":
    case "table":
    case "intrinsic":
      return false;
  }
}

/** Applies a conversion that is known to exist. */
export function convert(expr: Expr, type: Type, span: Span = expr.span): Expr {
  if (sameType(expr.type, type) || hasFailed(expr) || type.kind === "error") return expr;
  if (expr.kind === "constant") return { kind: "constant", type, span, value: convertValue(expr.value, type) };
  if (expr.kind === "null") return type === BOOL ? { kind: "constant", type, span, value: 0n } : { ...expr, type };
  return { kind: "convert", type, span, operand: expr };
}

export function convertImplicitly(expr: Expr, type: Type, scope: Scope): Expr {
  warnOfLostFraction(expr.type, type, expr.span, scope);
  if (type === BOOL) warnIfFailureIsTrue(expr, scope);
  return convert(expr, type);
}

export function warnOfLostFraction(from: Type, to: Type, span: Span, scope: Scope): void {
  if (!isFloating(from) || !isInteger(to) || to === BOOL) return;
  const [written, wanted] = [textOf(span), describeType(to)];
  // Without parentheses, the cast of a longer expression would be warned of as having two readings.
  const operand = /^[\w.]+$/.test(written) ? written : `(${written})`;
  scope.problems.report("lossy-conversion", span, `This ${describeType(from)} loses its fraction as ${wanted}.`, {
    hint: `Write cast(${wanted}, …) if that is meant.`,
    fix: replaceWith(span, `cast(${wanted}, ${operand})`),
  });
}

/** Converts a value for storing it in a `type`, or reports why it can't be. */
export function coerce(expr: Given, type: Type, scope: Scope): Expr {
  if (hasFailed(expr) || type.kind === "error") return failed(expr.span);
  if (isAggregate(type) || !isTyped(expr)) return toValue(expr, type, scope);
  if (valueRank(expr.type, type) !== undefined) return convertImplicitly(expr, type, scope);
  return mismatch(expr, type, scope);
}

export function mismatch(expr: Expr, wanted: Type, scope: Scope): Expr {
  const message = `Expected ${describeType(wanted)}, but this is ${describeType(expr.type)}.`;
  return scope.fail("type-mismatch", expr.span, message, conversionAdvice(expr, { type: wanted, reference: false }));
}

export function asCondition(expr: Expr, scope: Scope): Expr {
  warnIfFailureIsTrue(expr, scope);
  if (hasFailed(expr) || isNumber(expr.type) || isCounted(expr.type) || expr.kind === "null")
    return convert(expr, BOOL);
  return scope.fail(
    "type-mismatch",
    expr.span,
    `A condition is a number or a pointer, but this is ${describeType(expr.type)}.`,
    {
      hint: stringClassOf(expr.type)
        ? 'Compare it, as in text != "".'
        : "Compare something, or call a method that returns a number.",
    },
  );
}

/** The likely way to make `expr` fit. */
export function conversionAdvice(expr: Expr, wanted: Passing): Advice | undefined {
  if (isNumber(expr.type) && isCounted(wanted.type))
    return {
      hint: "The empty pointer is NULL; numbers never convert to pointers.",
      fix: replaceWith(expr.span, "NULL"),
    };
  const hint = hintForLibraryClosure(wanted.type) ?? conversionHint(expr, wanted);
  return hint === undefined ? undefined : { hint };
}

function conversionHint(expr: Expr, { type: to, reference }: Passing): string | undefined {
  const from = expr.type;
  const wanted = describeType(to);
  if (from.kind === "void") return "The method returns nothing.";
  if (from.kind === "pointer" && to.kind === "object" && isSubclass(from.symbol, to.symbol))
    return "Pass the object as *pointer.";
  if (from.kind === "object" && to.kind === "pointer")
    return "Only an object made by new has a pointer to it; or take it as a & parameter.";
  if (convertsToString(expr, to) || convertsToJson(expr, to))
    return `A & parameter would write into a copy. Pass a ${wanted} variable, or take the parameter by value.`;
  if (isJson(from) && (isNumber(to) || stringClassOf(to))) return JSON_HINT;
  const textual = hintForTextConversion(from, to);
  if (textual) return textual;
  if (stringClassOf(from) && to.kind === "array") return "The parameter takes a literal or a char array, not a string.";
  if (reference && valueRank(from, to) !== undefined)
    return `A & parameter needs a variable of exactly the type ${wanted}.`;
  if (from.kind === "pointer" && to.kind === "pointer" && isSubclass(to.symbol, from.symbol))
    return `Write cast(${wanted}, …).`;
  if (isNumber(from) && to.kind === "enum") return `Write cast(${wanted}, …).`;
  return "element" in from && "element" in to
    ? "Arrays never convert, not even between fixed and heap arrays."
    : undefined;
}
