import { compareTexts } from "../../diagnostics/text-order.ts";
import { isView } from "../../lower/ir/values.ts";
import { LIBRARY, METHODS } from "../../semantics/model/known-names.ts";
import {
  type Alternative,
  type ClassSymbol,
  type FieldSymbol,
  hasOnlyNumbers,
  type MethodSymbol,
  ownInterfaces,
  throwingBaseOf,
} from "../../semantics/model/symbols.ts";
import { isNumber } from "../../semantics/model/types.ts";
import { methodId } from "../../semantics/records/identifiers.ts";
import { inlineBounds, POINTER_LISTER } from "../leaks/emit-pointer-lists.ts";
import { forwardedArguments, takesPart } from "../methods/emit-method.ts";
import { zeroInitialiser } from "../methods/emit-simple-statements.ts";
import type { Context } from "../scopes/context.ts";
import { CppScope } from "../scopes/cpp-scope.ts";
import type { References } from "../scopes/references.ts";
import { inlineLine, type Line } from "../text/lines.ts";

/**
 * Declares a class with its whole layout, but only the methods in `used`.
 * What the declarations name is added to `named`: for those classes a forward declaration is enough.
 */
export function emitClass(symbol: ClassSymbol, used: References, named: References, context: Context): Line[] {
  const scope = new CppScope(context, named, symbol);
  const lines: Line[] = [
    ...(symbol.variant?.alternatives ?? []).flatMap((alternative) => emitAlternative(alternative, named, context)),
    {
      text: `class ${scope.qualifier(symbol)}${context.layout.isFinal(symbol) ? " final" : ""}${baseClause(symbol, scope)} {`,
      origin: "generated",
    },
    { text: " public:" },
  ];
  const add = (text: string): void => void lines.push({ text: `  ${text}`, origin: "generated" });
  if (symbol.node.isInterface && symbol.multithreaded) {
    add(`explicit ${scope.qualifier(symbol)}(spr::Dynamic<SPRMTObject>* whole) : spr::SharedInterface{whole} {}`);
  }
  // The way from an interface to its whole object leads through a vtable.
  if (symbol.node.isInterface && symbol.methods.length === 0) add("virtual void spr_marker() {}");
  const listsPointers = context.options.leaks && !symbol.node.isInterface;
  if (listsPointers) add(`void ${POINTER_LISTER};`);
  for (const [at, item] of symbol.variant ? [] : symbol.layout.entries()) {
    if (item.kind === "inline") {
      const [start, end] = inlineBounds(at);
      if (listsPointers) add(`char ${start};`);
      lines.push(inlineLine(item));
      if (listsPointers) add(`char ${end};`);
    } else add(fieldDeclaration(item, scope));
  }
  const declared = symbol.methods.filter((one) => used.methods.has(one) || one.isVirtual || one.role === "destructor");
  for (const method of inStableOrder(declared, symbol)) {
    const inner = new CppScope(context, named, symbol, new Set(method.parameters.map(({ name }) => name)));
    const isOptimised = context.options.profile === "development" && movesNumbers(method);
    add(`${isOptimised ? "SPR_OPTIMISE " : ""}${methodDeclaration(method, inner)}`);
    const above = throwingBaseOf(method);
    if (above) add(methodDeclaration({ ...method, thrown: above.thrown }, inner));
    for (const parameters of used.extraOverloads.get(method) ?? []) {
      const result = method.role === "method" ? `${method.isStatic ? "static " : ""}${scope.resultType(method)} ` : "";
      add(`${result}${scope.member(method)}(${parameters.join(", ")});`);
    }
    const isCalledFromCpp =
      used.isForeign &&
      method.role !== "destructor" &&
      !method.alternative &&
      context.program.foreignWords.has(method.name);
    if (isCalledFromCpp) add(hiddenArgumentForwarder(method, scope));
  }
  lines.push({ text: "};", origin: "generated" }, { text: "" });
  return lines;
}

/** The generated methods by which a value such as a point is made, copied and ended. Each operator calls several. */
function movesNumbers({ owner, name, role, isImplicit, isGenerated }: MethodSymbol): boolean {
  const isUpkeep = role !== "method" || name === METHODS.assign || name === METHODS.moveFrom;
  if (!owner.node.isValue || owner.variant || !isUpkeep || !(isImplicit || isGenerated)) return false;
  return owner.fields.every(({ type }) => isNumber(type));
}

/**
 * Coming first, the destructor is the key function: the unit that defines it holds the vtable. An extension's methods join their
 * class in the order of their first calls, which an edit anywhere could change.
 */
