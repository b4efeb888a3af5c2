/** A release calls the functions of runtime/core/checks.h, which are inlined. Nothing is in development, so the usual checks are written out. */
import type { Check, Value } from "../../lower/ir/nodes.ts";
import { lengthOf } from "../../lower/ir/values.ts";
import { INT } from "../../semantics/model/types.ts";
import type { MethodScope } from "../scopes/method-scope.ts";
import { Binding, call, operand } from "../text/code.ts";
import { emitAddress, emitTyped, emitValue } from "./emit-values.ts";

export function emitCheck(check: Check, scope: MethodScope): string {
  return (scope.isDevelopment && asBranch(check, scope)) || asCall(check, scope);
}

/** The operands are plain, so they may be evaluated twice. */
function asBranch({ condition, operands, site }: Check, scope: MethodScope): string | undefined {
  const [first, second] = operands as [Value, Value];
  const trapIf = (failure: string, trap: string, ...details: readonly string[]): string =>
    `if (${failure}) ${call(`spr::${trap}`, scope.site(site), ...details).text}`;
  const text = (value: Value): string => emitValue(value, scope).text;
  const isNull = (): string => `!${operand(emitTyped(first, scope))}`;
  // One comparison is enough, since a negative index turns into a huge one.
  const isOutside = (length: string): string =>
    `${second.type === INT ? "unsigned" : "spr::ulonglong"}(${text(second)}) >= unsigned(${length})`;
  const checkPosition = (length: string): string => trapIf(isOutside(length), "trapIndex", text(second), length);
  switch (condition) {
    case "notNull":
      return trapIf(isNull(), first.type.kind === "heap" ? "trapNullArray" : "trapNullObject");
    case "hasPosition":
      return checkPosition(text(first));
    case "hasElement": {
      const length = text(lengthOf(first));
      if (first.type.kind !== "heap") return checkPosition(length);
      return trapIf(`${isNull()} || ${isOutside(length)}`, "trapElement", text(first), text(second));
    }
    case "divisible":
      return trapIf(`${operand(emitValue(second, scope), Binding.sum)} == 0`, "trapDivision", text(first));
    case "hasSlice":
    case "atStage":
      return undefined;
  }
}

function asCall({ condition, operands, site }: Check, scope: MethodScope): string {
  const checkers: Record<Check["condition"], string> = {
    notNull: operands[0]?.type.kind === "heap" ? "checkArray" : "checkObject",
    hasElement: "checkIndex",
    hasPosition: "checkIndex",
    hasSlice: "checkSlice",
    divisible: "checkDivision",
    atStage: "checkStage",
  };
  const given = operands.map((one) => {
    if (one.type.kind === "object") return emitAddress(one, scope);
    const isArray = one.type.kind === "array" || (condition === "hasSlice" && one.type.kind === "heap");
    return emitTyped(isArray ? lengthOf(one) : one, scope);
  });
  return call(`spr::${checkers[condition]}`, ...given, scope.site(site)).text;
}
