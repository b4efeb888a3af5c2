/** The statements that are one C++ expression, so that they also fit into the step of a for loop. */
import type { Assign, CreateThread, Expr, Stmt, Update } from "../semantics/typed.ts";
import { BOOL, isFloating, sameType } from "../semantics/types.ts";
import { expressionsOf } from "../semantics/walk.ts";
import { Binding, type Code, call, code, operand } from "./code.ts";
import { Effect, isCheckedDivision } from "./effects.ts";
import { emitNew } from "./emit-calls.ts";
import { emitConversion, emitExpression } from "./emit-expressions.ts";
import { emitLink } from "./emit-operators.ts";
import { emitBorrowed } from "./emit-pointers.ts";
import { type Evaluation, evaluationOf, type MethodContext } from "./evaluation.ts";
import { spill } from "./sequence.ts";

/** Undefined for other statements. */
export function emitExpressionStatement(statement: Stmt, context: MethodContext): string | undefined {
  const evaluation = (): Evaluation => evaluationOf(context, expressionsOf(statement));
  switch (statement.kind) {
    case "assign":
      return emitAssign(statement, evaluation());
    case "update":
      return emitUpdate(statement, evaluation());
    case "createThread":
      return emitCreateThread(statement, evaluation());
    case "evaluate":
      return emitExpression(statement.value, evaluation()).text;
    default:
      return undefined;
  }
}

function emitTarget(target: Expr, evaluation: Evaluation): string {
  const { spell } = evaluation;
  if (target.kind === "staticField") return `${spell.qualifier(target.field.owner)}::${spell.member(target.field)}`;
  return target.kind === "variable"
    ? spell.variable(target.variable)
    : operand(emitExpression(target, evaluation), Binding.prefix);
}

/** C++17 evaluates the right side first, but may read a variable there only after the calls on the left. */
function emitRightSide(value: Expr, target: Expr, steps: string[], evaluation: Evaluation): Code {
  const { effects } = evaluation;
  const result = value.kind === "null" ? code("nullptr") : emitExpression(value, evaluation);
  const isAtRisk = effects.ofPlace(target) === Effect.writes && effects.ofValue(value) > Effect.none;
  return isAtRisk ? spill({ expr: value }, result, steps, evaluation) : result;
}

function emitAssign({ target, value }: Assign, evaluation: Evaluation): string {
  if (target.kind === "variable" && evaluation.spell.isBorrowed(target.variable)) {
    return `${evaluation.spell.variable(target.variable)} = ${emitBorrowed(value, evaluation, false).text}`;
  }
  const steps: string[] = [];
  const right = emitRightSide(value, target, steps, evaluation);
  return [...steps, `${emitTarget(target, evaluation)} = ${right.text}`].join(", ");
}

function emitUpdate({ target, link }: Update, evaluation: Evaluation): string {
  const { spell, effects } = evaluation;
  const { operator, operand: value } = link;
  const steps: string[] = [];
  const losesFraction = isFloating(link.type) && !isFloating(target.type);
  const isNative =
    !isCheckedDivision(link) && operator !== "<<" && operator !== ">>" && !losesFraction && target.type !== BOOL;
  if (isNative) {
    const right = emitRightSide(value, target, steps, evaluation);
    const isStep = (operator === "+" || operator === "-") && value.kind === "constant" && value.value === 1n;
    const place = emitTarget(target, evaluation);
    return [...steps, isStep ? `${operator}${operator}${place}` : `${place} ${operator}= ${right.text}`].join(", ");
  }
  let right = emitExpression(value, evaluation);
  let place = emitExpression(target, evaluation);
  const placeActs = effects.ofPlace(target) > Effect.none;
  if (effects.ofValue(value) > (placeActs ? Effect.none : Effect.traps))
    right = spill({ expr: value }, right, steps, evaluation);
  if (placeActs) place = spill({ expr: target, asPlace: true }, place, steps, evaluation);
  const left = sameType(target.type, link.operandType)
    ? place
    : emitConversion(place, target.type, link.operandType, spell);
  const result = emitLink(left, link, right, spell);
  const stored = sameType(link.type, target.type) ? result : emitConversion(result, link.type, target.type, spell);
  return [...steps, `${place.text} = ${stored.text}`].join(", ");
}

function emitCreateThread(
  { object, entry, info, construction, idField, span }: CreateThread,
  evaluation: Evaluation,
): string {
  const { spell, temporaries } = evaluation;
  const site = spell.site(span);
  spell.needs.addMethod(entry);
  const runner = temporaries.add(`SPRSmartPtr<${spell.type(object.type)}>`);
  const made = temporaries.add(spell.type(info.type));
  return [
    `${runner} = spr::share(&${operand(emitExpression(object, evaluation), Binding.prefix)}, ${site})`,
    `${made} = ${emitNew(construction, evaluation).text}`,
    `${made}._theObject->${spell.member(idField)} = ${call("spr::startThread", call("spr::move", runner), site).text}`,
    `${emitTarget(info, evaluation)} = spr::move(${made})`,
  ].join(", ");
}
