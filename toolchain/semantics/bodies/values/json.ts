/**
 * What converts to a Json: a number, a truth value, text, NULL, and an array, Vector, Deque or map of what converts.
 *
 *     json["tags"] = names;        var Json value; value.setArray(); for(var name : names) { value.add(name); } …
 */
import type { Span } from "../../../diagnostics/source.ts";
import { LIBRARY, METHODS } from "../../model/known-names.ts";
import { isLibrary, methodsNamed } from "../../model/symbols.ts";
import type { Expr, Stmt } from "../../model/typed.ts";
import { BOOL, CHAR, INT, isNumber, type Type } from "../../model/types.ts";
import { isJson, jsonTypeOf, ownsBuffers, stringClassOf } from "../../model/value-types.ts";
import { assign } from "../check-assignments.ts";
import { callAsWritten, callLibrary } from "../check-calls.ts";
import { convert } from "../conversions.ts";
import { arrayElement, block, countingLoop, declareHidden, evaluate, hold, lengthOf } from "../desugaring.ts";
import type { Scope } from "../scope.ts";
import { hasText } from "../text/strings.ts";
import { bytesOf, widened } from "../text/to-text.ts";
import { elementOf, forWriting, readOnly } from "./elements.ts";

/** For a Json that stands where a number or a text is needed. */
export const JSON_HINT =
  "Take its value with asString(), asInt() or their like, or the whole document with toString().";

export function convertsToJson({ type: from }: Expr, type: Type): boolean {
  return isJson(type) && !isJson(from) && hasJsonForm(from);
}

function hasJsonForm(type: Type): boolean {
  if (isJson(type) || isNumber(type) || type.kind === "null" || stringClassOf(type)) return true;
  if (type.kind === "array") return hasJsonForm(type.element);
  const [key, value] = pairTypesOf(type) ?? [];
  if (key && value) return stringClassOf(key) !== undefined && hasJsonForm(value);
  const element = elementTypeOf(type);
  return element !== undefined && hasJsonForm(element);
}

/** The types of a library map's key, value and cursor. */
function pairTypesOf(type: Type): readonly [Type, Type, Type] | undefined {
  const [next] = type.kind === "object" && ownsBuffers(type.symbol) ? methodsNamed(type.symbol, METHODS.nextAfter) : [];
  const [cursor, key, value] = next?.parameters.map((parameter) => parameter.type) ?? [];
  return cursor && key && value && [key, value, cursor];
}

function elementTypeOf(type: Type): Type | undefined {
  if (type.kind !== "object" || !ownsBuffers(type.symbol)) return undefined;
  return methodsNamed(type.symbol, METHODS.elementAt)[0]?.result.type;
}

/** Gives a Json that is still null the value of what `convertsToJson`. */
export function fillJson(target: Expr, source: Expr, scope: Scope): Stmt {
  const { span, type } = source;
  const { json } = LIBRARY;
  const set = (name: string, ...given: Expr[]): Stmt => evaluate(callLibrary(target, name, given, span, scope));
  if (type.kind === "null") return block(span, []);
  if (type === BOOL) return set(json.setBool, source);
  if (hasText(source) || type === CHAR || type.kind === "enum") return set(json.setText, bytesOf(source, scope));
  if (type.kind === "scalar") return set(json.setNumber, convert(source, widened(type)));
  const { statements, value: whole } = hold(readOnly(source), "source", scope);
  const pairTypes = pairTypesOf(type);
  const copying = pairTypes
    ? [set(json.setObject), copyPairs(target, whole, pairTypes, scope)]
    : [set(json.setArray), copyElements(target, whole, scope)];
  return block(span, [...statements, ...copying]);
}

function copyElements(target: Expr, whole: Expr, scope: Scope): Stmt {
  const { span } = whole;
  const isArray = whole.type.kind === "array";
  const size = isArray ? lengthOf(whole) : convert(callAsWritten(whole, METHODS.size, [], span, scope), INT);
  return countingLoop(size, span, scope, (index) => {
    const element = isArray ? arrayElement(whole, index) : elementOf(whole, index, span, scope);
    return [evaluate(callAsWritten(target, METHODS.add, [element], span, scope))];
  });
}

function copyPairs(target: Expr, map: Expr, types: readonly [Type, Type, Type], scope: Scope): Stmt {
  const { span } = map;
  const local = (role: string, type: Type) => declareHidden(role, type, undefined, span, scope);
  const [key, value, cursor] = [local("key", types[0]), local("element", types[1]), local("cursor", types[2])];
  const member = forWriting(elementOf(target, key.value, span, scope));
  return {
    kind: "loop",
    span,
    form: "for",
    start: [cursor, key, value].flatMap(({ statements }) => statements),
    condition: callAsWritten(map, METHODS.nextAfter, [cursor.value, key.value, value.value], span, scope),
    step: [],
    body: block(span, [assign(member, value.value, span, scope)]),
  };
}

/** An empty list is an empty array, and not null. */
export function startJsonList(target: Expr, span: Span, scope: Scope): Stmt[] {
  return isJson(target.type) ? [evaluate(callLibrary(target, LIBRARY.json.setArray, [], span, scope))] : [];
}

/**
 * The statement `json["tags"].add(x)` is an assignment to a new last element. So it adds a missing key, and does that
 * only once `x` is known, which may throw, or read or change the document.
 */
export function asJsonAssignment(call: Expr, scope: Scope): Stmt | undefined {
  if (call.kind !== "call" || call.method.name !== METHODS.add || !isLibrary(call.method)) return undefined;
  const { receiver, span } = call;
  const [element] = call.arguments;
  if (!element || receiver?.kind !== "call" || !receiver.receiver || !jsonTypeOf(receiver.receiver.type))
    return undefined;
  if (!isJson(receiver.type) || !receiver.method.isInPlace) return undefined;
  return assign(callLibrary(forWriting(receiver), LIBRARY.json.newElement, [], span, scope), element, span, scope);
}
