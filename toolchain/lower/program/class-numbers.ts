/**
 * Makes a downcast one comparison. Each constructor writes its class's number into the object, and the classes are numbered so
 * that each is followed by all below it. With Shape 1, Polygon 2, Square 3 and Circle 4, an object is a Polygon if its number is
 * from 2 to 3. Only the hierarchies that some cast may meet are numbered, and all other objects have 0.
 */
import { addTo } from "../../semantics/model/lists.ts";
import type { Program } from "../../semantics/model/program.ts";
import { ancestry, type ClassSymbol, lineage } from "../../semantics/model/symbols.ts";
import { usesOf } from "../../semantics/model/uses.ts";

/** The class has `first`, and those below it have the others. */
export interface NumberRange {
  readonly first: number;
  readonly last: number;
}

/** The room that objects have for it (runtime/core/objects.h). */
const MOST_CLASSES = 2 ** 16 - 1;

export function numberClasses({ classes, bodies }: Program): ReadonlyMap<ClassSymbol, NumberRange> {
  const sources = new Set<ClassSymbol>();
  for (const body of bodies.values()) for (const symbol of usesOf(body).castSources) sources.add(symbol);
  const ranges = new Map<ClassSymbol, NumberRange>();
  if (sources.size === 0 || classes.length > MOST_CLASSES) return ranges;

  const named = classes.filter(({ node, closure }) => !node.isInterface && !closure);
  named.sort((a, b) => (a.name < b.name ? -1 : 1));
  const children = new Map<ClassSymbol | undefined, ClassSymbol[]>();
  for (const symbol of named) addTo(children, symbol.base, symbol);
  const met = named.filter((symbol) => ancestry(symbol).some((above) => sources.has(above)));
  const roots = new Set(met.map((symbol) => lineage(symbol).at(-1)));
  let last = 0;
  const visit = (symbol: ClassSymbol): void => {
    const first = ++last;
    for (const child of children.get(symbol) ?? []) visit(child);
    ranges.set(symbol, { first, last });
  };
  for (const root of children.get(undefined) ?? []) if (roots.has(root)) visit(root);
  return ranges;
}