function inStableOrder(methods: readonly MethodSymbol[], { node }: ClassSymbol): MethodSymbol[] {
  const rankOf = (method: MethodSymbol): string => {
    const { file, start } = method.span;
    const isInClass = file === node.span.file && start >= node.span.start && start < node.span.end;
    return method.role === "destructor" ? "0" : isInClass || method.isVirtual ? "1" : `2${methodId(method)}`;
  };
  return methods.toSorted((a, b) => compareTexts(rankOf(a), rankOf(b)));
}

function baseClause(symbol: ClassSymbol, scope: CppScope): string {
  const { base, multithreaded } = symbol;
  if (symbol.node.isInterface) return multithreaded ? " : public spr::SharedInterface" : "";
  const first = base ? scope.qualifier(base) : rootOf(symbol, scope);
  const bases = [...(first ? [first] : []), ...ownInterfaces(symbol).map((one) => scope.qualifier(one))];
  return bases.length > 0 ? ` : ${bases.map((name) => `public ${name}`).join(", ")}` : "";
}

/** The runtime's base of a class that has no other; undefined if its objects are their fields alone. */
function rootOf(symbol: ClassSymbol, scope: CppScope): string | undefined {
  const { layout } = scope.context;
  let root = symbol.multithreaded ? "SPRMTObject" : layout.hasCount(symbol) ? "SPRObject" : undefined;
  if (layout.isDynamic(symbol)) root = `spr::Dynamic<${root}>`;
  if (layout.isAnchored(symbol)) root = `spr::Anchored<${root}>`;
  const alternatives = symbol.variant?.alternatives.map((one) => scope.alternative(one));
  return alternatives ? `spr::Variant<${[root ?? "spr::Uncounted", ...alternatives].join(", ")}>` : root;
}

function emitAlternative(alternative: Alternative, named: References, context: Context): Line[] {
  const { fields, index } = alternative;
  const scope = new CppScope(context, named, undefined, new Set(fields.map(({ name }) => name)));
  const members = [
    `static constexpr int spr_tag = ${index};`,
    ...fields.map((field) => fieldDeclaration(field, scope)),
  ];
  // Numbers are stored right over those of another alternative, which C++ would otherwise take for a different place.
  const attribute = fields.length > 0 && hasOnlyNumbers(alternative) ? "[[gnu::may_alias]] " : "";
  const texts = [
    `struct ${attribute}${scope.alternative(alternative)} {`,
    ...members.map((text) => `  ${text}`),
    "};",
    "",
  ];
  return texts.map((text) => ({ text, origin: "generated" }));
}

function fieldDeclaration(field: FieldSymbol, scope: CppScope): string {
  if (field.isStatic) return `static inline spr::Static<${scope.pointee(field.type)}> ${scope.member(field)};`;
  if (field.isWeak) return `spr::Weak<${scope.pointee(field.type)}> ${scope.member(field)};`;
  if (field.isReference) return `${scope.type(field.type)}${isView(field.type) ? "" : "&"} ${scope.member(field)};`;
  return `${scope.type(field.type)} ${scope.member(field)}${zeroInitialiser(field.type)};`;
}

function methodDeclaration(method: MethodSymbol, scope: CppScope): string {
  const hasDistinctNames = scope.localNames.size === method.parameters.length;
  const parameters = scope.parameterTypes(method).map((type, at) => {
    const parameter = method.parameters[at];
    return hasDistinctNames && parameter ? `${type} ${scope.variable(parameter)}`.trimEnd() : type;
  });
  parameters.unshift(...scope.alternativeTag(method));
  if (takesPart(method)) parameters.push("spr::Part = spr::Part::whole");
  if (scope.context.takesCaller(method)) parameters.push("spr::Caller = {}");
  const signature = `${scope.member(method)}(${parameters.join(", ")})`;
  if (method.role !== "method") return `${method.parameters.length > 0 ? "explicit " : ""}${signature};`;
  const modifier = method.isStatic ? "static " : method.isVirtual ? "virtual " : "";
  // The C++ compiler then takes each way to a `throw` for a rare one.
  const attribute = method.name === LIBRARY.error.noteThrow ? "[[gnu::cold]] " : "";
  return `${attribute}${modifier}${scope.resultType(method)} ${signature}${method.owner.node.isInterface ? " = 0" : ""};`;
}

/** The original compiler gives each method a first parameter, so existing inline C++ passes one. */
function hiddenArgumentForwarder(method: MethodSymbol, scope: CppScope): string {
  const name = scope.member(method);
  const types = scope.parameterTypes(method);
  const signature = `${name}(${["char*", ...types.map((type, at) => `${type} _${at + 1}`)].join(", ")})`;
  const forwarded = `${name}(${forwardedArguments(method, types.length).join(", ")})`;
  if (method.role === "constructor") return `explicit ${signature} : ${forwarded} {}`;
  return `${method.isStatic ? "static " : ""}${scope.resultType(method)} ${signature} { return ${forwarded}; }`;
}
