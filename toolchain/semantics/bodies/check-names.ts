import { Problems } from "../../diagnostics/diagnostic.ts";
import { type Advice, replaceWith } from "../../diagnostics/fix.ts";
import { type Span, textOf } from "../../diagnostics/source.ts";
import { adviseSpelling } from "../../diagnostics/suggest.ts";
import type * as tree from "../../syntax/tree.ts";
import { LIBRARY_SCOPE } from "../../syntax/tree.ts";
import { valueOfConstant } from "../declarations/constants.ts";
import { adviceForMember, adviceForMemberOfType, adviceForName } from "../declarations/foreign-idioms.ts";
import { warnIfInternal } from "../declarations/internal-names.ts";
import {
  type ClassSymbol,
  type FieldSymbol,
  type GlobalSymbol,
  isLibrary,
  isSubclass,
  lineage,
  type MethodSymbol,
  type Variable,
} from "../model/symbols.ts";
import type { Expr } from "../model/typed.ts";
import { describeType, INT, isAggregate, type Type } from "../model/types.ts";
import { checkAccess } from "./access.ts";
import { checkExpression } from "./check-expressions.ts";
import { read } from "./desugaring.ts";
import { failed, hasFailed, type Scope } from "./scope.ts";
import { constantLength } from "./values/constant-arrays.ts";
import { readOnly } from "./values/elements.ts";
import {
  adviceForBareAlternative,
  adviceForVariantMember,
  alternativeValue,
  findAlternative,
} from "./variants/alternatives.ts";

type Member = FieldSymbol | MethodSymbol[];

/** The receiver of the method being checked, as an object. */
export function checkSelf(span: Span, scope: Scope, member?: FieldSymbol): Expr {
  const { method, constructing } = scope;
  if (!method || method.isStatic) {
    const hint = "Pass the object as a parameter, or remove 'static' from the method.";
    return scope.fail("no-object", span, `A static method has no object${member ? `, so no ${member.name}` : ""}.`, {
      hint,
    });
  }
  if (scope.captures) return scope.captures.self(span);
  if (constructing) {
    if (!member) return scope.fail("bad-initialiser", span, "An initialiser list can't use the object itself.");
    const isBuilt = member.owner === method.owner ? !constructing.unbuilt.has(member) : constructing.baseIsBuilt;
    if (!isBuilt) {
      const hint = "The base is constructed first, then the fields in the order of their declaration.";
      return scope.fail("bad-initialiser", span, `${member.name} is not constructed yet.`, { hint });
    }
  }
  return { kind: "self", type: { kind: "object", symbol: method.owner }, span };
}

/** `this`, for the object that `checkSelf` has given. */
export function pointerToSelf(object: Expr): Expr {
  const { type, span } = object;
  return type.kind === "object"
    ? { kind: "this", span, type: { kind: "pointer", symbol: type.symbol }, object }
    : failed(span);
}

/** The object that `expr.member` looks into: the expression itself, or what it points to. */
export function objectOf(expr: Expr): Expr {
  if (expr.type.kind !== "pointer") return expr;
  const type = { kind: "object", symbol: expr.type.symbol } as const;
  return expr.kind === "this" ? expr.object : { kind: "dereference", type, span: expr.span, operand: expr };
}

export function isSelfNode(node: tree.Expression): boolean {
  return node.kind === "this" || node.kind === "thisref";
}

export function checkName(name: tree.Name, scope: Scope, wanted?: Type): Expr {
  const { text, span } = name;
  const variable = scope.find(text);
  const member = variable ? undefined : findOwnMember(text, scope);
  const globalName = scope.world.globals.nameAt(name);
  const global = variable || member ? undefined : scope.world.globals.symbols.get(globalName);
  scope.observe(span, variable ?? member ?? global);
  if (variable) return variableNamed(text, span, scope) as Expr;
  if (member) return memberValue(member, undefined, span, scope);
  if (global?.kind === "enumValue" && global.isShared && globalName === text) return ambiguousName(name, wanted, scope);
  const aliased = global ? undefined : scope.world.tryType(name, new Problems());
  if (aliased && aliased !== "failed") return globalValue(aliased, span, scope);
  if (global) warnIfInternal(global, span, scope.world, scope.problems);
  return global ? globalValue(global, span, scope) : unknownName(name, scope);
}

/** The library gains methods, so one that a class inherits from it does not hide the project's constant of that name. */
function findOwnMember(name: string, scope: Scope): Member | undefined {
  const member = scope.owner && scope.findMember(scope.owner, name);
  const yields = Array.isArray(member) && member.every(isLibrary) && scope.world.globals.symbols.has(name);
  return yields ? undefined : member;
}

