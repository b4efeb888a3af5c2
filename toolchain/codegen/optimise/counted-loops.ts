/**
 * In `for(…; i < limit; i++)`, an index that is linear in `i` passes through a range that is known at the start.
 * One test before the loop can then stand for all its checks. Where that test fails, the loop runs as it is written,
 * so a trap happens at the same point.
 */
import type { Variable } from "../../semantics/symbols.ts";
import type { Block, Element, Expr, Loop } from "../../semantics/typed.ts";
import { INT, isAggregate, isCounted } from "../../semantics/types.ts";
import { walkStatement } from "../../semantics/walk.ts";
import { AccessorInliner } from "./accessors.ts";
import type { Changes } from "./changes.ts";
import type { Optimiser } from "./optimiser.ts";

/** Longer bodies gain little, and would be compiled twice. */
const MOST_STATEMENTS = 40;

/** How an index moves from round to round: not at all, by one, or by some other fixed amount. */
export type Pace = "still" | "single" | "strided";

/** A pointer that must not be NULL, or an element that must exist in every round. */
export type Requirement = { readonly pointer: Expr } | { readonly element: Element; readonly pace: Pace };

export interface CountedLoop {
  readonly counter: Expr & { readonly variable: Variable };
  readonly limit: Expr;
  readonly includesLimit: boolean;
  /** With its accessors inlined. */
  readonly body: Block;
  /** All elements that the body may write, if they are known. */
  readonly stores: readonly Element[] | undefined;
  /** Each can be tested without a trap once those before it hold. The limit needs only the first list. */
  readonly forLimit: readonly Requirement[];
  readonly forBody: readonly Requirement[];
}

export function asCountedLoop(loop: Loop, optimiser: Optimiser): CountedLoop | undefined {
  const head = countingHead(loop);
  if (!head || !isShortAndInnermost(loop.body)) return undefined;
  const inliner = new AccessorInliner((call) => optimiser.directBody(call));
  const [limit, body] = [inliner.expression(head.limit), inliner.statement(loop.body)];
  const changes = optimiser.changes.of(body);
  if (changes.named.has(head.counter.variable)) return undefined;

  const rounds = new Rounds(head.counter.variable, changes);
  if (!inliner.receivers.every((pointer) => rounds.requirePointer(pointer)) || !rounds.isFixed(limit)) return undefined;
  const forLimit = rounds.requirements.splice(0);
  walkStatement(body, { expression: (expr) => expr.kind === "element" && rounds.requireElement(expr) });
  const gains = rounds.requirements.some((one) => "pace" in one && one.pace !== "still");
  const stores = changes.anyField ? undefined : [...changes.named].filter((one) => "index" in one && "array" in one);
  return gains ? { ...head, limit, body, stores, forLimit, forBody: rounds.requirements } : undefined;
}

function countingHead(loop: Loop): Pick<CountedLoop, "counter" | "limit" | "includesLimit"> | undefined {
  const { condition } = loop;
  const [step, secondStep] = loop.step;
  const [test, secondTest] = condition?.kind === "chain" ? condition.links : [];
  if (condition?.kind !== "chain" || !test || secondTest || secondStep || step?.kind !== "update") return undefined;
  const { first: counter } = condition;
  if (counter.kind !== "variable" || counter.type !== INT || counter.variable.reference) return undefined;
  const { target, link } = step;
  const addsOne = link.operator === "+" && link.operand.kind === "constant" && link.operand.value === 1n;
  if (!addsOne || target.kind !== "variable" || target.variable !== counter.variable) return undefined;
  if (test.operandType !== INT || (test.operator !== "<" && test.operator !== "<=")) return undefined;
  return { counter, limit: test.operand, includesLimit: test.operator === "<=" };
}

function isShortAndInnermost(body: Block): boolean {
  let [count, isPlain] = [0, true];
  walkStatement(body, {
    statement: ({ kind }) =>
      (isPlain &&= ++count <= MOST_STATEMENTS && !["loop", "inline", "createThread"].includes(kind)),
  });
  return isPlain;
}

/** Tells what is the same in every round, and collects what must hold to evaluate that beforehand. */
class Rounds {
  readonly requirements: Requirement[] = [];

  constructor(
    private readonly counter: Variable,
    private readonly changes: Changes,
  ) {}

  requirePointer(pointer: Expr): boolean {
    return this.isFixed(pointer) && this.requirements.push({ pointer }) > 0;
  }

  requireElement(element: Element): Pace | undefined {
    const pace = element.index.type === INT && this.isFixed(element.array) ? this.paceOf(element.index) : undefined;
    if (pace) this.requirements.push({ element, pace });
    return pace;
  }

  isFixed(expr: Expr): boolean {
    const { named, anyField } = this.changes;
    switch (expr.kind) {
      case "constant":
      case "self":
        return true;
      case "variable": {
        const { variable, type } = expr;
        const isOwn = !variable.reference || type.kind === "object" || (!anyField && isCounted(type));
        return isOwn && variable !== this.counter && !named.has(variable);
      }
      case "field":
        return (isAggregate(expr.type) || (!anyField && !named.has(expr.field))) && this.isFixed(expr.object);
      case "dereference":
        return this.requirePointer(expr.operand);
      case "element": {
        const stays = isAggregate(expr.type) || (!anyField && isCounted(expr.type));
        return stays && this.isFixed(expr.index) && this.requireElement(expr) !== undefined;
      }
      case "length":
        return expr.operand.type.kind === "heap" ? this.requirePointer(expr.operand) : this.isFixed(expr.operand);
      case "chain":
        return this.paceOf(expr) === "still";
      default:
        return false;
    }
  }

  /** Undefined unless the expression is an int that is linear in the counter. */
  private paceOf(expr: Expr): Pace | undefined {
    if (expr.type !== INT) return undefined;
    if (expr.kind === "variable" && expr.variable === this.counter) return "single";
    if (expr.kind !== "chain") return this.isFixed(expr) ? "still" : undefined;
    let pace = this.paceOf(expr.first);
    for (const { operator, operand } of expr.links) {
      const next = ["+", "-", "*"].includes(operator) ? this.paceOf(operand) : undefined;
      if (!pace || !next) return undefined;
      if (pace !== "still" && next !== "still") pace = operator === "*" ? undefined : "strided";
      else if (next !== "still") pace = operator === "+" ? next : "strided";
      else if (pace !== "still" && operator === "*") pace = "strided";
    }
    return pace;
  }
}
