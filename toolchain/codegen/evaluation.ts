import type { Expr, Invocation } from "../semantics/typed.ts";
import { Effects } from "./effects.ts";
import type { Speller } from "./speller.ts";

/** The variables that fix the order of evaluation in one method. None keeps an object alive past its statement. */
export class Temporaries {
  private count = 0;
  private undeclared: string[] = [];

  add(type: string): string {
    const name = `spr_t${++this.count}`;
    this.undeclared.push(`${type} ${name}`);
    return name;
  }

  /** Those added since the last call, as "type name". */
  take(): string[] {
    return this.undeclared.splice(0);
  }
}

/** What the methods' emitters share. */
export interface MethodContext {
  readonly spell: Speller;
  readonly temporaries: Temporaries;
  /** It has the parameter spr_caller. */
  readonly knowsCaller: boolean;
  /** Its result is a pointer without a count. */
  readonly lendsResult: boolean;
  /** The elements whose checks a test before the current loop has made, with their C++. */
  readonly unchecked: Map<Expr, string>;
}

/** The context of one C++ full expression, which is a Sappeur statement or condition. */
export interface Evaluation extends MethodContext {
  readonly effects: Effects;
}

export function evaluationOf(context: MethodContext, roots: readonly Expr[], construction?: Invocation): Evaluation {
  return { ...context, effects: new Effects(roots, construction, context.spell.target.optimiser) };
}
