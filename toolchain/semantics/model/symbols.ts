import { type Span, writtenAt } from "../../diagnostics/source.ts";
import type { ClassNode, ConstantNode, DefinitionNode, Expression, InlineCpp, Signature } from "../../syntax/tree.ts";
import { METHODS } from "./known-names.ts";
import type { Body, Expr } from "./typed.ts";
import { describeType, isNumber, sameType, type Type, typeSpelling, VOID } from "./types.ts";

interface Named {
  readonly name: string;
  /** The name in its declaration. */
  readonly span: Span;
}

export type GlobalSymbol = ClassSymbol | EnumSymbol | EnumValueSymbol | ConstantSymbol;
export type TypeSymbol = ClassSymbol | EnumSymbol;

/** Empty until the class is first named; `World.resolveQueued` fills it in. */
export interface ClassSymbol extends Named {
  readonly kind: "class";
  readonly node: ClassNode;
  multithreaded: boolean;
  base: ClassSymbol | undefined;
  interfaces: ClassSymbol[];
  fields: FieldSymbol[];
  /** Fields and blocks of inline C++, in declaration order. */
  layout: (FieldSymbol | InlineCpp)[];
  /** With the constructors and the destructor, declared or implicit. */
  methods: MethodSymbol[];
  /** The fields and ordinary methods that this class itself declares. */
  members: Map<string, FieldSymbol | MethodSymbol[]>;
  /** The methods that the project has added with `extend`. They are among `methods` too. */
  readonly extensions: Map<string, MethodSymbol[]>;
  /** For a class that is made from a template: its name, and the arguments for its parameters of the kind `type`. */
  instanceOf: { readonly template: string; readonly types: readonly Type[] } | undefined;
  /** An error may have hidden a member, so a missing one is not reported. */
  damaged: boolean;
  variant?: Variant;
  /** Of the class that is made for a closure: whether it shares its surroundings, or has copies of them. */
  readonly closure?: "sharing" | "copying";
  /** Of such a class: the method in whose text the closure stands. */
  readonly enclosingMethod?: MethodSymbol;
}

/** The fields of all alternatives are fields of the variant's class, but only those of the one that `tag` names exist. */
export interface Variant {
  readonly tag: FieldSymbol;
  readonly alternatives: Alternative[];
}

export interface Alternative extends Named {
  readonly kind: "alternative";
  readonly owner: ClassSymbol;
  /** Its position, which is the tag's value. */
  readonly index: number;
  readonly fields: FieldSymbol[];
}

export interface EnumSymbol extends Named {
  readonly kind: "enum";
  readonly values: EnumValueSymbol[];
}

export interface EnumValueSymbol extends Named {
  readonly kind: "enumValue";
  readonly owner: EnumSymbol;
  readonly value: bigint;
  /** Another enum has a member of this name. */
  isShared: boolean;
}

/** What `name` means in `e.name()`. Nothing declares it, so its span is the enum's. */
export interface EnumNameSymbol extends Named {
  readonly kind: "enumName";
  readonly owner: EnumSymbol;
}

export function enumNameOf(owner: EnumSymbol): EnumNameSymbol {
  return { kind: "enumName", name: METHODS.enumName, span: owner.span, owner };
}

export interface ConstantSymbol extends Named {
  readonly kind: "constant";
  readonly node: ConstantNode;
  /** A number, or the temporary that each use of a string or an array gets. */
  value: Expr | "pending" | "evaluating" | "failed";
}

export interface FieldSymbol extends Named {
  readonly kind: "field";
  readonly owner: ClassSymbol;
  type: Type;
  readonly isStatic: boolean;
  readonly isPrivate: boolean;
  readonly initialValue: Expression | undefined;
  readonly isWeak?: boolean;
  /** Of a closure: it is another name for a place in its surroundings. */
  readonly isReference?: boolean;
  /** Of a closure: the name of the variable that it stands for, or `this`. */
  readonly captured?: string;
  /** Of a variant. */
  readonly alternative?: Alternative;
  /** Of a variant: `type` is a heap array, whose one element is the declared object. See declarations/variants.ts. */
  isBoxed?: boolean;
}

/** Gives a variant or a closure one of its fields, which no program can name. */
export function addHiddenField(
  owner: ClassSymbol,
  own: Pick<FieldSymbol, "name" | "span" | "type" | "isReference" | "captured" | "alternative">,
): FieldSymbol {
  const field: FieldSymbol = {
    kind: "field",
    owner,
    isStatic: false,
    isPrivate: true,
    initialValue: undefined,
    ...own,
  };
  owner.fields.push(field);
  owner.layout.push(field);
  return field;
}

/** The type with which a field is declared. */
export function declaredTypeOf({ type, isBoxed }: FieldSymbol): Type {
  return isBoxed && type.kind === "heap" ? type.element : type;
}

/** A type as it is passed or returned. An array is shared with or without `&`, so it never counts as a reference. */
export interface Passing {
  readonly type: Type;
  readonly reference: boolean;
}

