import { isComparison } from "../semantics/check-operators.ts";
import type { Chain, Expr, Link } from "../semantics/typed.ts";
import { INT, isCounted, sameType, type Type } from "../semantics/types.ts";
import { after, Binding, type Code, call, code, operand } from "./code.ts";
import { conflicts, Effect, isCheckedDivision, strongest } from "./effects.ts";
import { emitConversion, emitExpression } from "./emit-expressions.ts";
import { emitHolder } from "./emit-pointers.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Speller } from "./speller.ts";

/** C++ compilers recurse over a chain, so a long one is cut into steps. */
const LONGEST_RUN = 64;

export function emitChain({ first, links }: Chain, evaluation: Evaluation): Code {
  const { spell, effects, temporaries } = evaluation;
  const steps: string[] = [];
  const accumulators = new Map<string, string>();
  const next = links[0] ? effects.ofValue(links[0].operand) : Effect.none;
  let value = emitOperand(first, evaluation, next === Effect.writes);
  let type = first.type;
  let effect = effects.ofValue(first);
  for (const [at, link] of links.entries()) {
    if (!sameType(type, link.operandType)) value = emitConversion(value, type, link.operandType, spell);
    const rightEffect = effects.ofValue(link.operand);
    if (conflicts(effect, rightEffect) || at % LONGEST_RUN === LONGEST_RUN - 1) {
      const spelled = isCounted(link.operandType)
        ? `${spell.pointee(link.operandType)}*`
        : spell.type(link.operandType);
      const accumulator = accumulators.get(spelled) ?? temporaries.add(spelled);
      accumulators.set(spelled, accumulator);
      steps.push(`${accumulator} = ${value.text}`);
      [value, effect] = [code(accumulator), Effect.none];
    }
    value = emitLink(value, link, emitOperand(link.operand, evaluation, false), spell);
    effect = strongest(strongest(effect, rightEffect), isCheckedDivision(link) ? Effect.traps : Effect.none);
    type = link.type;
  }
  return after(steps, value);
}

/** One operation on operands that have their types already. */
export function emitLink(left: Code, link: Link, right: Code, spell: Speller): Code {
  const { operator } = link;
  if (isCheckedDivision(link)) {
    return call(operator === "/" ? "spr::divide" : "spr::remainder", left, right, spell.site(link.span));
  }
  const binary = (binding: Binding, leftNeeds: Binding, rightNeeds: Binding, rightCode = right): Code =>
    code(`${operand(left, leftNeeds)} ${operator} ${operand(rightCode, rightNeeds)}`, binding);
  if (isComparison(operator))
    return binary(Binding.comparison, left.text.startsWith("!") ? Binding.tight : Binding.sum, Binding.sum);
  if (operator === "+" || operator === "-") return binary(Binding.sum, Binding.sum, Binding.product);
  if (operator === "*" || operator === "/" || operator === "%")
    return binary(Binding.product, Binding.product, Binding.prefix);
  const isShift = operator === "<<" || operator === ">>";
  return binary(
    Binding.bitwise,
    Binding.prefix,
    Binding.prefix,
    isShift ? shiftCount(link.operand, right, link.type) : right,
  );
}

function shiftCount(count: Expr, emitted: Code, shifted: Type): Code {
  const mask = shifted === INT ? 31n : 63n;
  if (count.kind === "constant") return code(String(BigInt(count.value) & mask));
  return code(`${operand(emitted, Binding.prefix)} & ${mask}`, Binding.bitwise);
}

/** Pointers are compared raw. `keep` stops a later call from freeing the object, whose address could be used again. */
function emitOperand(expr: Expr, evaluation: Evaluation, keep: boolean): Code {
  if (!isCounted(expr.type)) return emitExpression(expr, evaluation);
  if (expr.kind === "null") return code("nullptr");
  return code(`${emitHolder(expr, evaluation, keep)}._theObject`);
}
