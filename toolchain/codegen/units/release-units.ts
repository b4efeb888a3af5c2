/**
 * Divides a large release into units. Every choice here rests on paths and on the number of methods that the project defines, so
 * no edit inside a method moves code to another unit.
 */
import type { Program } from "../../semantics/model/program.ts";
import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { emitCopy, emitOriginal, emitSpecialised } from "../methods/emit-method.ts";
import type { Context } from "../scopes/context.ts";
import type { Chunk } from "../scopes/references.ts";
import { CopyChooser } from "./inline-copies.ts";
import { summaryOf } from "./method-summary.ts";
import { bySourceOrder, type Units } from "./units.ts";

/** About 2,000 lines. In one unit the C++ compiler can optimise across all methods, which a smaller program can afford. */
const FEWEST_METHODS_TO_SPLIT = 128;

export function isWorthSplitting({ ownBodies }: Program): boolean {
  return ownBodies.filter(({ method }) => method.definition).length >= FEWEST_METHODS_TO_SPLIT;
}

export function bodiesByUnit(bodies: readonly Body[], units: Units): Map<string, Body[]> {
  const byUnit = new Map<string, Body[]>();
  for (const body of bodies) {
    const unit = units.nameFor(body);
    if (!byUnit.get(unit)?.push(body)) byUnit.set(unit, [body]);
  }
  return byUnit;
}

export function copyChooserFor({ program, layout }: Context): CopyChooser {
  const summarise = (method: MethodSymbol) => {
    const body = program.bodies.get(method);
    return body && summaryOf(body);
  };
  return new CopyChooser(summarise, (symbol) => layout.isDynamic(symbol));
}

/** The definitions of the unit in which these bodies belong: their own, and what it copies from other units. */
export function emitWithCopies(own: readonly Body[], chooser: CopyChooser, context: Context): Chunk[] {
  const { inlined, specialisable, closures } = chooser.copiesFor(own.map(({ method }) => method));
  const bodiesOf = (methods: readonly MethodSymbol[]): Body[] =>
    methods.flatMap((method) => context.program.bodies.get(method) ?? []).sort(bySourceOrder);
  return [
    ...own.map((body) => emitOriginal(body, chooser.isSmall(body.method), context)),
    ...bodiesOf(specialisable).flatMap((body) => emitSpecialised(body, closures, context)),
    ...bodiesOf(inlined).flatMap((body) => emitCopy(body, context)),
  ];
}
