/**
 * A program that is written as real ones are, with containers, strings, values, an interface, closures and errors.
 * Each part is a shop with an item class of its own, which holds an earlier shop as its supplier and calls it.
 * This file has the plan that the two languages share.
 */
import { numbers, repeat } from "./generated-program.ts";

const KINDS = ["restock", "report", "sell", "discount", "tally", "order"] as const;
export type Kind = (typeof KINDS)[number];

/** Each kind of method comes this often, with other constants. */
const VARIANTS = 4;

const METHODS = numbers(VARIANTS).flatMap((variant) => KINDS.map((kind) => ({ kind, variant })));
const NAMES = METHODS.map(({ kind, variant }) => `${kind}${variant}`);

/** The shops form a binary tree, whose root supplies itself with nothing. */
export const supplierOf = (part: number): number => Math.max(0, (part - 1) >> 1);

export const hasInlineCpp = (part: number): boolean => part % 10 === 5;

export const SIGNATURES = NAMES.map((name) => `   int ${name}(int seed);\n`).join("");

export const RUN_ALL = NAMES.map((name) => `   total = ${name}(total);\n`).join("");

/** Gives the statements between `int total = …;` and the `return`. The salt differs from method to method. */
export type Bodies = Readonly<Record<Kind, (part: number, salt: number) => string>>;

/** The statements go into the fourth method. */
export function methodsOf(part: number, bodies: Bodies, declare: string, statements: string): string {
  return METHODS.map(({ kind, variant }, index) => {
    const salt = part * METHODS.length + index + 1;
    return `int Shop${part}::${kind}${variant}(int seed)
{
   ${declare} total = seed + ${salt};
${bodies[kind](part, salt)}${index === 3 ? statements : ""}   return total % 9973;
}

`;
  }).join("");
}

/** One of the supplier's methods that the edited method does not call. */
export const supplierMethod = (nth: number): string => NAMES[4 + (nth % 16)] ?? "";

export const eachSupplied = (parts: number, text: (part: number, supplier: number) => string): string =>
  repeat(parts - 1, (index) => text(index + 1, supplierOf(index + 1)));
