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
import { writtenBodies } from "./groups.ts";
import { type Copies, CopyChooser } from "./inline-copies.ts";
import { type MethodSummary, summaryOf } from "./method-summary.ts";
import { bySourceOrder } from "./units.ts";

/** About 5,000 lines. In one unit the C++ compiler can optimise across all methods, which a smaller program can afford. */
const FEWEST_METHODS_TO_SPLIT = 300;

export function isWorthSplitting(program: Program): boolean {
  return writtenBodies(program).length >= FEWEST_METHODS_TO_SPLIT;
}

export interface CopiedBodies extends Pick<Copies, "closures"> {
  readonly inlined: readonly Body[];
  readonly specialisable: readonly Body[];
  isSmall(method: MethodSymbol): boolean;
}

/** The result gives what the unit in which some bodies belong takes from others. */
export function copyChooserFor({ program, layout }: Context): (own: readonly Body[]) => CopiedBodies {
  const summarise = (method: MethodSymbol): MethodSummary | undefined => {
    const body = program.bodies.get(method);
    return body && summaryOf(body);
  };
  const bodiesOf = (methods: readonly MethodSymbol[]): Body[] =>
    methods.flatMap((method) => program.bodies.get(method) ?? []).sort(bySourceOrder);
  const chooser = new CopyChooser(summarise, (symbol) => layout.isDynamic(symbol));
  const isSmall = (method: MethodSymbol): boolean => chooser.isSmall(method);
  return (own) => {
    const { inlined, specialisable, closures } = chooser.copiesFor(own.map(({ method }) => method));
    return { inlined: bodiesOf(inlined), specialisable: bodiesOf(specialisable), closures, isSmall };
  };
}

export function emitWithCopies(own: readonly Body[], copies: CopiedBodies, context: Context): Chunk[] {
  return [
    ...own.map((body) => emitOriginal(body, copies.isSmall(body.method), context)),
    ...copies.specialisable.flatMap((body) => emitSpecialised(body, copies.closures, context)),
    ...copies.inlined.flatMap((body) => emitCopy(body, context)),
  ];
}
