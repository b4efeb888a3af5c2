/**
 * In `for(…; i < limit; i++)`, an index that is `i` plus something fixed passes through a range that is known at the start.
 * One test before the loop can then stand for all its checks. Where that test fails, the loop runs as it is written,
 * so a trap happens at the same point.
 */
import type { FieldSymbol, Variable } from "../../semantics/symbols.ts";
import type { Element, Expr, Loop } from "../../semantics/typed.ts";
import { INT, isNumber } from "../../semantics/types.ts";
import { referenceArguments, walkStatement } from "../../semantics/walk.ts";

/** Longer bodies gain little, and would be compiled twice. */
const MOST_STATEMENTS = 40;

export interface CountedLoop {
  readonly counter: Expr;
  readonly limit: Expr;
  readonly includesLimit: boolean;
  /** The heap arrays whose lengths the limit and the indexes read. */
  readonly measured: readonly Expr[];
  /** For each element, whether its index follows the counter. If not, it is fixed. */
  readonly elements: ReadonlyMap<Element, boolean>;
}

export function asCountedLoop({ condition, step: [step, secondStep], body }: Loop): CountedLoop | undefined {
  const [test, secondTest] = condition?.kind === "chain" ? condition.links : [];
  if (condition?.kind !== "chain" || !test || secondTest || secondStep || step?.kind !== "update") return undefined;
  const { first: counter } = condition;
  if (counter.kind !== "variable" || counter.type !== INT || counter.variable.reference) return undefined;
  const isCounter = (expr: Expr): boolean => expr.kind === "variable" && expr.variable === counter.variable;
  const countsUp =
    isCounter(step.target) &&
    step.link.operator === "+" &&
    step.link.operand.kind === "constant" &&
    step.link.operand.value === 1n;
  if (!countsUp || (test.operator !== "<" && test.operator !== "<=")) return undefined;

  const changed = new Set<Variable | FieldSymbol>();
  const elements: Element[] = [];
  let [count, isPlain, mayChangeFields] = [0, true, false];
  const noteChange = (target: Expr): void => {
    if (target.kind === "variable" || target.kind === "field")
      changed.add(target.kind === "field" ? target.field : target.variable);
    // A reference may be to any field, and a release may run a destructor.
    mayChangeFields ||= (target.kind === "variable" && target.variable.reference) || !isNumber(target.type);
  };
  walkStatement(body, {
    expression: (expr) => expr.kind === "element" && elements.push(expr),
    invocation: (invocation) => {
      mayChangeFields = true;
      for (const given of referenceArguments(invocation)) noteChange(given);
    },
    statement: (statement) => {
      isPlain &&= ++count <= MOST_STATEMENTS && !["loop", "inline", "createThread"].includes(statement.kind);
      if (statement.kind === "assign" || statement.kind === "update") noteChange(statement.target);
      if (statement.kind === "declare") changed.add(statement.variable);
    },
  });
  if (!isPlain || changed.has(counter.variable)) return undefined;

  const measured: Expr[] = [];
  const isFixed = (expr: Expr): boolean => {
    switch (expr.kind) {
      case "constant":
      case "self":
        return true;
      case "variable":
        return (
          !isCounter(expr) &&
          !changed.has(expr.variable) &&
          (!expr.variable.reference || expr.type.kind === "object" || (!mayChangeFields && expr.type.kind === "heap"))
        );
      case "field":
        return (
          isFixed(expr.object) &&
          (expr.type.kind === "array" || expr.type.kind === "object" || (!mayChangeFields && !changed.has(expr.field)))
        );
      case "length":
        return isFixed(expr.operand) && (expr.operand.type.kind !== "heap" || measured.push(expr.operand) > 0);
      case "chain":
        return (
          expr.type === INT &&
          isFixed(expr.first) &&
          expr.links.every((link) => "+-*".includes(link.operator) && isFixed(link.operand))
        );
      default:
        return false;
    }
  };
  const followsCounter = (index: Expr): boolean => {
    if (index.kind !== "chain") return isCounter(index);
    const terms = [{ operator: "+", operand: index.first }, ...index.links];
    const [moving, secondMoving] = terms.filter(({ operand }) => !isFixed(operand));
    return (
      terms.every(({ operator }) => "+-".includes(operator)) &&
      moving?.operator === "+" &&
      !secondMoving &&
      followsCounter(moving.operand)
    );
  };
  const lifted = elements.flatMap((element): [Element, boolean][] => {
    const { array, index } = element;
    if (index.type !== INT || !isFixed(array)) return [];
    return isFixed(index) ? [[element, false]] : followsCounter(index) ? [[element, true]] : [];
  });
  if (!lifted.some(([, follows]) => follows) || !isFixed(test.operand)) return undefined;
  return { counter, limit: test.operand, includesLimit: test.operator === "<=", measured, elements: new Map(lifted) };
}
