import type { Span } from "../../diagnostics/source.ts";
import { MAX_NESTING } from "../../syntax/cursor.ts";
import type * as tree from "../../syntax/tree.ts";
import { isComparison } from "../../syntax/tree.ts";
import { foldLink, foldUnary } from "../model/folding.ts";
import { isSubclass, lineage } from "../model/symbols.ts";
import type { Expr, Link } from "../model/typed.ts";
import {
  BOOL,
  CHAR,
  commonNumberType,
  describeType,
  isAggregate,
  isCounted,
  isInteger,
  isNumber,
  promoted,
  sameType,
  type Type,
  UINT,
  ULONGLONG,
} from "../model/types.ts";
import { checkExpression } from "./check-expressions.ts";
import { warnIfFailureIsMissed } from "./check-failure-codes.ts";
import { asCondition, convert, valueRank } from "./conversions.ts";
import { failed, hasFailed, type Scope } from "./scope.ts";
import { asStringsAlike } from "./text/strings.ts";
import { operateOnObjects } from "./values/object-operators.ts";

const FLOATING_ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/"]);

export function checkUnary({ operator, span, ...node }: tree.Unary, scope: Scope): Expr {
  const given = checkExpression(node.operand, scope);
  const fits = operator === "!" || (operator === "~" ? isInteger(given.type) : isNumber(given.type));
  if (!fits && !hasFailed(given))
    return scope.fail("bad-operand", span, `'${operator}' can't be applied to ${describeType(given.type)}.`);
  const operand = operator === "!" ? asCondition(given, scope) : convert(given, promoted(given.type));
  if (hasFailed(operand)) return failed(span);
  const { type } = operand;
  if (operand.kind === "constant")
    return { kind: "constant", type, span, value: foldUnary(operator, operand.value, type) };
  return { kind: "unary", type, span, operator, operand };
}

export function checkChain(node: tree.Chain, scope: Scope): Expr {
  return combineChain(node, checkExpression(node.first, scope), scope);
}

/** Checks the links of a chain whose first operand is checked already. */
export function combineChain(node: tree.Chain, start: Expr, scope: Scope): Expr {
  const { span } = node;
  const operator = node.links[0]?.operator;
  if (operator === "&&" || operator === "||") return checkLogical(node, start, operator, scope);
  let first = start;
  let type = first.type;
  let links: Link[] = [];
  let callDepth = 0;
  const soFar = (): Expr => {
    if (type.kind === "error") return failed(span);
    return links[0] ? { kind: "chain", type, span, first: convert(first, links[0].operandType), links } : first;
  };
  for (const written of node.links) {
    const operand = checkExpression(written.operand, scope);
    const linkOperator = written.operator as Link["operator"];
    if (isAggregate(type) || isAggregate(operand.type)) {
      first = operateOnObjects(soFar(), linkOperator, operand, written.span, scope);
      if (first.kind === "call" && ++callDepth > MAX_NESTING)
        first = scope.fail(
          "too-deep",
          written.span,
          `This has more than ${MAX_NESTING} operations on objects in a row.`,
        );
      else if (first.kind === "temporary") first = { ...first, span };
      [type, links] = [first.type, []];
      continue;
    }
    if (isComparison(linkOperator)) warnOfComparison(soFar(), linkOperator, operand, written.span, scope);
    const link = checkLink(type, linkOperator, operand, written.span, scope);
    type = link?.type ?? failed(span).type;
    if (!link) continue;
    const isConstant = links.length === 0 && first.kind === "constant" && link.operand.kind === "constant";
    const value = isConstant && first.kind === "constant" ? foldLink(first.value, link, link.operand.value) : undefined;
    if (value !== undefined) first = { kind: "constant", type, span, value };
    else links.push(link);
  }
  return soFar();
}

/** One binary operation on operands of any kind. */
export function operate(left: Expr, operator: Link["operator"], right: Expr, span: Span, scope: Scope): Expr {
  if (isAggregate(left.type) || isAggregate(right.type)) return operateOnObjects(left, operator, right, span, scope);
  const link = checkLink(left.type, operator, right, span, scope);
  return link
    ? { kind: "chain", type: link.type, span, first: convert(left, link.operandType), links: [link] }
    : failed(span);
}

function warnOfComparison(left: Expr, operator: Link["operator"], right: Expr, span: Span, scope: Scope): void {
  warnIfFailureIsMissed(left, operator, right, scope);
  const { problems } = scope;
  const names = `${describeType(left.type)} with ${describeType(right.type)}`;
  if (left.type.kind === "enum" && right.type.kind === "enum" && left.type.symbol !== right.type.symbol)
    problems.report("mixed-enums", span, `This compares ${names}, which are different enums.`);
  const mayBeNegative = ({ kind, type }: Expr): boolean =>
    kind !== "constant" && type.kind === "scalar" && !type.floating && !type.unsigned && type !== BOOL;
  const isWideUnsigned = ({ type }: Expr): boolean => type === UINT || type === ULONGLONG;
  const operands = [left, right];
  if (operator !== "==" && operator !== "!=" && operands.some(mayBeNegative) && operands.some(isWideUnsigned))
    problems.report("mixed-signs", span, `This orders ${names}, and a negative number may count as a large one.`);
}

