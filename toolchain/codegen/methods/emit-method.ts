import type { Block, Initialise, LoweredBody } from "../../lower/ir/nodes.ts";
import { walk } from "../../lower/ir/traverse.ts";
import { endsOf, isLentClosure } from "../../lower/ir/values.ts";
import { METHODS } from "../../semantics/model/known-names.ts";
import {
  type ClassSymbol,
  constructorsOf,
  describeMethod,
  isLibrary,
  type MethodSymbol,
  ownInterfaces,
  throwingBaseOf,
  typesInSignature,
} from "../../semantics/model/symbols.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { classIn, describeType, isCounted } from "../../semantics/model/types.ts";
import type { Context } from "../scopes/context.ts";
import { CppScope } from "../scopes/cpp-scope.ts";
import { MethodScope } from "../scopes/method-scope.ts";
import { type Chunk, References } from "../scopes/references.ts";
import { textLiteral } from "../text/cpp-literals.ts";
import { type Line, lineAt } from "../text/lines.ts";
import { emitArguments } from "./emit-calls.ts";
import { emitStored } from "./emit-simple-statements.ts";
import { StatementPrinter } from "./emit-statements.ts";
import { emitAsItIs } from "./emit-values.ts";

/** With all its overloads for closures. */
export function emitMethod(checked: Body, context: Context): Chunk {
  const chunk = emitBody(context.lowered(checked), "plain", context);
  const copies = context.specialised(checked.method, "all").map((copy) => emitBody(copy, "specialised", context));
  for (const { references } of copies) chunk.references.addAll(references);
  return { ...chunk, lines: [chunk, ...copies].flatMap(({ lines }) => lines) };
}

/** In a release of several units: the definition to which the others link. */
export function emitOriginal(checked: Body, mayBeCopied: boolean, context: Context): Chunk {
  return emitBody(context.lowered(checked), mayBeCopied ? "copied" : "original", context);
}

/** A definition for another unit to inline. */
export function emitCopy(checked: Body, context: Context): Chunk[] {
  const body = context.lowered(checked);
  if (staysApart(body, "copy")) return [];
  const { lines, references } = emitBody(body, "copy", context);
  // Without line numbers the copy stays as it is when lines are added above it. A sanitizer's reports need them.
  const unplaced = (line: Line): Line => (context.options.sanitize ? line : { ...line, origin: "generated" });
  return [{ lines: lines.map(unplaced), references }];
}

/** The method's overloads that need no other closures than these. */
export function emitSpecialised({ method }: Body, closures: ReadonlySet<ClassSymbol>, context: Context): Chunk[] {
  const closuresOf = ({ parameters }: LoweredBody): ClassSymbol[] =>
    parameters.flatMap(({ type }) => (isLentClosure(type) && classIn(type)) || []);
  const keyOf = ({ parameters }: LoweredBody): string => parameters.map(({ type }) => describeType(type)).join();
  return context
    .specialised(method, "lowered")
    .filter((copy) => closuresOf(copy).every((closure) => closures.has(closure)))
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map((copy) => emitBody(copy, "sharedSpecialised", context));
}

/** What precedes each kind of definition: that of a short method, and that of any other. */
const LINKAGES = {
  plain: { short: "inline ", other: "" },
  specialised: { short: "inline ", other: "" },
  original: { short: "[[gnu::used]] inline ", other: "" },
  copied: { short: "[[gnu::used]] inline ", other: "SPR_COPIED " },
  copy: { short: "SPR_COPY ", other: "SPR_COPY " },
  sharedSpecialised: { short: "inline ", other: "inline " },
};

