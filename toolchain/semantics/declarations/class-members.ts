import type { FieldNode, InlineCpp, MethodNode, Modifier, ModifierWord, Name } from "../../syntax/tree.ts";
import { LIBRARY, METHODS } from "../model/known-names.ts";
import {
  type ClassSymbol,
  describeMethod,
  type FieldSymbol,
  implicitMethod,
  type MethodSymbol,
  sameParameters,
} from "../model/symbols.ts";
import { ERROR, sameType, type Type } from "../model/types.ts";
import { type Resolver, resolveParameters, resolveResult, resolveStoredType } from "./resolve-types.ts";
import { addGeneratedMethods } from "./value-classes.ts";
import { resolveVariant } from "./variants.ts";
import type { World } from "./world.ts";

const ALLOWED_MODIFIERS: Readonly<Record<MethodNode["role"] | "field", readonly ModifierWord[]>> = {
  field: ["private", "static", "external", "weak"],
  constructor: ["private", "external", "thisreturn", "unsafe"],
  destructor: ["virtual", "external", "thisreturn", "override"],
  method: ["private", "static", "virtual", "external", "thisreturn", "unsafe", "override", "inplace"],
};

/** Fills in what a class declares. The classes that it names may still be empty. */
export function resolveClass(symbol: ClassSymbol, world: World): void {
  const resolver: Resolver = { world, problems: world.problems };
  resolveBases(symbol, resolver);
  for (const member of symbol.node.members) {
    if (member.kind === "method") addMethod(symbol, member, resolver);
    else if (symbol.node.isInterface) {
      const span = member.kind === "field" ? member.name.span : member.span;
      world.problems.report("bad-base", span, "An interface has only methods.", { hint: "Move this into a class." });
    } else if (member.kind === "field") addField(symbol, member, resolver);
    else symbol.layout.push(member satisfies InlineCpp);
  }
  if (symbol.node.isInterface) return;
  if (symbol.node.alternatives) resolveVariant(symbol, symbol.node.alternatives, world);
  if (symbol.node.isValue) addGeneratedMethods(symbol, world);
  for (const role of ["constructor", "destructor"] as const) {
    if (!symbol.methods.some((method) => method.role === role)) symbol.methods.push(implicitMethod(symbol, role));
  }
}

function resolveBases(symbol: ClassSymbol, { world, problems }: Resolver): void {
  const find = (name: Name, wantInterface: boolean): ClassSymbol | undefined => {
    const found = world.findType(name, problems);
    const isRightKind = found?.kind === "class" && found.node.isInterface === wantInterface;
    if (isRightKind && !found.node.isValue && !symbol.node.isInterface) return found;
    symbol.damaged = true;
    if (!found) return undefined;
    const wanted = wantInterface ? "an interface" : "a class";
    const misfit = isRightKind ? `The value class ${name.text} can't be extended.` : `${name.text} is not ${wanted}.`;
    problems.report("bad-base", name.span, symbol.node.isInterface ? "An interface has no base." : misfit);
    return undefined;
  };
  symbol.base = symbol.node.base && find(symbol.node.base, false);
  symbol.interfaces = [...new Set(symbol.node.interfaces.flatMap((name) => find(name, true) ?? []))];
}

function addField(owner: ClassSymbol, node: FieldNode, resolver: Resolver): void {
  const modifiers = acceptedModifiers(node.modifiers, "field", resolver);
  const field: FieldSymbol = {
    kind: "field",
    name: node.name.text,
    span: node.name.span,
    owner,
    type: resolveStoredType(node.type, resolver),
    isStatic: modifiers.has("static"),
    isPrivate: modifiers.has("private"),
    initialValue: node.value,
    isWeak: modifiers.has("weak"),
  };
  const earlier = owner.members.get(field.name);
  if (earlier) reportDuplicate(field, Array.isArray(earlier) ? earlier[0] : earlier, resolver);
  else {
    owner.members.set(field.name, field);
    owner.fields.push(field);
    owner.layout.push(field);
  }
}

/** Undefined after an error. */
export function resolveMethod(owner: ClassSymbol, node: MethodNode, resolver: Resolver): MethodSymbol | undefined {
  const modifiers = acceptedModifiers(node.modifiers, node.role, resolver);
  const { isInterface } = owner.node;
  const misshapen = describeMisshapen(owner, node, modifiers);
  if (misshapen) {
    resolver.problems.report("bad-modifier", node.name.span, misshapen, { hint: "Correct the declaration." });
    owner.damaged = true;
    return undefined;
  }
  const unsafe = modifiers.get("unsafe");
  return {
    kind: "method",
    owner,
    role: node.role,
    name: node.name.text,
    span: node.name.span,
    parameters: resolveParameters(node.parameters, resolver),
    result: resolveResult(node.result, resolver),
    thrown: node.throws ? resolveThrown(owner, node, resolver) : undefined,
    parametersEnd: node.parametersEnd,
    isImplicit: false,
    isGenerated: false,
    isExtension: false,
    isStatic: modifiers.has("static"),
    isPrivate: modifiers.has("private"),
    isExternal: modifiers.has("external") || (isInterface && owner.multithreaded),
    isVirtual: node.role === "method" && (modifiers.has("virtual") || isInterface),
    isInPlace: modifiers.has("inplace"),
    demandsOverride: modifiers.has("override"),
    unsafePromise: unsafe && (unsafe.message ?? ""),
    overrides: [],
    definition: undefined,
    id: undefined,
  };
}

