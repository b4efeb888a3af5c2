/** The methods that a value class gets, and the rules for values in declarations. bodies/values/generated.ts has their bodies. */
import { Problems } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { ALIASES, METHODS } from "../model/known-names.ts";
import {
  type ClassSymbol,
  constructorsOf,
  implicitMethod,
  isByValue,
  type MethodSymbol,
  methodsNamed,
  sameParameters,
  type Variable,
} from "../model/symbols.ts";
import { BOOL, describeType, ERROR, INT, objectType, sameType, type Type, VOID } from "../model/types.ts";
import { copyMethodOf, findLack } from "../model/value-types.ts";
import type { World } from "./world.ts";

export function addGeneratedMethods(owner: ClassSymbol, world: World): void {
  const { span } = owner;
  const other: Variable = { name: "other", span, type: objectType(owner), reference: true };
  const isDeclared = (rivals: readonly MethodSymbol[], parameters: readonly Variable[]): boolean =>
    rivals.some((rival) => sameParameters(rival.parameters, parameters, (a, b) => sameType(a.type, b.type)));
  const generated = (role: MethodSymbol["role"], parameters: readonly Variable[]): MethodSymbol => ({
    ...implicitMethod(owner, role),
    parameters,
    isImplicit: false,
    isGenerated: true,
  });

  const fields = owner.fields.filter(({ isStatic }) => !isStatic);
  const fieldwise = fields.map(({ name, type }) => ({ name, span, type, reference: false }));
  const takesFields = fields.length > 0 && !owner.variant && fields.every(({ type }) => type.kind !== "array");
  const needsNoArguments = ({ parameters }: MethodSymbol): boolean => parameters.every((one) => one.defaultValue);
  const withDefaults = constructorsOf(owner).find(needsNoArguments);
  if (!withDefaults) owner.methods.push(implicitMethod(owner, "constructor"));
  else if (!isDeclared(constructorsOf(owner), []))
    owner.methods.push({ ...generated("constructor", []), isPrivate: withDefaults.isPrivate });
  for (const parameters of takesFields ? [fieldwise, [other]] : [[other]])
    if (!isDeclared(constructorsOf(owner), parameters)) owner.methods.push(generated("constructor", parameters));

  const add = (name: string, parameters: readonly Variable[], type: Type): boolean => {
    const siblings = owner.members.get(name) ?? [];
    if (!Array.isArray(siblings) || isDeclared(siblings, parameters)) return false;
    const result = { type, reference: false };
    const method = { ...generated("method", parameters), name, result, isPrivate: name === METHODS.moveFrom };
    owner.methods.push(method);
    owner.members.set(name, [...siblings, method]);
    return true;
  };
  // A class that copies itself in a way of its own is never moved.
  if (add(METHODS.assign, [other], VOID)) add(METHODS.moveFrom, [other], VOID);
  add(METHODS.equals, [other], BOOL);
  add(METHODS.hashCode, [], INT);
  const string = world.libraryClass(ALIASES.string, span, new Problems());
  if (string) add(METHODS.toString, [], objectType(string));
}

/** What can be checked only when the classes that a declaration names are resolved too. */
export function checkValueRules(batch: readonly ClassSymbol[], problems: Problems): void {
  for (const symbol of batch) if (symbol.node.isValue) checkValueClass(symbol, problems);
  for (const { methods } of batch) for (const method of methods) checkPassingByValue(method, problems);
  const lacking = batch.flatMap(({ methods }) => methods.filter(lacksInFields));
  for (const method of lacking) remove(method);
}

export function checkPassingByValue(method: MethodSymbol, problems: Problems): void {
  if (method.isGenerated || !(isByValue(method.result) || method.parameters.some(isByValue))) return;
  const result = { ...method.result, span: method.span };
  for (const passed of [...method.parameters, result].filter(isByValue)) {
    const name = describeType(passed.type);
    const otherwise = passed === result ? `return a pointer (${name}*)` : `take a reference (&${name})`;
    if (requireCopyable(passed.type, passed.span, otherwise, problems)) continue;
    // With the type unknown, its calls are not reported as well.
    Object.assign(passed === result ? method.result : passed, { type: ERROR });
  }
}

/** Reports a type whose objects can't be copied. `otherwise` says how to do without a copy. */
export function requireCopyable(type: Type, span: Span, otherwise: string, problems: Problems): boolean {
  const lacking = findLack(type, "copy");
  if (!lacking) return true;
  const { name } = lacking;
  const whole = describeType(type);
  const cause = lacking.multithreaded
    ? "is multithreaded"
    : copyMethodOf(lacking)
      ? "has no public constructor without parameters"
      : `has no public 'void ${METHODS.assign}(&${name})' of its own`;
  const message = `${whole} can't be copied, since ${name === whole ? "it" : name} ${cause}.`;
  const canBeValue =
    !lacking.node.isValue && !lacking.multithreaded && !lacking.base && lacking.span.file.owner === "project";
  const hint = canBeValue
    ? `Declare it as 'class ${name} value', or ${otherwise}.`
    : `To do without a copy, ${otherwise}.`;
  problems.report("by-value", span, message, { hint });
  return false;
}

function checkValueClass(symbol: ClassSymbol, problems: Problems): void {
  const { node, name } = symbol;
  const refuse = (span: Span, what: string): void => {
    problems.report(
      "bad-value-class",
      span,
      `The ${symbol.variant ? "variant" : "value class"} ${name} can't ${what}.`,
      {
        hint: symbol.variant && "Remove that.",
      },
    );
    symbol.damaged = true;
  };
  if (node.multithreaded) refuse(symbol.span, "be multithreaded");
  else if (node.base) refuse(node.base.span, "have a base");
  else if (node.interfaces[0]) refuse(node.interfaces[0].span, "implement an interface");
  for (const method of symbol.methods) {
    if (method.role === "destructor" && !method.isImplicit) refuse(method.span, "have a destructor");
    else if (method.isVirtual && method.overrides.length === 0) refuse(method.span, "have a virtual method");
  }
  for (const item of symbol.layout) {
    if (item.kind === "inline") refuse(item.span, "have inline C++ among its fields");
    else if (!requireCopyable(item.type, item.span, "hold it through a pointer", problems)) item.type = ERROR;
  }
}

function lacksInFields({ isGenerated, name, owner, role }: MethodSymbol): boolean {
  const isOptional = name === METHODS.equals || name === METHODS.hashCode || name === METHODS.toString;
  return isGenerated && role === "method" && isOptional && findLack(objectType(owner), name) !== undefined;
}

function remove(method: MethodSymbol): void {
  const { owner, name } = method;
  const siblings = methodsNamed(owner, name).filter((one) => one !== method);
  owner.methods = owner.methods.filter((one) => one !== method);
  if (siblings.length > 0) owner.members.set(name, siblings);
  else owner.members.delete(name);
}
