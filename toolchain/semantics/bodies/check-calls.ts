import type { Span } from "../../diagnostics/source.ts";
import type * as tree from "../../syntax/tree.ts";
import { LIBRARY_SCOPE } from "../../syntax/tree.ts";
import { METHODS } from "../model/known-names.ts";
import {
  type Alternative,
  type ClassSymbol,
  constructorsOf,
  defaultConstructorOf,
  describeMethod,
  enumNameOf,
  type FieldSymbol,
  isByValue,
  isSubclass,
  type MethodSymbol,
  methodsNamed,
} from "../model/symbols.ts";
import type { Expr, Invocation } from "../model/typed.ts";
import { classIn, embeddedClass, type Type } from "../model/types.ts";
import { checkAccess } from "./access.ts";
import { requireHandler } from "./check-errors.ts";
import { checkExpression, checkGiven } from "./check-expressions.ts";
import {
  checkSelf,
  isDamaged,
  isSelfNode,
  lookUpMember,
  lookUpMemberOf,
  objectOf,
  unknownName,
} from "./check-names.ts";
import { soleMethodOf } from "./closures/check-closure.ts";
import { resolveOverload, viableAmong } from "./overloads.ts";
import { failed, type Given, hasFailed, type Scope } from "./scope.ts";
import { checkConsoleCall } from "./text/console.ts";
import { isLiteral, stringType } from "./text/strings.ts";
import { enumName } from "./text/to-text.ts";
import { detachedFromContainer, explicitTemporary, toValue } from "./values/copies.ts";
import { checkExpectedObject } from "./values/expectations.ts";
import { alternativeValue, findAlternative } from "./variants/alternatives.ts";

interface Callee {
  readonly member: FieldSymbol | MethodSymbol[] | undefined;
  readonly name: tree.Name;
  /** Undefined for the caller's own object. */
  readonly receiver?: Expr;
  /** The class in `Class::method(…)`, which is never a virtual call. */
  readonly qualifier?: ClassSymbol;
}

/** `Point(1, 2)` makes a temporary, and `e.name()` needs no class. */
type Called = Callee | { readonly made: ClassSymbol | Alternative } | { readonly enumValue: Expr };

export function checkCall(node: tree.Call, scope: Scope): Expr {
  const callee = findCallee(node.callee, node.arguments.length, scope);
  const given = node.arguments.map((argument) => checkGiven(argument, scope));
  if (callee && "made" in callee) {
    const { made } = callee;
    return made.kind === "class"
      ? explicitTemporary(made, given, node.span, scope)
      : alternativeValue(made, given, node.span, scope);
  }
  if (callee && "enumValue" in callee) return enumName(callee.enumValue, node.span, scope);
  if (!callee?.member) return failed(node.span);
  const { member, name, qualifier } = callee;
  if (!Array.isArray(member)) {
    return scope.fail("bad-call", name.span, `${name.text} is a field, not a method.`, {
      hint: hintOnCalling(name.text, member.type) ?? "Remove the parentheses.",
    });
  }
  const written =
    checkConsoleCall(member, given, name.span, scope) ?? checkExpectedObject(member, given, name.span, scope);
  if (written) return written;
  const invocation = resolveOverload(member, given, name.span, scope);
  if (!invocation) return failed(node.span);
  const { method } = invocation;
  scope.observe(name.span, method);
  if (qualifier && !method.isStatic && !(scope.owner && isSubclass(scope.owner, qualifier))) {
    return scope.fail("no-object", name.span, `${describeMethod(method)} is not static.`, {
      hint: `Declare 'var ${qualifier.name} x;' and call x.${method.name}(…).`,
    });
  }
  if (qualifier?.node.isInterface)
    return scope.fail("bad-call", name.span, "An interface's method has no body to call.");
  const receiver = callee.receiver ?? (method.isStatic ? undefined : checkSelf(name.span, scope));
  if ((receiver && hasFailed(receiver)) || !checkAccess(method, receiver, name.span, scope)) return failed(node.span);
  return makeCall(invocation, receiver, scope, qualifier !== undefined);
}

/** For `step(1)`, where `step` holds a closure. */
function hintOnCalling(name: string, type: Type | undefined): string | undefined {
  const method = type && soleMethodOf(type);
  return method && `Call its method: ${name}.${method.name}(…).`;
}

/** The call that an operator, a loop or a list makes. It is checked as if it were written out. */
export function callAsWritten(receiver: Expr, name: string, given: readonly Given[], span: Span, scope: Scope): Expr {
  const invocation = resolveOverload(scope.findMethods(receiver.type, name, given.length), given, span, scope);
  const isAllowed = invocation && checkAccess(invocation.method, receiver, span, scope);
  return isAllowed ? makeCall(invocation, receiver, scope) : failed(span);
}

/** A call of one of the library's methods that known-names.ts lists, which may be private. */
export function callLibrary(
  on: Expr | ClassSymbol | undefined,
  name: string,
  given: readonly Expr[],
  span: Span,
  scope: Scope,
): Expr {
  const receiver = on?.kind === "class" ? undefined : on;
  const owner = on?.kind === "class" ? on : receiver && classIn(receiver.type);
  if (!owner || given.some(hasFailed)) return failed(span);
  const invocation = resolveOverload(methodsNamed(owner, name), given, span, scope);
  return invocation ? makeCall(invocation, receiver, scope) : failed(span);
}

