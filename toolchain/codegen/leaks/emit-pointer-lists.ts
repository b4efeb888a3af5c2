/** In a build for `--leaks`, each class has a method that lists the counted pointers of an object (runtime/leaks/tracking.h). */

import { compareTexts } from "../../diagnostics/text-order.ts";
import { type ClassSymbol, type FieldSymbol, isLibrary } from "../../semantics/model/symbols.ts";
import { isCounted, type Type } from "../../semantics/model/types.ts";
import type { Context } from "../scopes/context.ts";
import { CppScope } from "../scopes/cpp-scope.ts";
import { type Chunk, References } from "../scopes/references.ts";
import { textLiteral } from "../text/cpp-literals.ts";
import { backPointerRank, fieldsGivenThis } from "./back-pointers.ts";
import { describeField, describeInlineCpp } from "./describe-field.ts";

export const POINTER_LISTER = "spr_listPointers(spr::Route spr_route)";

/** The members that stand before and after the inline C++ at this position of a class's layout. */
export function inlineBounds(position: number): [start: string, end: string] {
  return [`spr_cppStart${position}`, `spr_cppEnd${position}`];
}

export function emitPointerLists(context: Context): Chunk {
  const references = new References();
  const givenThis = fieldsGivenThis(context.program);
  const texts = context.program.classes
    .toSorted((a, b) => compareTexts(a.name, b.name))
    .flatMap((symbol) => {
      references.classes.add(symbol);
      if (symbol.node.isInterface) return [];
      const scope = new CppScope(context, references, symbol);
      const statements = listPointers(symbol, givenThis, scope).map((text) => `  ${text}`);
      return [`void ${scope.qualifier(symbol)}::${POINTER_LISTER} {`, ...statements, "}"];
    });
  return { lines: texts.map((text) => ({ text, origin: "generated" })), references };
}

function listPointers(symbol: ClassSymbol, givenThis: ReadonlySet<FieldSymbol>, scope: CppScope): string[] {
  const { base, layout } = symbol;
  const own = layout.flatMap((item, at) => {
    const isInline = item.kind === "inline";
    if (!isInline && (item.isStatic || item.isWeak || item.isReference || !mayHoldPointer(item.type))) return [];
    const list = (route: string): string =>
      isInline ? `spr::guessPointers(&${inlineBounds(at).join(", &")}, ${route});` : listField(item, route, scope);
    // What a library class holds goes by the project's field that leads to it.
    if (isLibrary(item)) return [list("spr_route")];
    const { name, advice, canBeWeak } = isInline ? describeInlineCpp(symbol) : describeField(item);
    const rank = isInline ? 0 : backPointerRank(item, givenThis);
    const facts = [scope.site(item.span), textLiteral(name), textLiteral(advice), canBeWeak, rank];
    return [
      `static const spr::Field spr_field${at} = {${facts.join(", ")}};`,
      list(`spr_route.through(spr_field${at})`),
    ];
  });
  return base ? [`spr::listPointers(static_cast<${scope.typeName(base)}&>(*this), spr_route);`, ...own] : own;
}

function listField(field: FieldSymbol, route: string, scope: CppScope): string {
  const { alternative } = field;
  if (!alternative) return `spr::listPointers(this->${scope.member(field)}, ${route});`;
  const place = `spr::fieldsOf<${scope.alternative(alternative)}>(*this).${scope.member(field)}`;
  return `if (spr_tag == ${alternative.index}) spr::listPointers(${place}, ${route});`;
}

function mayHoldPointer(type: Type): boolean {
  return type.kind === "array" ? mayHoldPointer(type.element) : type.kind === "object" || isCounted(type);
}
