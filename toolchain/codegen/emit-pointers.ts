/** Pointers that are used without being handed on. */
import type { Expr } from "../semantics/typed.ts";
import { isCounted } from "../semantics/types.ts";
import { Binding, type Code, call, code, operand } from "./code.ts";
import { emitCall } from "./emit-calls.ts";
import { emitExpression } from "./emit-expressions.ts";
import type { Evaluation } from "./evaluation.ts";

/** A pointer to follow or compare. With `keep`, its object lives to the end of the statement. */
export function emitHolder(pointer: Expr, evaluation: Evaluation, keep: boolean): string {
  const result =
    pointer.kind === "variable"
      ? code(evaluation.spell.variable(pointer.variable))
      : pointer.kind === "call"
        ? emitCall(pointer, evaluation)
        : emitExpression(pointer, evaluation);
  return operand(keep && evaluation.effects.mayLose(pointer) ? call("spr::hold", result) : result);
}

/** For a local or parameter that has no count of its own. */
export function emitBorrowed(pointer: Expr, evaluation: Evaluation, keep: boolean): Code {
  const type = evaluation.spell.borrowed(pointer.type);
  if (pointer.kind === "null") return code(`${type}{}`);
  if (pointer.kind === "convert" && isCounted(pointer.operand.type)) {
    return code(`${type}{${emitHolder(pointer.operand, evaluation, keep)}._theObject}`);
  }
  if (pointer.kind !== "conditional") return code(`${type}{${emitHolder(pointer, evaluation, keep)}._theObject}`);
  const [whenTrue, whenFalse] = [pointer.whenTrue, pointer.whenFalse].map((arm) =>
    operand(emitBorrowed(arm, evaluation, keep)),
  );
  return code(
    `${operand(emitExpression(pointer.condition, evaluation), Binding.logical)} ? ${whenTrue} : ${whenFalse}`,
    Binding.loose,
  );
}
