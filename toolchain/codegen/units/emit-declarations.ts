import { compareTexts } from "../../diagnostics/text-order.ts";
import { ARGUMENTS } from "../../semantics/model/foreign-names.ts";
import type { Program } from "../../semantics/model/program.ts";
import {
  type ClassSymbol,
  type ConstantSymbol,
  type EnumSymbol,
  isLibrary,
  type MethodSymbol,
} from "../../semantics/model/symbols.ts";
import type { Constant } from "../../semantics/model/typed.ts";
import { embeddedClass } from "../../semantics/model/types.ts";
import type { Context } from "../scopes/context.ts";
import { CppScope } from "../scopes/cpp-scope.ts";
import { References } from "../scopes/references.ts";
import type { Line } from "../text/lines.ts";
import { emitClass } from "./emit-class.ts";

/** Adds what the classes are made of and, for the project's inline C++, all that it may name. */
export function completeReferences(references: References, { program }: Context): void {
  for (const symbol of references.classes) {
    for (const part of partsOf(symbol)) references.classes.add(part);
    references.isForeign ||= symbol.layout.some((item) => item.kind === "inline" && !isLibrary(item));
  }
  if (!references.isForeign) return;
  for (const symbol of program.classes) references.classes.add(symbol);
  for (const method of methodsForCpp(program)) references.methods.add(method);
  for (const word of program.foreignWords) {
    const symbol = program.globals.get(word);
    if (symbol?.kind === "constant") references.constants.add(symbol);
    else if (symbol && symbol.kind !== "class") references.enums.add(symbol.kind === "enum" ? symbol : symbol.owner);
  }
}

/** Those that the project's C++ might call. */
export function methodsForCpp({ bodies, foreignWords }: Program): MethodSymbol[] {
  return [...bodies.keys()].filter(({ role, name }) => role === "constructor" || foreignWords.has(name));
}

/** The top of a unit or header: its enums, constants and classes. */
export function emitDeclarations(references: References, context: Context): Line[] {
  const named = new References();
  named.addAll(references);
  const scope = new CppScope(context, named);
  const classes = inDependencyOrder(references.classes).flatMap((symbol) =>
    emitClass(symbol, references, named, context),
  );
  const constants = byName(references.constants).flatMap((symbol) => constantDeclaration(symbol, scope));
  const sections = [
    byName(named.enums).map((symbol) => enumDeclaration(symbol, context)),
    constants,
    byName(named.classes).map((symbol) => `class ${scope.qualifier(symbol)};`),
    references.isForeign ? argumentsDeclaration(scope) : [],
  ];
  return [
    ...sections.flatMap((section) => (section.length > 0 ? [...section, ""] : [])).map((text) => ({ text })),
    ...classes,
  ];
}

/** The class of `__spr_argv`'s elements, if the project's C++ uses it. */
export function argumentClass({ program }: Context): ClassSymbol | undefined {
  const symbol = program.foreignWords.has(ARGUMENTS.word) ? program.globals.get(ARGUMENTS.className) : undefined;
  return symbol?.kind === "class" ? symbol : undefined;
}

function argumentsDeclaration(scope: CppScope): string[] {
  const symbol = argumentClass(scope.context);
  return symbol ? [`extern SPRSmartPtr<SPRArray<${scope.typeName(symbol)}>>& ${ARGUMENTS.word};`] : [];
}

/** A string has none, since each use makes it anew. Nothing writes a table, though the views that read it are not `const`. */
function constantDeclaration({ name, value }: ConstantSymbol, scope: CppScope): string[] {
  const data = typeof value !== "string" && value.kind === "temporary" ? value.original : value;
  if (!data || typeof data === "string" || (data.kind !== "constant" && data.kind !== "table")) return [];
  const literal = ({ type, value: number }: Constant): string =>
    scope.constant({ kind: "constant", type, value: number }).text;
  const declared = `${scope.type(data.type)} ${scope.context.names.global(name)}`;
  return [
    data.kind === "constant"
      ? `constexpr ${declared} = ${literal(data)};`
      : `static ${declared} = {{${data.items.map(literal).join(", ")}}};`,
  ];
}

/** The underlying type is fixed, so that it holds any int. */
function enumDeclaration({ name, values }: EnumSymbol, { names }: Context): string {
  return `enum ${names.global(name)} : int { ${values.map((value) => names.enumValue(value)).join(", ")} };`;
}

function byName<Symbol extends { readonly name: string }>(symbols: Iterable<Symbol>): Symbol[] {
  return [...symbols].sort((a, b) => compareTexts(a.name, b.name));
}

/** The order depends on these classes alone, so that a change elsewhere leaves the text as it is. */
function inDependencyOrder(classes: ReadonlySet<ClassSymbol>): ClassSymbol[] {
  const ordered = new Set<ClassSymbol>();
  const visit = (symbol: ClassSymbol): void => {
    if (ordered.has(symbol)) return;
    for (const part of partsOf(symbol)) visit(part);
    ordered.add(symbol);
  };
  for (const symbol of byName(classes)) visit(symbol);
  return [...ordered];
}

/** The classes that C++ must have seen whole before this one. */
function partsOf({ base, interfaces, fields }: ClassSymbol): ClassSymbol[] {
  return [base, ...interfaces, ...fields.map(({ type }) => embeddedClass(type))].filter((part) => part !== undefined);
}