/** Where the value is stored in one of the enums, that one is meant. */
function ambiguousName({ text, span }: tree.Name, wanted: Type | undefined, scope: Scope): Expr {
  const owners = [...scope.world.globals.symbols.values()].filter(
    (symbol) => symbol.kind === "enum" && symbol.values.some(({ name }) => name === text),
  );
  const meant = owners.find((owner) => wanted?.kind === "enum" && wanted.symbol === owner);
  const choices = (meant ? [meant] : owners).map(({ name }) => `${name}::${text}`);
  const advice = { hint: `Write ${choices.join(" or ")}.`, fix: meant && replaceWith(span, `${meant.name}::${text}`) };
  return scope.fail("ambiguous-name", span, `${text} is a member of more than one enum.`, advice);
}

/** Undefined if no variable has that name. One from around a closure is captured. */
export function variableNamed(name: string, span: Span, scope: Scope): Expr | undefined {
  const variable = scope.findOwn(name);
  if (!variable) return scope.captures?.variable(name, span);
  if (variable !== scope.declaring) return variableValue(variable, span);
  const hint = "Give it a value that is known before this line.";
  return scope.fail("unknown-name", span, `${name} is used in its own initialiser.`, { hint });
}

/** A reference to a local number or pointer is only another spelling of it, so no later pass has an alias to think of. */
export function variableValue(variable: Variable, span: Span): Expr {
  const { refersTo, constantValue, type } = variable;
  if (constantValue?.kind === "constant") return { ...constantValue, span };
  if (constantValue) return { kind: "convert", type, span, operand: read(variable, span) };
  return read(refersTo?.kind === "variable" && !isAggregate(type) ? refersTo.variable : variable, span);
}

/** `std::LOG_INFO` is the library's, whatever the project declares. */
function libraryValueNamed(node: tree.Scoped, scope: Scope): GlobalSymbol | undefined {
  const { globals } = scope.world;
  if (node.scope.text !== LIBRARY_SCOPE || globals.symbols.has(LIBRARY_SCOPE)) return undefined;
  const symbol = globals.symbols.get(globals.libraryName(node.name.text));
  if (!symbol || !isLibrary(symbol) || (symbol.kind !== "constant" && symbol.kind !== "enumValue")) return undefined;
  scope.observe(node.name.span, symbol);
  warnIfInternal(symbol, node.span, scope.world, scope.problems);
  return symbol;
}

export function checkScoped(node: tree.Scoped, scope: Scope): Expr {
  const ofLibrary = libraryValueNamed(node, scope);
  if (ofLibrary) return globalValue(ofLibrary, node.span, scope);
  const owner = scope.world.findType(node.scope, scope.problems);
  if (!owner || node.name.text === "") return failed(node.span);
  if (owner.kind === "enum") {
    const value = owner.values.find(({ name }) => name === node.name.text);
    scope.observe(node.name.span, value, { kind: "enum", symbol: owner });
    if (value) return globalValue(value, node.span, scope);
    const { text, span } = node.name;
    const names = owner.values.map(({ name }) => name);
    const advice = adviseSpelling(span, text, names) ?? { hint: "Use one of the enum's values." };
    return scope.fail("unknown-member", span, `${owner.name} has no value ${text}.`, advice);
  }
  const alternative = scope.world.isResolving ? undefined : findAlternative(owner, node.name, scope);
  if (alternative) return alternativeValue(alternative, [], node.span, scope);
  if (!scope.owner) return scope.fail("not-constant", node.span, "A member of a class is not a constant.");
  const member = lookUpMember(owner, node.name, scope);
  if (!member) return failed(node.span);
  const needsObject = !Array.isArray(member) && !member.isStatic && !isSubclass(scope.owner, owner);
  if (needsObject)
    return scope.fail("no-object", node.span, `${member.name} is a field of each ${owner.name}, not a static one.`);
  return memberValue(member, undefined, node.span, scope);
}

export function checkMemberAccess(node: tree.MemberAccess, scope: Scope): Expr {
  if (isSelfNode(node.object) && scope.owner) {
    const member = lookUpMember(scope.owner, node.name, scope);
    return member ? memberValue(member, undefined, node.span, scope) : failed(node.span);
  }
  const object = objectOf(checkExpression(node.object, scope));
  if ("element" in object.type && node.name.text === "sz")
    return (
      constantLength(object, node.span) ?? { kind: "length", type: INT, span: node.span, operand: readOnly(object) }
    );
  const member = lookUpMemberOf(object, node.name, scope);
  return member ? memberValue(member, object, node.span, scope) : failed(node.span);
}

