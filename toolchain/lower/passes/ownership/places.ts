import type { FieldSymbol } from "../../../semantics/model/symbols.ts";
import { describeType, type Type } from "../../../semantics/model/types.ts";
import type { Value } from "../../ir/nodes.ts";

/** Where a pointer lies, as far as the code shows: in a certain field of some object, in some array, or behind a reference. */
export interface Place {
  readonly type: Type;
  readonly at: FieldSymbol | "element" | "anywhere";
}

export function placeOf(value: Value): Place {
  const { type } = value;
  if (value.kind === "field" && !value.field.isReference) return { type, at: value.field };
  return { type, at: value.kind === "element" ? "element" : "anywhere" };
}

export function mayBeSamePlace(one: Place, other: Place): boolean {
  const mayMeet = one.at === other.at || one.at === "anywhere" || other.at === "anywhere";
  return mayMeet && describeType(one.type) === describeType(other.type);
}

/** Equal for places that the code can't tell apart. */
export function keyOf({ type, at }: Place): FieldSymbol | string {
  return typeof at === "string" ? `${at} ${describeType(type)}` : at;
}