function resolveThrown(owner: ClassSymbol, node: MethodNode, { world, problems }: Resolver): Type | undefined {
  const { role, name, parameters, modifiers } = node;
  const refuse = (what: string, hint: string): Type => {
    problems.report("bad-modifier", name.span, `${what} can't throw.`, { hint });
    return ERROR;
  };
  if (role === "constructor") return refuse("A constructor", "Make the object in a static method that throws.");
  const CATCH = "Catch its errors inside it.";
  if (role === "destructor") return refuse("A destructor", CATCH);
  const isExternal = owner.node.isInterface ? owner.multithreaded : modifiers.some(({ word }) => word === "external");
  if (name.text === METHODS.threadMain && parameters.length === 0 && isExternal) return refuse(name.text, CATCH);
  if (modifiers.some(({ word }) => word === "inplace")) return refuse("An inplace method", "Trap instead.");
  const symbol = world.libraryClass(LIBRARY.error.name, name.span, problems);
  return symbol && { kind: "pointer", symbol };
}

export function addMethod(owner: ClassSymbol, node: MethodNode, resolver: Resolver): void {
  const method = resolveMethod(owner, node, resolver);
  if (!method) return;
  const siblings = (node.role === "method" ? owner.members.get(method.name) : undefined) ?? [];
  if (!Array.isArray(siblings)) {
    reportDuplicate(method, siblings, resolver);
    owner.damaged = true;
    return;
  }
  const rivals = node.role === "method" ? siblings : owner.methods.filter(({ role }) => role === node.role);
  const twin = rivals.find((rival) => isTwin(rival, method));
  if (twin) {
    if (method.parameters.every(({ type }) => type.kind !== "error")) reportDuplicate(method, twin, resolver);
    return;
  }
  owner.methods.push(method);
  if (node.role === "method") owner.members.set(method.name, [...siblings, method]);
}

/** `T` and `&T` take the same objects, so no call could choose between them. */
export function isTwin(one: MethodSymbol, other: MethodSymbol): boolean {
  return sameParameters(
    one.parameters,
    other.parameters,
    (a, b) => sameType(a.type, b.type) && (a.reference === b.reference || a.type.kind === "object"),
  );
}

function describeMisshapen(
  owner: ClassSymbol,
  node: MethodNode,
  modifiers: Map<ModifierWord, Modifier>,
): string | undefined {
  const className = owner.node.name.text;
  if (node.role === "method" && node.name.text === className) return "A constructor has no result type.";
  if (node.role === "destructor" && node.name.text !== className) return `The destructor is named ~${className}.`;
  if (node.role === "destructor" && node.parameters.length > 0) return "A destructor has no parameters.";
  if (modifiers.has("static") && modifiers.has("virtual")) return "A static method can't be virtual.";
  if (modifiers.has("static") && modifiers.has("external")) return "A static method has no object to lock.";
  const isDirect = !["static", "virtual", "external", "override"].some((word) => modifiers.has(word as ModifierWord));
  if (modifiers.has("inplace") && (!isDirect || owner.node.isInterface || !node.result?.reference))
    return "An inplace method returns a reference, and is not static, virtual or external.";
  const isPlain = node.role === "method" && !modifiers.has("static") && !modifiers.has("private");
  return owner.node.isInterface && !isPlain ? "An interface has only public methods of an object." : undefined;
}

function acceptedModifiers(
  modifiers: readonly Modifier[],
  what: keyof typeof ALLOWED_MODIFIERS,
  { problems }: Resolver,
): Map<ModifierWord, Modifier> {
  const accepted = new Map<ModifierWord, Modifier>();
  for (const modifier of modifiers) {
    if (ALLOWED_MODIFIERS[what].includes(modifier.word)) accepted.set(modifier.word, modifier);
    else problems.report("bad-modifier", modifier.span, `A ${what} can't be ${modifier.word}.`);
  }
  return accepted;
}

export function reportDuplicate(
  member: FieldSymbol | MethodSymbol,
  earlier: FieldSymbol | MethodSymbol | undefined,
  { problems }: Resolver,
): void {
  const isOverload = member.kind === "method" && earlier?.kind === "method";
  const what = isOverload ? describeMethod(member) : `${member.owner.name}::${member.name}`;
  const notes = earlier ? [{ span: earlier.span, message: "The first declaration is here." }] : [];
  problems.report("duplicate", member.span, `${what} is declared twice.`, { notes });
}
