/** The statements that are one C++ declaration or expression. */

import type { Construct, Let, Local, Store, Value } from "../../lower/ir/nodes.ts";
import { isSameValue } from "../../lower/ir/values.ts";
import { hasOnlyNumbers } from "../../semantics/model/symbols.ts";
import { BOOL, isCounted, isNumber, type Type } from "../../semantics/model/types.ts";
import { isComparison } from "../../syntax/tree.ts";
import type { MethodScope } from "../scopes/method-scope.ts";
import { Binding, call, operand } from "../text/code.ts";
import { emitArguments } from "./emit-calls.ts";
import { isNative } from "./emit-operators.ts";
import { emitAddress, emitAsItIs, emitOwned, emitValue } from "./emit-values.ts";

/** What follows a declaration without a value, so that it starts as 0. Pointers and objects have constructors. */
export function zeroInitialiser(type: Type): string {
  switch (type.kind) {
    case "scalar":
      return type === BOOL ? " = false" : " = 0";
    case "enum":
      return "{}";
    case "array":
      return isNumber(type.element) ? "{}" : "";
    case "object":
    case "pointer":
    case "heap":
    case "null":
    case "void":
    case "error":
      return "";
  }
}

/** A number, or a pointer with or without a count. */
export function emitStored(value: Value, takesCount: boolean, scope: MethodScope): string {
  return (
    takesCount && isCounted(value.type) && value.kind !== "null" ? emitOwned(value, scope) : emitValue(value, scope)
  ).text;
}

export function emitLet({ local, value }: Let, scope: MethodScope): string {
  if (scope.asParameters.has(local)) return value ? emitBinding(local, value, scope) : "";
  if (!value && local.storage === "reference") scope.boundLate.add(local);
  const declared = scope.declaration(local);
  if (local.storage === "optional") return declared;
  if (!value)
    return (
      declared +
      (local.storage === "borrowed" || local.storage === "reference" ? " = nullptr" : zeroInitialiser(local.type))
    );
  if (value.kind !== "construct")
    return `${value.kind === "string" ? `auto ${scope.localName(local)}` : declared} = ${valueFor(local, value, scope)}`;
  const given = emitArguments(value, scope);
  return given.length > 0 ? `${declared}{${given.join(", ")}}` : declared;
}

/** Gives a local that is declared already its first value. */
export function emitBinding(local: Local, value: Value, scope: MethodScope): string {
  const name = scope.localName(local);
  if (local.storage === "reference" && value.kind === "construct") return emitRemaking(local, value, scope);
  if (local.storage !== "optional") return `${name} = ${valueFor(local, value, scope)}`;
  const given = value.kind === "construct" ? emitArguments(value, scope) : [];
  scope.references.addClassIn(local.type);
  return `${name}.adopt(::new (${name}.room()) ${scope.type(local.type)}${given.length > 0 ? `{${given.join(", ")}}` : ""})`;
}

/** The variant that is there is empty. Unless it has only numbers it is ended, which also keeps its stores before the new ones. */
function emitRemaking(result: Local, value: Construct, scope: MethodScope): string {
  const first = value.method.owner.variant?.alternatives[0];
  const room = first && hasOnlyNumbers(first) ? "spr::roomOf" : "spr::roomAfterEnd";
  return `::new (${call(room, scope.local(result)).text}) ${emitAsItIs(value, scope).text}`;
}

function valueFor(local: Local, value: Value, scope: MethodScope): string {
  if (local.storage === "elements" || scope.boundLate.has(local)) return emitAddress(value, scope).text;
  return local.storage === "reference"
    ? emitAsItIs(value, scope).text
    : emitStored(value, local.storage === "owned", scope);
}

export function emitStore({ target, value, keepsOld }: Store, scope: MethodScope): string {
  const place = operand(emitAsItIs(target, scope), Binding.prefix);
  if (keepsOld) return call("spr::overwrite", place, emitOwned(value, scope)).text;
  const isUpdate =
    value.kind === "binary" && !isComparison(value.operator) && isNative(value) && isSameValue(value.left, target);
  if (!isUpdate)
    return `${place} = ${emitStored(value, target.kind !== "local" || target.local.storage !== "borrowed", scope)}`;
  const { operator, right } = value;
  const isStep = (operator === "+" || operator === "-") && right.kind === "constant" && right.value === 1n;
  return isStep ? `${operator}${operator}${place}` : `${place} ${operator}= ${emitValue(right, scope).text}`;
}
