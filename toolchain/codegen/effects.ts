import type { Variable } from "../semantics/symbols.ts";
import type { Expr, Invocation, Link } from "../semantics/typed.ts";
import { isAggregate, isCounted, isInteger } from "../semantics/types.ts";
import { operandsOf, referenceArguments, walkExpression } from "../semantics/walk.ts";
import type { Optimiser } from "./optimise/optimiser.ts";
import type { Overwritten } from "./optimise/overwrites.ts";

/** What evaluating something may do. Each level includes the ones below. */
export const Effect = { none: 0, reads: 1, traps: 2, writes: 3 } as const;
export type Effect = (typeof Effect)[keyof typeof Effect];

export function strongest(a: Effect, b: Effect): Effect {
  return a > b ? a : b;
}

/** Whether a program could tell in which order the two were evaluated. */
export function conflicts(a: Effect, b: Effect): boolean {
  return a + b >= Effect.reads + Effect.writes;
}

/** Whether the operation needs the runtime's checked division. */
export function isCheckedDivision({ operator, operand, operandType }: Link): boolean {
  if ((operator !== "/" && operator !== "%") || !isInteger(operandType)) return false;
  return operand.kind !== "constant" || operand.value === 0n || operand.value === -1n;
}

/** The effects of the parts of one statement. */
export class Effects {
  /** A reference never outlives a statement, so calls can change only the locals that this statement lends out. */
  private readonly lent = new Set<Variable>();
  private readonly known = new Map<Expr, Effect>();

  /** Unknown in a development build. */
  private readonly overwritten: Overwritten | undefined;

  constructor(
    roots: readonly Expr[],
    construction: Invocation | undefined,
    private readonly optimiser: Optimiser | undefined,
  ) {
    const invocations = construction ? [construction] : [];
    for (const root of roots) walkExpression(root, { invocation: (invocation) => invocations.push(invocation) });
    for (const argument of invocations.flatMap(referenceArguments))
      if (argument.kind === "variable") this.lent.add(argument.variable);
    this.overwritten = optimiser?.overwrites.during(invocations);
  }

  /** Whether a call of the statement could overwrite the pointer, or one on the way to it. A temporary lasts by itself. */
  mayLose(pointer: Expr): boolean {
    if (this.isStable(pointer)) return false;
    if (pointer.kind === "call" && this.optimiser?.isBorrowed(pointer.method.result))
      return this.overwritten?.mayEnd(pointer.type, this.optimiser.graph) ?? true;
    if (pointer.kind === "call" || pointer.kind === "conditional")
      return pointer.kind === "conditional" || pointer.method.result.reference;
    if (!["variable", "field", "element"].includes(pointer.kind)) return false;
    return (
      !this.overwritten ||
      this.overwritten.has(pointer.type) ||
      operandsOf(pointer)
        .slice(0, 1)
        .some((holder) => this.mayLoseHolder(holder))
    );
  }

  private mayLoseHolder(holder: Expr): boolean {
    if (isCounted(holder.type)) return this.mayLose(holder);
    if (holder.kind === "call" || holder.kind === "conditional") return true;
    return operandsOf(holder)
      .slice(0, 1)
      .some((outer) => this.mayLoseHolder(outer));
  }

  /** Whether it is a local that nothing in the statement can change. */
  isStable(expr: Expr): boolean {
    return expr.kind === "variable" && !expr.variable.reference && !this.lent.has(expr.variable);
  }

  ofValue(expr: Expr): Effect {
    const readsPlace = ["variable", "field", "staticField", "element"].includes(expr.kind) && !isAggregate(expr.type);
    return strongest(this.ofPlace(expr), readsPlace && !this.isStable(expr) ? Effect.reads : Effect.none);
  }

  /** Of finding the place, without reading it. */
  ofPlace(expr: Expr): Effect {
    let effect = this.known.get(expr);
    if (effect === undefined) {
      effect = ownEffect(expr);
      if (effect < Effect.writes) for (const part of operandsOf(expr)) effect = strongest(effect, this.ofValue(part));
      this.known.set(expr, effect);
    }
    return effect;
  }
}

function ownEffect(expr: Expr): Effect {
  switch (expr.kind) {
    case "call":
    case "new":
    case "newArray":
      return Effect.writes;
    case "dereference":
    case "element":
      return Effect.traps;
    case "length":
      return expr.operand.type.kind === "heap" ? Effect.traps : Effect.none;
    case "chain":
      return expr.links.some(isCheckedDivision) ? Effect.traps : Effect.none;
    default:
      return Effect.none;
  }
}