/** One binary operation on a left operand of type `left`. Undefined after an error. */
export function checkLink(
  left: Type,
  operator: Link["operator"],
  right: Expr,
  span: Span,
  scope: Scope,
): Link | undefined {
  if (left.kind === "error" || hasFailed(right)) return undefined;
  const link = (operandType: Type, rightType: Type = operandType): Link => {
    const type = isComparison(operator) ? BOOL : operandType;
    return { operator, operand: convert(right, rightType), operandType, type, span };
  };
  const isEquality = operator === "==" || operator === "!=";
  if (isEquality && (left === BOOL || left.kind === "enum") && sameType(left, right.type)) return link(left);
  if (isInteger(left) && isInteger(right.type) && (operator === "<<" || operator === ">>")) {
    return link(promoted(left), promoted(right.type));
  }
  const accepts = isComparison(operator) || FLOATING_ARITHMETIC.has(operator) ? isNumber : isInteger;
  if (accepts(left) && accepts(right.type)) return link(commonNumberType(left, right.type));
  const pointerType = isEquality ? commonPointerType(left, right.type) : undefined;
  if (pointerType) return link(pointerType);
  scope.fail(
    "bad-operand",
    span,
    `'${operator}' can't be applied to ${describeType(left)} and ${describeType(right.type)}.`,
    {
      hint: operandHint(left, operator, right.type),
    },
  );
  return undefined;
}

export function checkConditional(node: tree.Conditional, scope: Scope): Expr {
  const { span } = node;
  const condition = asCondition(checkExpression(node.condition, scope), scope);
  const arms = asStringsAlike(checkExpression(node.whenTrue, scope), checkExpression(node.whenFalse, scope), scope);
  if (hasFailed(condition) || arms.some(hasFailed)) return failed(span);
  const type = commonType(arms[0].type, arms[1].type);
  if (!type) {
    const message = `The two results, ${describeType(arms[0].type)} and ${describeType(arms[1].type)}, have no common type.`;
    return scope.fail("type-mismatch", span, message, { hint: "Cast one of them, or use if and else." });
  }
  const [whenTrue, whenFalse] = [convert(arms[0], type), convert(arms[1], type)];
  const chosen = condition.kind === "constant" && (condition.value ? whenTrue : whenFalse);
  if (chosen && whenTrue.kind === "constant" && whenFalse.kind === "constant") return { ...chosen, span };
  return type.kind === "null"
    ? scope.fail("type-mismatch", span, "Both results are NULL.")
    : { kind: "conditional", type, span, condition, whenTrue, whenFalse };
}

function checkLogical(node: tree.Chain, first: Expr, operator: "&&" | "||", scope: Scope): Expr {
  const { span } = node;
  const operands = [first, ...node.links.map((link) => checkExpression(link.operand, scope))].map((operand) =>
    asCondition(operand, scope),
  );
  if (operands.some(hasFailed)) return failed(span);
  const values = operands.flatMap((operand) => (operand.kind === "constant" ? [operand.value] : []));
  if (values.length < operands.length) return { kind: "logical", type: BOOL, span, operator, operands };
  return {
    kind: "constant",
    type: BOOL,
    span,
    value: BigInt(operator === "&&" ? values.every(Boolean) : values.some(Boolean)),
  };
}

function commonType(a: Type, b: Type): Type | undefined {
  if (a.kind === "array" && valueRank(a, b) !== undefined) return { ...a, length: undefined };
  if (sameType(a, b)) return a;
  if (isNumber(a) && isNumber(b)) return commonNumberType(a, b);
  if (a.kind === "object" && b.kind === "object")
    return [a, b].find((to) => isSubclass(a.symbol, to.symbol) && isSubclass(b.symbol, to.symbol));
  const direct = commonPointerType(a, b);
  if (direct || a.kind !== "pointer" || b.kind !== "pointer") return direct;
  const symbol = lineage(a.symbol).find((base) => isSubclass(b.symbol, base));
  return symbol && { kind: "pointer", symbol };
}

function commonPointerType(a: Type, b: Type): Type | undefined {
  if (!isCounted(a) && !isCounted(b)) return undefined;
  return [a, b].find((to) => valueRank(a, to) !== undefined && valueRank(b, to) !== undefined);
}

function operandHint(left: Type, operator: string, right: Type): string | undefined {
  const kinds = [left.kind, right.kind];
  if (kinds.includes("object") && kinds.includes("null")) return "An object is never NULL; only a pointer can be.";
  if (kinds.includes("object") && kinds.includes("pointer")) return "The object behind a pointer is *p.";
  if (kinds.includes("array") && [left, right].includes(CHAR)) return "A char stands in single quotes, as in 'a'.";
  if (left.kind === "array" && operator === "%") return 'Text with values in it is written $"{x}".';
  if (kinds.includes("array")) return "Arrays have no operators. A char array becomes text with String(a).";
  if (kinds.includes("object")) return "Objects have ==, the orders, and + - * /, with the object on the left.";
  if (isCounted(left) || isCounted(right))
    return "A pointer can only be compared, by == or !=, with NULL or a related pointer.";
  return isNumber(left) && isNumber(right) ? `'${operator}' needs integers.` : undefined;
}