export function makeCall(invocation: Invocation, receiver: Expr | undefined, scope: Scope, isQualified = false): Expr {
  const { method, span } = invocation;
  const { type } = method.result;
  if (method.thrown) requireHandler(method, span, scope);
  const resultClass = isByValue(method.result) ? embeddedClass(type) : undefined;
  const resultConstructor = resultClass && defaultConstructorOf(resultClass);
  if (resultClass && !(resultConstructor && checkAccess(resultConstructor, undefined, span, scope)))
    return failed(span);
  if (resultClass) scope.world.found?.add(resultClass);
  return {
    kind: "call",
    type,
    ...invocation,
    arguments: invocation.arguments.map((argument) => detachedFromContainer(argument, method, scope)),
    receiver,
    isVirtual: method.isVirtual && !isQualified,
    resultConstruction: resultConstructor && { method: resultConstructor, arguments: [], span },
  };
}

export function checkConstruction(
  symbol: ClassSymbol,
  given: readonly Given[],
  span: Span,
  scope: Scope,
): Invocation | undefined {
  const constructors = constructorsOf(symbol);
  if (given.length === 0 && !isDamaged(symbol) && viableAmong(constructors, [], scope).length === 0) {
    scope.fail("bad-call", span, `${symbol.name} has no constructor without parameters.`, {
      hint: `Pass the arguments of ${constructors.map(describeMethod).join(" or ")}. A base or field gets them in an initialiser list.`,
    });
    return undefined;
  }
  const invocation = resolveOverload(constructors, given, span, scope);
  return invocation && checkAccess(invocation.method, undefined, span, scope) ? invocation : undefined;
}

/** The constructor that runs for each object in a `type` that is given no arguments. */
export function defaultConstruction(type: Type, span: Span, scope: Scope): Invocation | undefined {
  const symbol = embeddedClass(type);
  const construction = symbol && checkConstruction(symbol, [], span, scope);
  return type.kind === "object" ? construction : withoutArguments(construction, scope);
}

/** The elements of an array are constructed without arguments, even default ones. */
export function withoutArguments(construction: Invocation | undefined, scope: Scope): Invocation | undefined {
  if (!construction || construction.arguments.length === 0) return construction;
  const { name } = construction.method.owner;
  scope.fail("bad-call", construction.span, `The elements of an array need a constructor without parameters.`, {
    hint: `Declare ${name}() beside the one with default values.`,
  });
  return undefined;
}

function findCallee(node: tree.Expression, argumentCount: number, scope: Scope): Called | undefined {
  if (node.kind === "name") return findOwnMethod(node.name, argumentCount, scope);
  if (node.kind === "member") {
    const { name } = node;
    if (isSelfNode(node.object) && scope.owner)
      return { name, member: lookUpMember(scope.owner, name, scope, argumentCount) };
    const written = objectOf(checkExpression(node.object, scope));
    const receiver = isLiteral(written) ? toValue(written, stringType(written.span, scope), scope) : written;
    if (receiver.type.kind === "enum" && name.text === METHODS.enumName && argumentCount === 0) {
      scope.observe(name.span, enumNameOf(receiver.type.symbol));
      return { enumValue: receiver };
    }
    return { name, receiver, member: lookUpMemberOf(receiver, name, scope, argumentCount) };
  }
  if (node.kind !== "scoped") return undefined;
  const isLibraryClass = node.scope.text === LIBRARY_SCOPE && !scope.world.globals.symbols.has(LIBRARY_SCOPE);
  const className = isLibraryClass ? { text: `${LIBRARY_SCOPE}::${node.name.text}`, span: node.span } : node.scope;
  const qualifier = scope.world.findType(className, scope.problems);
  if (qualifier?.kind === "class" && isLibraryClass) {
    scope.observe(node.span, qualifier);
    return { made: qualifier };
  }
  const alternative = qualifier?.kind === "class" ? findAlternative(qualifier, node.name, scope) : undefined;
  if (alternative) return { made: alternative };
  if (qualifier?.kind === "class")
    return { name: node.name, qualifier, member: lookUpMember(qualifier, node.name, scope, argumentCount) };
  if (!qualifier) return undefined;
  const hint = `To visit its members, write 'for(var e : ${qualifier.name})'.`;
  scope.fail("bad-call", node.span, `${qualifier.name} is an enum, so it has no methods.`, { hint });
  return undefined;
}

function findOwnMethod(name: tree.Name, argumentCount: number, scope: Scope): Called | undefined {
  const { world, owner } = scope;
  const member = owner && scope.findMember(owner, name.text, argumentCount);
  const type = member || scope.find(name.text) ? undefined : world.tryType(name, scope.problems);
  scope.observe(name.span, member ?? (type === "failed" ? undefined : type));
  if (member) return { name, member };
  if (type === "failed") return undefined;
  if (type?.kind === "class") return { made: type };
  if (type || world.findScalar(name)) {
    const hint = `To convert a value, write cast(${name.text}, value).`;
    scope.fail("bad-call", name.span, `${name.text} is not a class.`, { hint });
  } else if (world.globals.symbols.has(name.text) || scope.find(name.text))
    scope.fail("bad-call", name.span, `${name.text} is not a method.`, {
      hint: hintOnCalling(name.text, scope.find(name.text)?.type),
    });
  else unknownName(name, scope);
  return undefined;
}