function emitBody(body: LoweredBody, kind: keyof typeof LINKAGES, context: Context): Chunk {
  const { method, block, span } = body;
  const linkage = LINKAGES[kind];
  const scope = new MethodScope(context, body);
  noteDefinition(method, scope.references);
  const lines: Line[] = [];
  const printer = new StatementPrinter(body, scope);

  const initialisers = body.initialisers.flatMap((one) => emitInitialiser(one, printer, scope) ?? []);
  if (takesPart(method)) {
    const interfaces = ownInterfaces(method.owner).map((one) => `${scope.typeName(one)}{this}`);
    initialisers.splice(method.owner.base ? 1 : 0, 0, ...interfaces);
  }
  const alternative =
    method.role === "constructor" ? (method.alternative ?? method.owner.variant?.alternatives[0]) : undefined;
  if (alternative) initialisers.unshift(`spr_Variant{spr::Alternative<${scope.alternative(alternative)}>{}}`);
  let parameters = [
    ...scope.alternativeTag(method),
    ...body.parameters.map((parameter) => scope.declaration(parameter)),
    ...(takesPart(method) ? ["spr::Part spr_part"] : []),
    ...(context.takesCaller(method) ? ["spr::Caller spr_caller"] : []),
  ];
  if (scope.asParameters.size > 0) {
    // An initialiser list has no room for variables, so a second constructor gets them as parameters.
    const tag = `spr::WithTemporaries<${constructorsOf(method.owner).indexOf(method)}>`;
    const temporaries = [...scope.asParameters].map((local) => scope.declaration(local));
    const passed = [
      `${tag}{}`,
      ...body.parameters.map((one) =>
        one.storage === "owned" ? `spr::move(${scope.localName(one)})` : scope.localName(one),
      ),
      ...(takesPart(method) ? ["spr_part"] : []),
      ...temporaries.map(() => "{}"),
    ];
    lines.push(
      lineAt(
        span,
        `${linkage.other}${heading(method, parameters, scope)} : ${scope.member(method)}(${passed.join(", ")}) {}`,
      ),
    );
    parameters = [tag, ...parameters, ...temporaries];
    scope.references.addOverload(method, parameters);
  }
  if (kind === "specialised" || kind === "sharedSpecialised") scope.references.addOverload(method, parameters);
  const list = initialisers.length > 0 ? ` : ${initialisers.join(", ")}` : "";
  const specifier = staysApart(body, kind)
    ? `[[gnu::noinline]] ${linkage.other}`
    : body.isShort
      ? linkage.short
      : linkage.other;
  const { first, handler } = whenConstructorTraps(body, scope);
  const head = `${specifier}${heading(method, parameters, scope)}${handler && " try"}${list}`;
  lines.push(...printer.braced(span, head, block, handler).toSpliced(1, 0, ...emitClassNumber(body, scope), ...first));
  return { lines: [...lines, ...emitThrowingOverride(method, scope, linkage.other)], references: scope.references };
}

function staysApart(body: LoweredBody, kind: keyof typeof LINKAGES): boolean {
  const { hasLargeFrame, isShort, method } = body;
  if (hasLargeFrame || method.name === METHODS.assignAny) return true;
  if (isLibrary(body) && method.name.endsWith(METHODS.outOfLineSuffix)) return true;
  // Among several units a method is compiled by itself anyway. Beside its loop, a call costs too little to compile it again.
  const isAmongUnits = kind === "original" || kind === "copied" || kind === "copy";
  return isAmongUnits && !isShort && !isLibrary(body) && hasLoop(body);
}

function hasLoop({ block }: LoweredBody): boolean {
  let isFound = false;
  walk([block], { statement: ({ kind }) => (isFound ||= kind === "loop") });
  return isFound;
}

function emitClassNumber({ method, span }: LoweredBody, scope: MethodScope): Line[] {
  const numbers = method.role === "constructor" && scope.context.layout.numbersOf(method.owner);
  return numbers ? [lineAt(span, `  this->spr_class = ${numbers.first};`)] : [];
}

/**
 * What a constructor needs if a caught trap may leave it. Weak fields must let go of the object before its fields end. And after a
 * trap in the initialiser list nothing has adopted the parameters, which C++ would end in an order of the compiler's choice.
 */
function whenConstructorTraps(
  { method, parameters, span }: LoweredBody,
  scope: MethodScope,
): { first: Line[]; handler: string } {
  const { layout } = scope.context;
  if (method.role !== "constructor" || !layout.catchesTraps) return { first: [], handler: "" };
  const owned = parameters.filter(({ storage }) => storage === "owned");
  const releases = owned.reverse().map((local) => `${scope.localName(local)} = nullptr;`);
  const expiring = lineAt(span, "  const spr::ExpiringOnTrap spr_expiring{this};");
  return {
    first: layout.isAnchored(method.owner) ? [expiring] : [],
    handler: releases.length > 1 ? ` catch (const spr::Unwinding&) { ${releases.join(" ")} }` : "",
  };
}

