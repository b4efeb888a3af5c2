import { type ClassSymbol, isLibrary, type MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { rawBlockText } from "../../syntax/literals.ts";

/** All that the choice of a unit's copies needs to know of a method. It depends on that method's body alone. */
export interface MethodSummary {
  /** Its statements. Loops count for more. */
  readonly size: number;
  readonly calls: readonly MethodSymbol[];
  readonly classes: readonly ClassSymbol[];
  /** It has inline C++ that needs the project's headers, or that has static variables. */
  readonly hasUnmovableCpp: boolean;
}

const summaries = new WeakMap<Body, MethodSummary>();

export function summaryOf(body: Body): MethodSummary {
  const known = summaries.get(body);
  if (known) return known;
  const { invocations, classes, blocks, size } = usesOf(body);
  const summary: MethodSummary = {
    size,
    calls: [...new Set(invocations.map(({ method }) => method))],
    classes,
    hasUnmovableCpp: blocks.some((block) => !isLibrary(block) || /\bstatic\b/.test(rawBlockText(block.content))),
  };
  summaries.set(body, summary);
  return summary;
}
