/** C++ evaluates operands in any order. Where a program could tell, the earlier ones go into temporaries first. */
import type { Expr } from "../semantics/typed.ts";
import { isAggregate, isCounted } from "../semantics/types.ts";
import { Binding, type Code, call, code, operand } from "./code.ts";
import { conflicts, Effect, strongest } from "./effects.ts";
import { emitExpression } from "./emit-expressions.ts";
import { emitBorrowed } from "./emit-pointers.ts";
import type { Evaluation } from "./evaluation.ts";

export interface Operand {
  readonly expr: Expr;
  /** Its address is used, not its value. Objects and arrays always are. */
  readonly asPlace?: boolean;
  /** A pointer for a parameter that has no count of its own. */
  readonly isBorrowed?: boolean;
  /** Whatever holds the place must stay alive through a call that follows. */
  readonly keep?: boolean;
}

export interface Sequenced {
  readonly steps: string[];
  readonly codes: Code[];
}

function effectOf({ expr, asPlace }: Operand, { effects }: Evaluation): Effect {
  return asPlace ? effects.ofPlace(expr) : effects.ofValue(expr);
}

export function sequence(operands: readonly Operand[], evaluation: Evaluation): Sequenced {
  const own = operands.map((one) => effectOf(one, evaluation));
  const later: Effect[] = own.map(() => Effect.none);
  for (let at = own.length - 2; at >= 0; at--)
    later[at] = strongest(own[at + 1] ?? Effect.none, later[at + 1] ?? Effect.none);
  const steps: string[] = [];
  const codes = operands.map((one, at) => {
    const result = one.isBorrowed
      ? emitBorrowed(one.expr, evaluation, true)
      : emitExpression(one.expr, evaluation, one.keep);
    return conflicts(own[at] ?? Effect.none, later[at] ?? Effect.none) ? spill(one, result, steps, evaluation) : result;
  });
  return { steps, codes };
}

/** Adds a step that evaluates the operand, and returns what stands for it afterwards. */
export function spill(
  { expr, asPlace, isBorrowed }: Operand,
  result: Code,
  steps: string[],
  { spell, temporaries }: Evaluation,
): Code {
  const { type } = expr;
  const isView = type.kind === "array" && type.length === undefined;
  if (!isView && (asPlace || isAggregate(type))) {
    const address = temporaries.add(`${spell.type(type)}*`);
    steps.push(`${address} = &${operand(result, Binding.prefix)}`);
    return code(`*${address}`, Binding.prefix);
  }
  const copy = temporaries.add(isBorrowed ? spell.borrowed(type) : spell.type(type));
  steps.push(`${copy} = ${result.text}`);
  return isCounted(type) && !isBorrowed ? call("spr::move", copy) : code(copy);
}
