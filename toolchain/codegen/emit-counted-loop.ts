import type { Element, Expr } from "../semantics/typed.ts";
import { INT, isNumber } from "../semantics/types.ts";
import { Binding, operand } from "./code.ts";
import { emitExpression } from "./emit-expressions.ts";
import { emitHolder } from "./emit-pointers.ts";
import { evaluationOf, type MethodContext } from "./evaluation.ts";
import type { CountedLoop, Requirement } from "./optimise/counted-loops.ts";
import { rewriteExpression } from "./optimise/rewrite.ts";

const FARTHEST_NEIGHBOUR = 16n;

interface Neighbour {
  readonly start: string;
  readonly shift: bigint;
}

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
  const tests = new Set<string>();
  const elements = new Map<Element, string>();
  const anchors = new Map<string, { start: string; distance: bigint; range: string }>();
  const neighbours = new Map<Element, Neighbour>();
  const strides = new Map<string, string>();

  const require = (requirement: Requirement): void => {
    if ("pointer" in requirement) return void tests.add(`${holder(requirement.pointer)}._theObject`);
    const { element, pace } = requirement;
    const first = value(element.index);
    const given = [holder(element.array), first, pace === "still" ? "1" : rounds];
    let offset = pace === "still" ? "0" : round;
    if (pace === "strided") {
      const difference = `${value(inNextRound(element.index, loop.counter))} - (${first})`;
      const stride = strides.get(difference) ?? temporaries.add("int");
      strides.set(difference, stride);
      tests.add(`(${stride} = ${difference}, true)`);
      given.push(stride);
      offset += ` * ${stride}`;
    }
    const range = `spr::range(${given.join(", ")})`;
    // Neighbours share one start, so that the C++ compiler sees a round read what the round before has written.
    const [core, distance] = pace === "single" ? splitConstant(element.index) : [element.index, 0n];
    const key = `${given[0]} ${value(core)} ${pace}`;
    const anchor = anchors.get(key) ?? { start: temporaries.add(`${spell.type(element.type)}*`), distance, range };
    anchors.set(key, anchor);
    tests.add(range === anchor.range ? `(${anchor.start} = ${range})` : range);
    const shift = distance - anchor.distance;
    if (shift !== 0n) offset += shift > 0n ? ` + ${shift}` : ` - ${-shift}`;
    elements.set(element, `${anchor.start}[${offset}]`);
    if (pace === "single") neighbours.set(element, { start: anchor.start, shift });
  };

  loop.forLimit.forEach(require);
  const [counter, limit] = [value(loop.counter), value(loop.limit)];
  // `i <= limit` never ends where the limit is the largest int.
  if (loop.includesLimit) tests.add(`${limit} != __INT_MAX__`);
  tests.add(`(${round} = 0, ${rounds} = longlong(${limit}) - ${counter}${loop.includesLimit ? " + 1" : ""}) > 0`);
  loop.forBody.forEach(require);
  const steps = [`++${round}`, `++${counter}`];
  const [first, ...others] = readsOfLastStore(loop, neighbours);
  if (first) {
    const carried = temporaries.add(spell.type(first.type));
    tests.add(`(${carried} = ${elements.get(first)}, true)`);
    steps.push(`${carried} = ${elements.get(first)}`);
    for (const read of [first, ...others]) elements.set(read, carried);
  }
  return { guard: [...tests].join(" && "), condition: `${round} < ${rounds}`, step: steps.join(", "), elements };
}

/** Where a loop writes only `a[i]`, these read `a[i - 1]`. Carried in a variable, that value need not wait for the store. */
function readsOfLastStore({ stores = [] }: CountedLoop, neighbours: ReadonlyMap<Element, Neighbour>): Element[] {
  const [written, ...others] = stores.map((store) => neighbours.get(store));
  if (!written || others.some((one) => one?.start !== written.start || one.shift !== written.shift)) return [];
  return [...neighbours].flatMap(([element, { start, shift }]) =>
    start === written.start && shift === written.shift - 1n && isNumber(element.type) ? element : [],
  );
}

/** `j - 1` as `j` and -1. */
function splitConstant(index: Expr): [core: Expr, distance: bigint] {
  const last = index.kind === "chain" ? index.links.at(-1) : undefined;
  const amount = last?.operand.kind === "constant" ? BigInt(last.operand.value) : undefined;
  if (index.kind !== "chain" || !last || last.operator === "*" || !amount || amount < 0n || amount > FARTHEST_NEIGHBOUR)
    return [index, 0n];
  const links = index.links.slice(0, -1);
  return [links.length > 0 ? { ...index, links } : index.first, last.operator === "-" ? -amount : amount];
}

function inNextRound(index: Expr, counter: CountedLoop["counter"]): Expr {
  const { span } = counter;
  const one: Expr = { kind: "constant", type: INT, span, value: 1n };
  const links = [{ operator: "+", operand: one, operandType: INT, type: INT, span }] as const;
  const next: Expr = { kind: "chain", type: INT, span, first: counter, links };
  return rewriteExpression(index, (part) =>
    part.kind === "variable" && part.variable === counter.variable ? next : part,
  );
}