export function lookUpMemberOf(
  object: Expr,
  name: tree.Name,
  scope: Scope,
  argumentCount?: number,
): Member | undefined {
  if (object.type.kind === "object") return lookUpMember(object.type.symbol, name, scope, argumentCount);
  scope.observe(name.span, undefined, object.type);
  if (hasFailed(object) || name.text === "") return undefined;
  scope.fail(
    "unknown-member",
    name.span,
    `${describeType(object.type)} has no member ${name.text}.`,
    adviceForMemberOfType(name, object.type),
  );
  return undefined;
}

export function lookUpMember(
  owner: ClassSymbol,
  name: tree.Name,
  scope: Scope,
  argumentCount?: number,
): Member | undefined {
  const member = scope.findMember(owner, name.text, argumentCount);
  scope.observe(name.span, member, { kind: "object", symbol: owner });
  if (member || name.text === "" || isDamaged(owner)) return member;
  const general = isLibrary(owner) ? { hint: "docs/reference/ lists the library's members." } : undefined;
  const advice =
    adviceForVariantMember(name, owner) ??
    adviceForMember(name, owner) ??
    adviseSpelling(name.span, name.text, memberNames(owner)) ??
    general;
  scope.fail("unknown-member", name.span, `${owner.name} has no member ${name.text}.`, advice);
  return undefined;
}

export function unknownName(name: tree.Name, scope: Scope): Expr {
  const { text, span } = name;
  const { world, owner } = scope;
  if (scope.damaged || world.globals.lostDeclarations || (owner && isDamaged(owner))) return failed(span);
  const globalNames = world.globals.offered().map(({ name }) => name);
  const visible = [...scope.variableNames(), ...(owner ? memberNames(owner) : []), ...globalNames];
  const general = scope.method
    ? undefined
    : { hint: "Only literals and constants can stand here, no fields or parameters." };
  const advice =
    adviceForBareAlternative(name, world) ??
    adviceForName(name) ??
    world.whyLeftOut(text) ??
    adviseSpelling(span, text, visible) ??
    general;
  return scope.fail("unknown-name", span, `Nothing here is named ${text}.`, advice);
}

export function isDamaged(owner: ClassSymbol): boolean {
  return lineage(owner).some((symbol) => symbol.damaged);
}

function memberNames(owner: ClassSymbol): string[] {
  const alternatives = owner.variant?.alternatives.map(({ name }) => name) ?? [];
  return lineage(owner).flatMap((symbol) => [...symbol.members.keys(), ...symbol.extensions.keys(), ...alternatives]);
}

/** Without an object, the member is the receiver's. */
function memberValue(member: Member, object: Expr | undefined, span: Span, scope: Scope): Expr {
  if (Array.isArray(member)) {
    const name = member[0]?.name;
    const fix = replaceWith(span, `${textOf(span)}()`);
    return scope.fail("not-a-value", span, `${name} is a method.`, {
      hint: `Call it: ${name}(…). To pass it on, call it in a closure.`,
      fix,
    });
  }
  if (!member.isStatic) {
    const holder = object ?? checkSelf(span, scope, member);
    if (hasFailed(holder) || !checkAccess(member, holder, span, scope)) return failed(span);
    return { kind: "field", type: member.type, span, object: holder, field: member };
  }
  if (object && object.kind !== "self") {
    const qualified = `${member.owner.name}::${member.name}`;
    const advice = { hint: `Write ${qualified}.`, fix: replaceWith(span, qualified) };
    return scope.fail("not-a-value", span, `${member.name} is a static field, so it belongs to no object.`, advice);
  }
  return checkAccess(member, undefined, span, scope)
    ? { kind: "staticField", type: member.type, span, field: member }
    : failed(span);
}

function globalValue(symbol: GlobalSymbol, span: Span, scope: Scope): Expr {
  switch (symbol.kind) {
    case "constant":
      return valueOfConstant(symbol, span, scope.world) ?? failed(span);
    case "enumValue":
      return { kind: "constant", type: { kind: "enum", symbol: symbol.owner }, span, value: symbol.value, symbol };
    case "class":
    case "enum":
      return scope.fail("not-a-value", span, `${symbol.name} is a type, not a value.`, adviceForTypeAsValue(span));
  }
}

function adviceForTypeAsValue(span: Span): Advice {
  const name = textOf(span);
  const next = { ...span, start: span.end, end: span.end + 1 };
  return textOf(next) === "."
    ? { hint: `A type's members are named with '::', as in ${name}::member.`, fix: replaceWith(next, "::") }
    : { hint: `Declare a variable with 'var ${name} x;', or name a static member as ${name}::member.` };
}
