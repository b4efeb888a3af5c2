/** Arithmetic on constants. Each result is the one that the running program would compute. */
import type { UnaryOperator } from "../../syntax/tree.ts";
import type { Constant, Link } from "./typed.ts";
import { BOOL, FLOAT, INT, isFloating, isUnsigned, promoted, type ScalarType, type Type } from "./types.ts";

type Value = Constant["value"];

export function convertValue(value: Value, to: Type): Value {
  if (to === BOOL) return BigInt(Number(value) !== 0);
  if (isFloating(to)) return to === FLOAT ? toFloat(value) : Number(value);
  const bits = to.kind === "scalar" ? to.bits : INT.bits;
  const whole = typeof value === "bigint" ? value : saturate(value, promoted(to));
  return isUnsigned(to) ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole);
}

export function foldUnary(operator: UnaryOperator, value: Value, type: Type): Value {
  if (operator === "!") return BigInt(!value);
  if (operator === "+") return value;
  return convertValue(operator === "-" ? -value : ~BigInt(value), type);
}

/** Undefined where the operation is left to the running program: a trap, or a NaN, whose sign is the CPU's. */
export function foldLink(leftValue: Value, link: Link, right: Value): Value | undefined {
  const left = convertValue(leftValue, link.operandType);
  const compared = compare(left, link.operator, right);
  if (compared !== undefined) return BigInt(compared);
  const result =
    typeof left === "bigint" ? foldIntegers(left, link, BigInt(right)) : foldFloats(left, link.operator, Number(right));
  return result === undefined || Number.isNaN(result) ? undefined : convertValue(result, link.type);
}

/** Undefined for an operator that is no comparison. */
export function compare(left: Value, operator: Link["operator"], right: Value): boolean | undefined {
  if (operator === "==") return left === right;
  if (operator === "!=") return left !== right;
  if (operator === "<") return left < right;
  if (operator === "<=") return left <= right;
  if (operator === ">") return left > right;
  return operator === ">=" ? left >= right : undefined;
}

function foldIntegers(left: bigint, { operator, operandType }: Link, right: bigint): bigint | undefined {
  const count = right & BigInt(promoted(operandType).bits - 1);
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") return left * right;
  if (operator === "&") return left & right;
  if (operator === "|") return left | right;
  if (operator === "^") return left ^ right;
  if (operator === "<<") return left << count;
  if (operator === ">>") return left >> count;
  if (right === 0n) return undefined;
  return operator === "/" ? left / right : left % right;
}

function foldFloats(left: number, operator: Link["operator"], right: number): number {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  return operator === "*" ? left * right : left / right;
}

function saturate(value: number, { bits, unsigned }: ScalarType): bigint {
  const limit = 2n ** BigInt(unsigned ? bits : bits - 1);
  const lowest = unsigned ? 0n : -limit;
  if (Number.isNaN(value)) return 0n;
  if (value >= limit) return limit - 1n;
  return value <= lowest ? lowest : BigInt(Math.trunc(value));
}

function toFloat(value: Value): number {
  if (typeof value === "number" || BigInt.asIntN(54, value) === value) return Math.fround(Number(value));
  // Rounding to double first could make a tie; a sticky bit keeps the rounding to float exact.
  const sticky = value & 0xfffn ? 0x800n : 0n;
  return Math.fround(Number((value & ~0xfffn) | sticky));
}