/** A local or a parameter. */
export interface Variable extends Named, Passing {
  /** Of a parameter. */
  readonly defaultValue?: Expression | undefined;
  /** Of a local reference: the place that it names. */
  readonly refersTo?: Expr;
  /** Of a local that is declared `const`. */
  readonly constantValue?: Expr;
  /** The checker has made it up, as it does with the counter of `for(var x : xs)`. */
  readonly isHidden?: boolean;
  /** A `case` gives it a variant's field, often without a copy. Moving from it would need one. */
  readonly isPatternName?: boolean;
  /** In a closure: the object of the method around it, whose state it may reach as that method does. */
  readonly isOwnObject?: boolean;
  /** In a closure: a copy of a local of the method around it. */
  readonly isCapturedCopy?: boolean;
}

export interface MethodSymbol extends Named {
  readonly kind: "method";
  readonly owner: ClassSymbol;
  readonly role: Signature["role"];
  readonly parameters: readonly Variable[];
  readonly result: Passing;
  /** For a method that is marked `throws`: a pointer to the library's Error. */
  readonly thrown: Type | undefined;
  /** Where `throws` could be added to its declaration. */
  readonly parametersEnd?: Span;
  readonly isStatic: boolean;
  readonly isPrivate: boolean;
  readonly isExternal: boolean;
  /** The constructor or destructor of a class that declares none. */
  readonly isImplicit: boolean;
  /** One that a value class gets without declaring it. Its body is made only if something calls it. */
  readonly isGenerated: boolean;
  /** It returns an element where it lies, and its body takes the place of each call. */
  readonly isInPlace: boolean;
  /** The project has added it with `extend`. */
  readonly isExtension: boolean;
  /** It is marked `override`. */
  readonly demandsOverride: boolean;
  /** The promise that callers must keep; empty for a bare `unsafe`. */
  readonly unsafePromise: string | undefined;
  /** Declared so, or overriding. */
  isVirtual: boolean;
  overrides: MethodSymbol[];
  definition: DefinitionNode | undefined;
  /** `methodId` spells it at its first call. */
  id: string | undefined;
  /** Of a closure's class. It was checked with the body in which the closure stands. */
  closureBody?: Body;
  /** Of a variant's constructor: the alternative that it makes. No call chooses it by its arguments. */
  readonly alternative?: Alternative;
}

export function isLibrary(symbol: { readonly span: Span }): boolean {
  return symbol.span.file.owner === "library";
}

export function isLibraryClass(symbol: ClassSymbol | undefined, name: string): boolean {
  return symbol !== undefined && isLibrary(symbol) && symbol.node.name.text === name;
}

/** Declared in one of the library's internal/ folders. For an instance, the template that wrote the name decides. */
export function isInternal(symbol: { readonly span: Span }): boolean {
  if (!isLibrary(symbol)) return false;
  const { file } = symbol.span.file.expansion ? writtenAt(symbol.span) : symbol.span;
  return file.library?.section === "internal";
}

/** The class and its bases, nearest first. */
export function lineage(symbol: ClassSymbol): ClassSymbol[] {
  const chain: ClassSymbol[] = [];
  for (let next: ClassSymbol | undefined = symbol; next; next = next.base) chain.push(next);
  return chain;
}

/** How many steps lead from a class up to a base or interface; undefined when none do. */
export function distanceUp(from: ClassSymbol, to: ClassSymbol): number | undefined {
  if (from === to) return 0;
  const chain = lineage(from);
  const baseAt = chain.indexOf(to);
  if (baseAt >= 0) return baseAt;
  const implementerAt = chain.findIndex((symbol) => symbol.interfaces.includes(to));
  return implementerAt >= 0 ? implementerAt + 1 : undefined;
}

export function isSubclass(symbol: ClassSymbol, ancestor: ClassSymbol): boolean {
  return distanceUp(symbol, ancestor) !== undefined;
}

/** The interfaces that the class implements and its base does not. */
export function ownInterfaces({ base, interfaces }: ClassSymbol): ClassSymbol[] {
  return interfaces.filter((one) => !base || !isSubclass(base, one));
}

/** As in C++, the nearest class that declares the name hides the rest. */
export function findMember(symbol: ClassSymbol, name: string): FieldSymbol | MethodSymbol[] | undefined {
  for (let next: ClassSymbol | undefined = symbol; next; next = next.base) {
    const member = next.members.get(name);
    if (member) return member;
  }
  return undefined;
}

/** The class, its bases and all their interfaces. */
export function ancestry(symbol: ClassSymbol): ClassSymbol[] {
  return lineage(symbol).flatMap((own) => [own, ...own.interfaces]);
}

export function methodsNamed(symbol: ClassSymbol, name: string): MethodSymbol[] {
  const member = symbol.members.get(name);
  return Array.isArray(member) ? member : [];
}

export function constructorsOf(symbol: ClassSymbol): MethodSymbol[] {
  return symbol.methods.filter((method) => method.role === "constructor" && !method.alternative);
}

