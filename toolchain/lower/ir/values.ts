/** Makes and classifies the parts of the lowered form. */
import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import { BOOL, classIn, INT, isAggregate, isCounted, sameType, type Type } from "../../semantics/model/types.ts";
import { isComparison } from "../../syntax/tree.ts";
import type { BinaryOperator, Local, LocalValue, Statement, Storage, Value } from "./nodes.ts";
import { operandsOf, someValue } from "./traverse.ts";

export function newTemporary(type: Type, storage: Storage = "value"): Local {
  return { variable: undefined, type, storage };
}

export function isTemporary(local: Local): boolean {
  return local.variable === undefined;
}

export function read(local: Local): LocalValue {
  return { kind: "local", type: local.type, local };
}

export function move(local: Local): Value {
  return { kind: "move", type: local.type, local };
}

export function retain(operand: Value): Value {
  return operand.kind === "null" ? operand : { kind: "retain", type: operand.type, operand };
}

export function integer(value: bigint, type: Type = INT): Value {
  return { kind: "constant", type, value };
}

export function binary(left: Value, operator: BinaryOperator, right: Value): Value {
  return { kind: "binary", type: isComparison(operator) ? BOOL : left.type, operator, left, right };
}

export function not(operand: Value): Value {
  return { kind: "unary", type: BOOL, operator: "!", operand };
}

export function isNotNull(pointer: Value): Value {
  return binary(pointer, "!=", { kind: "null", type: pointer.type });
}

export function lengthOf(array: Value): Value {
  return { kind: "length", type: INT, operand: array };
}

export function converted(operand: Value, type: Type): Value {
  return sameType(operand.type, type) ? operand : { kind: "convert", type, operand };
}

/** Whether a local of this type is a view of an array that lies elsewhere. */
export function isView(type: Type): boolean {
  return type.kind === "array" && type.length === undefined;
}

/** Whether an object of this type has references to places in the method that has made it. */
export function isLentClosure(type: Type): boolean {
  return type.kind === "object" && type.symbol.closure === "sharing";
}

/** Whether something happens when the local ends. */
export function needsEnd({ storage, type }: Local): boolean {
  if (storage === "owned" || storage === "optional" || storage === "lock") return true;
  return storage === "value" && isAggregate(type) && !isView(type) && classIn(type) !== undefined;
}

/** What evaluating a value does itself, apart from its operands. */
export function effectOf(value: Value): "reads" | "counts" | "runs" {
  switch (value.kind) {
    case "constant":
    case "string":
    case "null":
    case "self":
    case "local":
    case "staticField":
    case "field":
    case "element":
    case "dereference":
    case "length":
    case "convert":
    case "downcast":
    case "unary":
    case "binary":
    case "logical":
    case "select":
    case "hasRange":
    case "text":
    case "table":
    case "slice":
    case "intrinsic":
      return "reads";
    case "retain":
    case "move":
      return "counts";
    case "call":
    case "construct":
    case "share":
    case "upgrade":
    case "load":
    case "new":
    case "newArray":
    case "startThread":
      return "runs";
  }
}

/** Whether the value and all its operands only read. */
export function isPlain(value: Value): boolean {
  return !someValue(value, (part) => effectOf(part) !== "reads");
}

/** Whether evaluating the value may run other code, or trap. */
export function runsCode(value: Value): boolean {
  return someValue(value, (part) => effectOf(part) === "runs");
}

/** The method or constructor that the value itself names. */
export function calleeOf(value: Value): MethodSymbol | undefined {
  return "method" in value ? value.method : undefined;
}

/** The arguments that the value itself passes by reference, and that its callee may therefore overwrite. */
export function referenceArguments(value: Value): Value[] {
  return "arguments" in value ? value.arguments.filter((_, at) => value.method.parameters[at]?.reference ?? true) : [];
}

/** Whether the value is a pointer that brings a count along, which something must take over. */
export function isOwned(value: Value, lendsResult: (method: MethodSymbol) => boolean): boolean {
  if (!isCounted(value.type)) return false;
  if (value.kind === "convert") return isOwned(value.operand, lendsResult);
  if (value.kind === "call") return !value.method.result.reference && !lendsResult(value.method);
  return effectOf(value) !== "reads" && !(value.kind === "share" && value.isBorrowed);
}

/** The same pointer without its conversions to bases. */
export function withoutUpcasts(value: Value): Value {
  return value.kind === "convert" && isCounted(value.type) ? withoutUpcasts(value.operand) : value;
}

/** Whether two plain values are spelled alike. */
export function isSameValue(a: Value, b: Value): boolean {
  if (a.kind !== b.kind || !Object.is(detailOf(a), detailOf(b)) || !sameType(a.type, b.type)) return false;
  const [own, others] = [operandsOf(a), operandsOf(b)];
  return own.length === others.length && own.every((operand, at) => isSameValue(operand, others[at] as Value));
}

/** What tells a value from others of its kind, type and operands. */
function detailOf(value: Value): unknown {
  switch (value.kind) {
    case "constant":
      return value.value;
    case "local":
    case "move":
      return value.local;
    case "field":
    case "staticField":
    case "load":
      return value.field;
    case "unary":
    case "binary":
    case "logical":
      return value.operator;
    case "text":
      return value.bytes;
    case "table":
      return value.symbol;
    case "intrinsic":
      return value.name;
    case "null":
    case "self":
    case "element":
    case "slice":
    case "dereference":
    case "length":
    case "convert":
    case "downcast":
    case "select":
    case "hasRange":
    case "retain":
      return undefined;
    // No two of these are known to give the same.
    case "string":
    case "call":
    case "construct":
    case "share":
    case "upgrade":
    case "new":
    case "newArray":
    case "startThread":
      return Symbol();
  }
}

/**
 * What a statement does itself, apart from evaluating its values and ending locals. One that "writes" changes a place that
 * exists already; the optimiser takes it to change anything, unless it has a rule for that kind.
 */
export function actionOf({ kind }: Statement): "jumps" | "writes" | "none" {
  switch (kind) {
    case "return":
    case "break":
    case "continue":
    case "raise":
    case "trap":
      return "jumps";
    case "store":
    case "swap":
    case "inline":
      return "writes";
    case "block":
    case "if":
    case "loop":
    case "switch":
    case "try":
    case "let":
    case "bind":
    case "initialise":
    case "check":
    case "evaluate":
    case "release":
    case "end":
    case "adopt":
    case "lock":
    case "beginDestructor":
    case "setStage":
      return "none";
  }
}

/** Whether no statement after this one runs, going by its kind alone. */
export function isJump(statement: Statement | undefined): boolean {
  if (statement?.kind === "block") return isJump(statement.statements.at(-1));
  return statement !== undefined && actionOf(statement) === "jumps";
}

/** The locals that end at this statement. */
export function endsOf(statement: Statement): readonly Local[] {
  return statement.kind === "release" ? [statement.local] : "ends" in statement ? statement.ends : [];
}

/** The statement without the ends of locals that need none any longer; undefined if that was all it did. */
export function withoutEnds(statement: Statement, isGone: (local: Local) => boolean): Statement | undefined {
  if (statement.kind === "release" || statement.kind === "adopt")
    return isGone(statement.local) ? undefined : statement;
  if (!("ends" in statement)) return statement;
  const ends = statement.ends.filter((local) => !isGone(local));
  return statement.kind === "end" && ends.length === 0 ? undefined : { ...statement, ends };
}