/** For a method that C++ needs in order to link, as a vtable does, but that no checked path calls. */
export function emitStub(method: MethodSymbol, context: Context): Chunk {
  const scope = new CppScope(context, new References(), method.owner);
  noteDefinition(method, scope.references);
  const trap = `spr::trap(nullptr, ${textLiteral(`${describeMethod(method)} has no body`)});`;
  const text = `${heading(method, scope.parameterTypes(method), scope)} { ${trap} }`;
  return {
    lines: [{ text, origin: "generated" }, ...emitThrowingOverride(method, scope)],
    references: scope.references,
  };
}

/** A method that does not throw has a parameter less than a `throws` method that it overrides, so C++ needs this as the override. */
function emitThrowingOverride(method: MethodSymbol, scope: CppScope, specifier = ""): Line[] {
  const above = throwingBaseOf(method);
  if (!above) return [];
  for (const type of typesInSignature(method)) scope.references.addClassIn(type);
  const parameters = scope.parameterTypes(above).map((type, at) => `${type} _${at + 1}`);
  const given = forwardedArguments(above, parameters.length).toSpliced(method.parameters.length, 1);
  const text = `${specifier}${heading(method, parameters, scope)} { return this->${scope.member(method)}(${given.join(", ")}); }`;
  return [{ text, origin: "generated" }];
}

/** For a function that hands on its parameters, which are named _1, _2 and so on. */
export function forwardedArguments({ parameters }: MethodSymbol, count: number): string[] {
  return Array.from({ length: count }, (_, at) => {
    const parameter = parameters[at];
    return parameter && isCounted(parameter.type) && !parameter.reference ? `spr::move(_${at + 1})` : `_${at + 1}`;
  });
}

/** Whether the method has the last parameter `spr::Part`. */
export function takesPart({ role, owner }: MethodSymbol): boolean {
  return role === "constructor" && owner.multithreaded;
}

function noteDefinition(method: MethodSymbol, references: References): void {
  references.addMethod(method);
  // A constructor or destructor may release each field.
  for (const { type } of method.role === "method" ? [] : method.owner.fields) references.addClassIn(type);
}

function heading(method: MethodSymbol, parameters: readonly string[], scope: CppScope): string {
  const result = method.role === "method" ? `${scope.resultType(method)} ` : "";
  return `${result}${scope.qualifier(method.owner)}::${scope.member(method)}(${parameters.join(", ")})`;
}

/**
 * One item of the initialiser list; undefined for a default construction, which C++ does by itself. The list has no room for
 * statements, so they go before the first argument, as in `Base{(statements, first), second}`: braces evaluate from the left.
 * An `spr::Release` in front of them ends each owned temporary once the item is constructed.
 */
function emitInitialiser({ statements }: Block, printer: StatementPrinter, scope: MethodScope): string | undefined {
  const at = statements.findIndex(({ kind }) => kind === "initialise");
  const { target, value } = statements[at] as Initialise;
  const before = statements.slice(0, at);
  for (const { local } of before.filter((statement) => statement.kind === "let")) {
    scope.asParameters.add(local);
    if (local.storage === "reference") scope.boundLate.add(local);
  }
  const ends = statements.slice(at).flatMap(endsOf).reverse();
  const releases = ends.map((local) => {
    const ending =
      local.storage === "optional" ? `Destroy<${scope.type(local.type)}>` : `Release<${scope.pointee(local.type)}>`;
    return `spr::${ending}{${scope.localName(local)}}`;
  });
  const steps = before.length > 0 ? [...releases, printer.asExpression(before)] : [];

  const isReference = target.kind === "field" && target.isReference;
  const given =
    value.kind === "construct"
      ? emitArguments(value, scope)
      : [isReference ? emitAsItIs(value, scope).text : emitStored(value, true, scope)];
  if (steps.length > 0) given[0] = `(${[...steps, given[0]].join(", ")})`;
  if (target.kind === "class" && target.multithreaded) given.push("spr::Part::base");
  if (given.length === 0) return undefined;
  return `${target.kind === "class" ? scope.typeName(target) : scope.member(target)}{${given.join(", ")}}`;
}
