/** What kinds of value a class is, and what can be done with it. The classes must be resolved. */
import { ALIASES, LIBRARY, METHODS, TEMPLATES } from "./known-names.ts";
import {
  type ClassSymbol,
  declaredTypeOf,
  defaultConstructorOf,
  findMember,
  isLibrary,
  lineage,
  type MethodSymbol,
  methodsNamed,
} from "./symbols.ts";
import type { Body, Expr } from "./typed.ts";
import { embeddedClass, objectType, sameType, type Type, VOID } from "./types.ts";

export type Operation = "copy" | "equals" | "hashCode" | "toString";

/** One of the library's strings. A project's own String_16 is none. */
export function isString(symbol: ClassSymbol): boolean {
  return symbol.instanceOf?.template === ALIASES.string && isLibrary(symbol);
}

/** The library's string that an object of this type is, or extends. */
export function stringClassOf(type: Type): ClassSymbol | undefined {
  return type.kind === "object" ? lineage(type.symbol).find(isString) : undefined;
}

/** The library's Json. A project's own is none. */
export function isJson(type: Type): boolean {
  return type.kind === "object" && type.symbol.node.name.text === LIBRARY.json.name && isLibrary(type.symbol);
}

/** The library's Json, if an object of this type is one or extends it. */
export function jsonTypeOf(type: Type): Type | undefined {
  return type.kind === "object" ? lineage(type.symbol).map(objectType).find(isJson) : undefined;
}

/** One of the library's strings or containers, or its Json, whose heap arrays are a part of its value. */
export function ownsBuffers(symbol: ClassSymbol): boolean {
  if (isJson(objectType(symbol))) return true;
  return isLibrary(symbol) && symbol.instanceOf !== undefined && moveMethodOf(symbol) !== undefined;
}

/** Its own public `void assign(&T)`. */
export function copyMethodOf(symbol: ClassSymbol): MethodSymbol | undefined {
  return methodsNamed(symbol, METHODS.assign).find(
    (method) =>
      takesOwnClass(method) && method.result.type === VOID && !method.isPrivate && !method.isStatic && !method.thrown,
  );
}

export function moveMethodOf(symbol: ClassSymbol): MethodSymbol | undefined {
  return methodsNamed(symbol, METHODS.moveFrom).find((method) => isLibrary(method) || method.isGenerated);
}

function takesOwnClass({ parameters: [only, second], owner }: MethodSymbol): boolean {
  return only !== undefined && !second && only.reference && sameType(only.type, objectType(owner));
}

/** The classes of all objects that are a part of this one's value, at any depth. It is among them only if it can contain itself. */
export function partsOf(symbol: ClassSymbol): Set<ClassSymbol> {
  const direct = (whole: ClassSymbol): ClassSymbol[] => {
    const types = whole.fields.map(({ type }) => (type.kind === "heap" ? type.element : type));
    return [whole.base, ...types.map(embeddedClass)].filter((part) => part !== undefined);
  };
  const parts = new Set(direct(symbol));
  for (const part of parts) for (const further of direct(part)) parts.add(further);
  return parts;
}

/** Whether copying an object runs no code that the program has written. */
export function isPlainValue(symbol: ClassSymbol): boolean {
  const isPlain = (part: ClassSymbol): boolean =>
    isLibrary(part) || moveMethodOf(part) !== undefined || isBareOrder(part);
  return moveMethodOf(symbol) !== undefined && [...partsOf(symbol)].every(isPlain);
}

/** An order that is nothing but its comparison, so that a sorted container has nothing of it to copy. */
function isBareOrder({ base, layout, methods, members }: ClassSymbol): boolean {
  const onlyCompares = methods.every(({ name, isImplicit }) => isImplicit || name === METHODS.isBefore);
  return !base && layout.length === 0 && members.has(METHODS.isBefore) && onlyCompares;
}

/** Whether a copy of it may go to another thread: it has no ordinary pointer but the buffers of strings and containers. */
export function crossesThreads(type: Type, seen = new Set<ClassSymbol>()): boolean {
  if (type.kind === "array") return crossesThreads(type.element, seen);
  if (type.kind === "pointer") return type.symbol.multithreaded;
  if (type.kind !== "object") return type.kind !== "heap";
  const { symbol } = type;
  if (seen.has(symbol)) return true;
  seen.add(symbol);
  const partTypes = (part: ClassSymbol): readonly Type[] =>
    ownsBuffers(part) ? (part.instanceOf?.types ?? []) : part.fields.map(declaredTypeOf);
  return lineage(symbol).every((part) => partTypes(part).every((one) => crossesThreads(one, seen)));
}

export function isCopyable(type: Type): boolean {
  return type.kind !== "array" && findLack(type, "copy") === undefined;
}

/**
 * The class that keeps a type from having the operation, if there is one. A container has what its elements have, and a value
 * class what its fields have. A class that is met again on the way counts as having it: `Tree` with a `Vector_Tree` is copyable.
 */
export function findLack(type: Type, operation: Operation, seen = new Set<ClassSymbol>()): ClassSymbol | undefined {
  const followsPointers = operation === "toString";
  if (type.kind === "array" || (type.kind === "heap" && followsPointers))
    return findLack(type.element, operation, seen);
  if (type.kind !== "object" && !(type.kind === "pointer" && followsPointers)) return undefined;
  const { symbol } = type;
  if (seen.has(symbol) || symbol.damaged) return undefined;
  seen.add(symbol);
  const required = requirementsOf(symbol, operation);
  return required ? required.map((part) => findLack(part, operation, seen)).find(Boolean) : symbol;
}

/** The types that must have the operation too; undefined if the class itself lacks it. */
function requirementsOf(symbol: ClassSymbol, operation: Operation): readonly Type[] | undefined {
  if (operation === "copy") {
    const hasConstructor = defaultConstructorOf(symbol)?.isPrivate === false;
    return hasConstructor && !symbol.multithreaded && copyMethodOf(symbol) ? elementsOf(symbol) : undefined;
  }
  const member = findMember(symbol, operation);
  const parameterCount = operation === "equals" ? 1 : 0;
  const method = Array.isArray(member) ? member.find((one) => one.parameters.length === parameterCount) : undefined;
  if (method?.isGenerated) return symbol.fields.flatMap((field) => (field.isStatic ? [] : declaredTypeOf(field)));
  if (method?.thrown) return undefined;
  if (method && operation === "toString" && !stringClassOf(method.result.type)) return undefined;
  if (method) return elementsOf(method.owner);
  // A container declares these only when they are first called, and a string needs no toString.
  const container = lineage(symbol).find(ownsBuffers);
  return container && elementsOf(container);
}

/** What a container of the library holds. `Queue_Item` holds pointers to its argument, which only its loop tells. */
function elementsOf(symbol: ClassSymbol): readonly Type[] {
  if (!ownsBuffers(symbol)) return [];
  const [next] = methodsNamed(symbol, METHODS.nextAfter);
  return next ? next.parameters.slice(1).map(({ type }) => type) : (symbol.instanceOf?.types ?? []);
}

/** Whether the expression gives code a way into a string's or a container's buffer. Returns that object. */
export function holderOfLeakedBuffer(expr: Expr, body: Body): Expr | undefined {
  const isBuffer = expr.kind === "field" && expr.type.kind === "heap" && ownsBuffers(expr.field.owner);
  if (isBuffer) return isLibrary(body) ? undefined : expr.object;
  return expr.kind === "call" && expr.method.name === TEMPLATES.vector.storage && ownsBuffers(expr.method.owner)
    ? expr.receiver
    : undefined;
}
