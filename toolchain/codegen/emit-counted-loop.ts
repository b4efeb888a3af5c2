import type { Element, Expr } from "../semantics/typed.ts";
import { Binding, operand } from "./code.ts";
import { emitExpression } from "./emit-expressions.ts";
import { emitHolder } from "./emit-pointers.ts";
import { evaluationOf, type MethodContext } from "./evaluation.ts";
import type { CountedLoop } from "./optimise/counted-loops.ts";

export interface UncheckedLoop {
  /** True if no index of the loop can be out of bounds. It also sets the temporaries that the rest uses. */
  readonly guard: string;
  readonly condition: string;
  readonly step: string;
  readonly elements: ReadonlyMap<Element, string>;
}

export function emitUncheckedLoop(loop: CountedLoop, context: MethodContext): UncheckedLoop {
  const { spell, temporaries } = context;
  const value = (expr: Expr): string => operand(emitExpression(expr, evaluationOf(context, [expr])), Binding.sum);
  const holder = (array: Expr): string => emitHolder(array, evaluationOf(context, [array]), false);
  const [rounds, round] = [temporaries.add("longlong"), temporaries.add("longlong")];
  const counter = value(loop.counter);
  const tests = [...new Set(loop.measured.map((array) => `${holder(array)}._theObject`))];
  // `i <= limit` never ends where the limit is the largest int.
  if (loop.includesLimit) tests.push(`${value(loop.limit)} != __INT_MAX__`);
  tests.push(
    `(${round} = 0, ${rounds} = longlong(${value(loop.limit)}) - ${counter}${loop.includesLimit ? " + 1" : ""}) > 0`,
  );
  const starts = new Map<string, string>();
  const elements = new Map<Element, string>();
  for (const [element, follows] of loop.elements) {
    const range = `spr::range(${holder(element.array)}, ${value(element.index)}, ${follows ? rounds : 1})`;
    const start = starts.get(range) ?? temporaries.add(`${spell.type(element.type)}*`);
    if (!starts.has(range)) tests.push(`(${start} = ${range})`);
    starts.set(range, start);
    elements.set(element, `${start}[${follows ? round : 0}]`);
  }
  return { guard: tests.join(" && "), condition: `${round} < ${rounds}`, step: `++${round}, ++${counter}`, elements };
}