export function hasOnlyNumbers({ fields }: Alternative): boolean {
  return fields.every(({ type }) => isNumber(type));
}

export function constructorOfAlternative(alternative: Alternative): MethodSymbol {
  return alternative.owner.methods.find((method) => method.alternative === alternative) as MethodSymbol;
}

export function defaultConstructorOf(symbol: ClassSymbol): MethodSymbol | undefined {
  return constructorsOf(symbol).find(({ parameters }) => parameters.length === 0);
}

/** An object that is passed or returned by value. */
export function isByValue({ type, reference }: Passing): boolean {
  return type.kind === "object" && !reference;
}

export function destructorOf(symbol: ClassSymbol): MethodSymbol | undefined {
  return symbol.methods.find((method) => method.role === "destructor");
}

/** The methods that share a name with this one in its class, itself included. */
export function overloadsOf(method: MethodSymbol): MethodSymbol[] {
  if (method.isExtension) return method.owner.extensions.get(method.name) ?? [];
  return method.role === "method" ? methodsNamed(method.owner, method.name) : constructorsOf(method.owner);
}

export function typesInSignature({ parameters, result, thrown }: MethodSymbol): Type[] {
  return [...parameters.map(({ type }) => type), result.type, ...(thrown ? [thrown] : [])];
}

export function isDefined(method: MethodSymbol): boolean {
  return method.isImplicit || method.isGenerated || (method.definition ?? method.closureBody) !== undefined;
}

/** The `throws` method that this one overrides, though it does not throw itself. */
export function throwingBaseOf({ thrown, overrides }: MethodSymbol): MethodSymbol | undefined {
  return thrown ? undefined : overrides.find((above) => above.thrown);
}

/** The method that a virtual call of `method` runs on an object of class `actual`. */
export function dispatch(actual: ClassSymbol, method: MethodSymbol): MethodSymbol {
  for (const symbol of lineage(actual)) {
    const found = methodsNamed(symbol, method.name).find((own) => own === method || own.overrides.includes(method));
    if (found) return found;
  }
  return method;
}

/**
 * The method that a virtual call of `method` runs on an object that is, for the moment, of class `actual`; undefined if it
 * can't meet one. While a base is being destroyed, even a call through a pointer to the subclass runs the base's method.
 */
export function virtualTarget(actual: ClassSymbol, method: MethodSymbol): MethodSymbol | undefined {
  const inherited = isSubclass(method.owner, actual) ? method.overrides : [];
  const called = [method, ...inherited].find(({ owner }) => isSubclass(actual, owner));
  return called && dispatch(actual, called);
}

/** All that a virtual call may run on objects of these classes. */
export function virtualTargets(method: MethodSymbol, classes: readonly ClassSymbol[]): MethodSymbol[] {
  return [...new Set(classes.flatMap((actual) => virtualTarget(actual, method) ?? []))];
}

function samePassing(a: Passing, b: Passing): boolean {
  return a.reference === b.reference && sameType(a.type, b.type);
}

/** Equal, or already reported as wrong. */
export function compatiblePassing(a: Passing, b: Passing): boolean {
  return a.type.kind === "error" || b.type.kind === "error" || samePassing(a, b);
}

export function sameParameters(a: readonly Passing[], b: readonly Passing[], same = samePassing): boolean {
  return a.length === b.length && a.every((parameter, index) => same(parameter, b[index] as Passing));
}

export function describePassing({ type, reference }: Passing): string {
  return `${reference ? "&" : ""}${describeType(type)}`;
}

/** As it is declared, with any brackets after the name. */
export function describeDeclared({ name, type, reference }: Pick<Variable, "name" | "type" | "reference">): string {
  const isView = type.kind === "array" && type.length === undefined;
  const [start, brackets] = typeSpelling(type);
  return `${reference || isView ? "&" : ""}${start} ${name}${brackets}`;
}

export function qualifiedName(method: MethodSymbol): string {
  const { enclosingMethod } = method.owner;
  if (enclosingMethod) return `a closure in ${qualifiedName(enclosingMethod)}`;
  return `${method.owner.name}::${method.role === "destructor" ? "~" : ""}${method.name}`;
}

export function describeMethod(method: MethodSymbol): string {
  return `${qualifiedName(method)}(${method.parameters.map(describePassing).join(", ")})`;
}

/** A constructor or destructor that the class does not declare. Other methods start as a copy of one. */
export function implicitMethod(owner: ClassSymbol, role: Signature["role"]): MethodSymbol {
  return {
    kind: "method",
    name: owner.node.name.text,
    span: owner.span,
    owner,
    role,
    parameters: [],
    result: { type: VOID, reference: false },
    thrown: undefined,
    isStatic: false,
    isPrivate: false,
    isExternal: false,
    isImplicit: true,
    isGenerated: false,
    isInPlace: false,
    isExtension: false,
    demandsOverride: false,
    isVirtual: false,
    unsafePromise: undefined,
    overrides: [],
    definition: undefined,
    id: undefined,
  };
}
