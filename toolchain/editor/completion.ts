import { type CompletionItem, CompletionItemKind as Kind } from "vscode-languageserver";
import type { SourceFile } from "../diagnostics/source.ts";
import { kindOf, type Meaning, typeNamed } from "../semantics/bodies/occurrences.ts";
import { variantIn } from "../semantics/bodies/variants/alternatives.ts";
import type { World } from "../semantics/declarations/world.ts";
import { ALIASES, LIBRARY } from "../semantics/model/known-names.ts";
import { enumNameOf, type GlobalSymbol, isDefined, isLibrary, lineage } from "../semantics/model/symbols.ts";
import { SCALARS, UNSIGNED_SCALARS } from "../semantics/model/types.ts";
import type { Token } from "../syntax/scanner.ts";
import { LIBRARY_SCOPE } from "../syntax/tree.ts";
import { commentOf, declarationOf } from "./describe.ts";
import { membersOf, waitingMethodsOf } from "./members.ts";
import { type Probed, prefixOf, probe } from "./probe.ts";

const UNFINISHED_NAME = "spr_unfinished";
const BODY_WORDS =
  "var const if else while do for switch case default break continue return try catch throw is new cast this thisref NULL true false assert unsafe createThread inline_cpp";
const DECLARATION_WORDS =
  "class interface variant enum const extend value methods extends implements needs multithreaded static virtual override inplace external private weak unsafe throws void";
const KINDS = {
  variable: Kind.Variable,
  field: Kind.Field,
  method: Kind.Method,
  enumName: Kind.Method,
  class: Kind.Class,
  enum: Kind.Enum,
  enumValue: Kind.EnumMember,
  alternative: Kind.EnumMember,
  constant: Kind.Constant,
} as const;

export function completionsAt(file: SourceFile, offset: number, world: World): CompletionItem[] {
  let start = offset;
  while (/\w/.test(file.text.charAt(start - 1))) start--;
  const prefix = prefixOf(file, start);
  if (prefix.endsInText) return [];
  const probed = probe(prefix, UNFINISHED_NAME, world);
  const [beforeLast, last] = [prefix.tokens.at(-2), prefix.tokens.at(-1)];
  const alternatives = (probed?.within && variantIn(probed.within)?.variant?.alternatives.map(toItem)) ?? [];
  if (alternatives.length > 0 && wantsAlternative(prefix.tokens)) return alternatives;
  if (probed?.within)
    return last?.text === "::" ? [...alternatives, ...membersWithin(probed, true)] : membersWithin(probed, false);
  if (last?.text === "::" && beforeLast) return namesInScope(beforeLast, world);
  if (last?.text === ".") return [];
  const globals = world.globals.offered();
  if (probed) {
    const { scope, locals } = probed;
    const { owner, method } = scope;
    const members = owner ? membersOf(owner, scope).filter((one) => !method?.isStatic || one.isStatic) : [];
    const named = [...[...locals, ...members].map(toItem), ...globals.flatMap((one) => globalItems(one, globals))];
    return [...named, ...stringAlias(world), ...words(BODY_WORDS.split(" "))];
  }
  const holdsDeclarations = /\.ad$/i.test(file.path);
  if (holdsDeclarations && last?.text === "=") {
    const values = globals.filter(({ kind }) => kind !== "class").flatMap((one) => globalItems(one, globals));
    return [...values, ...words(["true", "false", "NULL"])];
  }
  const keywords = [...SCALARS.keys(), ...(holdsDeclarations ? DECLARATION_WORDS.split(" ") : ["void"])];
  return [...typeItems(globals, world), ...words(keywords)];
}

/** After `case` or `is`, with or without the variant's name, and after `new Shape::`. */
function wantsAlternative(tokens: readonly Token[]): boolean {
  const before = tokens.at(tokens.at(-1)?.text === "::" ? -3 : -1);
  return ["case", "is", "new"].includes(before?.text ?? "");
}

function words(list: Iterable<string>): CompletionItem[] {
  return [...list].map((label) => ({ label, kind: Kind.Keyword }));
}

/** A name that several enums have is offered with each of them, since it is ambiguous alone. */
function globalItems(symbol: GlobalSymbol, globals: readonly GlobalSymbol[]): CompletionItem[] {
  if (symbol.kind !== "enumValue" || !symbol.isShared) return [toItem(symbol)];
  return globals
    .flatMap((one) => (one.kind === "enum" ? one.values.filter(({ name }) => name === symbol.name) : []))
    .map((value) => ({ ...toItem(value), label: `${value.owner.name}::${value.name}`, filterText: value.name }));
}

function typeItems(globals: readonly GlobalSymbol[], world: World): CompletionItem[] {
  const types = globals.filter(({ kind }) => kind === "class" || kind === "enum").map(toItem);
  const templates = [...world.input.templates].flatMap(([path, { library }]) =>
    library?.section === "internal" ? [] : (/^(\w+)\.ad\.njk$/.exec(path)?.[1] ?? []),
  );
  const generics = [...new Set([...templates, ALIASES.hashTable])];
  return [
    ...types,
    ...stringAlias(world),
    ...generics.map((name) => ({ label: `${name}_`, kind: Kind.Class, detail: "a generic class" })),
    ...words([...UNSIGNED_SCALARS.keys()].filter((name) => !world.globals.symbols.has(name))),
  ];
}

function stringAlias({ globals }: World): CompletionItem[] {
  const item = { label: ALIASES.string, kind: Kind.Class, detail: `class ${LIBRARY.string.name}` };
  return globals.symbols.has(ALIASES.string) ? [] : [item];
}

/** After a `::` outside an expression. In the heading of a body, those are the methods that lack one. */
function namesInScope(scope: Token, world: World): CompletionItem[] {
  const owner = typeNamed({ text: scope.text, span: scope }, world);
  if (owner?.kind === "class") {
    const bodiless = owner.methods.filter((one) => !isDefined(one) && !isLibrary(one));
    // A field's first value may be an alternative.
    const alternatives = /\.ad$/i.test(scope.file.path) ? owner.variant?.alternatives : undefined;
    return (alternatives ?? bodiless).map(toItem);
  }
  if (owner?.kind === "enum") return owner.values.map(toItem);
  return scope.text === LIBRARY_SCOPE ? typeItems(world.globals.offered().filter(isLibrary), world) : [];
}

function membersWithin({ within, scope }: Probed, isScoped: boolean): CompletionItem[] {
  if (within?.kind === "enum") return (isScoped ? within.symbol.values : [enumNameOf(within.symbol)]).map(toItem);
  if (within?.kind !== "object")
    return within && "element" in within ? [{ label: "sz", kind: Kind.Field, detail: "int" }] : [];
  const isOwnLine = scope.owner !== undefined && lineage(scope.owner).includes(within.symbol);
  const isUsable = ({ isStatic }: { isStatic: boolean }): boolean => !isScoped || isOwnLine || isStatic;
  const items = membersOf(within.symbol, scope).filter(isUsable).map(toItem);
  for (const { name, label, documentation } of waitingMethodsOf(within.symbol, scope.world).filter(isUsable))
    if (!items.some((item) => item.label === name))
      items.push({ label: name, kind: Kind.Method, detail: label, documentation });
  return items;
}

function toItem(meaning: Meaning): CompletionItem {
  return {
    label: meaning.name,
    kind: KINDS[kindOf(meaning)],
    detail: declarationOf(meaning),
    documentation: commentOf(meaning),
  };
}
