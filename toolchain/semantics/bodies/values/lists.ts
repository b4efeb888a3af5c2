/** `{1, 2, 3}` fills a fixed array of that length, or an object through its method `add`. */
import { METHODS, TEMPLATES } from "../../model/known-names.ts";
import { defaultConstructorOf } from "../../model/symbols.ts";
import type { Expr, Stmt } from "../../model/typed.ts";
import { commonNumberType, describeType, isNumber, sameType, type Type, viewOf } from "../../model/types.ts";
import { callAsWritten } from "../check-calls.ts";
import { refuseUntypedClosure } from "../check-expressions.ts";
import { isDamaged } from "../check-names.ts";
import { argumentRank, coerce } from "../conversions.ts";
import { arrayElement, constant, evaluate, temporary } from "../desugaring.ts";
import { viableAmong } from "../overloads.ts";
import { failed, type Given, hasFailed, isTyped, type Scope, type UntypedList } from "../scope.ts";
import { isLiteral, stringType } from "../text/strings.ts";
import { checkCopy, fill } from "./copies.ts";
import { startJsonList } from "./json.ts";

/** The rank of the item that fits worst; undefined if the list can't fill that type. */
export function listRank({ items }: UntypedList, type: Type, scope: Scope): number | undefined {
  const adders = scope.findMethods(type, METHODS.add, 1);
  const rankOf = (item: Given): number | undefined => {
    if (type.kind === "array") return argumentRank(item, { type: type.element, reference: false }, scope);
    const ranks = viableAmong(adders, [item], scope).flatMap((viable) => viable.ranks);
    return ranks.length > 0 ? Math.min(...ranks) : undefined;
  };
  const takesList =
    type.kind === "array"
      ? items.length > 0
      : type.kind === "object" && adders.length > 0 && defaultConstructorOf(type.symbol);
  const ranks = takesList ? items.map(rankOf) : [undefined];
  return ranks.every((rank) => rank !== undefined)
    ? ranks.reduce((worst, rank) => Math.max(worst, rank), 0)
    : undefined;
}

/** An array without a length gets the list's. */
export function listValue(list: UntypedList, wanted: Type, scope: Scope): Expr {
  const type = wanted.kind === "array" ? { ...wanted, length: wanted.length ?? list.items.length } : wanted;
  if (!checkTakesList(list, type, scope)) return failed(list.span);
  return temporary(type, list.span, scope, (target) => addItems(target, list, scope));
}

/** The target is empty. */
export function fillFromList(target: Expr, list: UntypedList, scope: Scope): Stmt[] {
  return checkTakesList(list, target.type, scope) ? addItems(target, list, scope) : [];
}

function addItems(target: Expr, { items, span }: UntypedList, scope: Scope): Stmt[] {
  if (items.length === 0) return startJsonList(target, span, scope);
  return items.flatMap((item, at): Stmt[] => {
    const { span } = item;
    if (target.type.kind !== "array") return [evaluate(callAsWritten(target, METHODS.add, [item], span, scope))];
    const element = arrayElement(target, constant(at, span));
    if (element.type.kind !== "object" || item.kind === "closure")
      return [{ kind: "assign", span, target: element, value: coerce(item, element.type, scope) }];
    return item.kind === "list" || checkCopy(item, element.type, scope) ? fill(element, item, scope) : [];
  });
}

function checkTakesList({ items, span }: UntypedList, type: Type, scope: Scope): boolean {
  const name = describeType(type);
  const refuse = (message: string, hint?: string): boolean => !scope.fail("bad-list", span, message, { hint });
  if (type.kind === "array") {
    if (items.length === 0)
      return refuse("An array has at least one element.", "Leave the list out: an array starts as zeros.");
    const message = `This list has ${items.length} item${items.length === 1 ? "" : "s"}, but ${name} has ${type.length}.`;
    return (
      items.length === type.length ||
      refuse(message, "Leave the array's brackets empty, and the list gives its length.")
    );
  }
  if (scope.findMethods(type, METHODS.add, 1).length > 0) return true;
  if (type.kind === "object" && isDamaged(type.symbol)) return false;
  return refuse(`A list can't fill ${name}.`, hintWithoutList(type));
}

function hintWithoutList(type: Type): string | undefined {
  if (type.kind === "heap") return "Drop the * for a fixed array, or make a heap array with new T[n].";
  if (type.kind !== "object") return undefined;
  if (type.symbol.instanceOf?.template === TEMPLATES.hashTable.name) return "Set each entry with map[key] = value;.";
  return type.symbol.node.isValue ? `Write ${type.symbol.name}(…).` : undefined;
}

/** Where a list is only printed or looped over, it is an array of what its items have in common. */
export function withInferredType(given: Given, scope: Scope): Expr {
  if (given.kind === "closure") return refuseUntypedClosure(given.span, scope);
  if (given.kind !== "list") return given;
  if (hasFailed(given)) return failed(given.span);
  const types = given.items.map((item) => (isTyped(item) ? inferredType(item, scope) : undefined));
  const element = types.reduce(
    (common, type) =>
      common && type && !sameType(common, type) && isNumber(common) && isNumber(type)
        ? commonNumberType(common, type)
        : common,
    types[0],
  );
  if (element && !["null", "void", "array", "heap"].includes(element.kind))
    return listValue(given, viewOf(element), scope);
  return scope.fail("bad-list", given.span, "Nothing tells the type of this list.", {
    hint: "Put it into a variable with a type first.",
  });
}

/** The type that `var x = value;` gets. */
export function inferredType(value: Expr, scope: Scope): Type {
  return isLiteral(value) ? stringType(value.span, scope) : value.type;
}
