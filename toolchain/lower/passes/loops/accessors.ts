/**
 * Puts the bodies of getters and setters in the place of their calls, so that a loop shows the indexes behind them. With
 * `double get(int row, int column) { return _cells[row * _width + column]; }`, `let t = m.get(i, j)` becomes the checks of
 * that element, and `let t = m._cells[i * m._width + j]`.
 *
 * An accessor takes numbers, calls nothing but accessors, and changes nothing before its last statement. So its arguments,
 * which are plain values, mean the same wherever it reads them.
 */
import { isNumber } from "../../../semantics/model/types.ts";
import { withNewTemporaries } from "../../ir/copy.ts";
import type { Call, Let, LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { rewrite, rewriteValue, valuesOf, walk } from "../../ir/traverse.ts";
import { isPlain, isTemporary, needsEnd } from "../../ir/values.ts";
import type { Summaries, SummaryOf } from "../../program/summaries.ts";

const DEEPEST_NESTING = 3;
const MOST_STATEMENTS = 24;

export class AccessorInliner {
  private readonly isSimple: SummaryOf<boolean>;

  /** Whoever calls `takeOver` depends on the whole body, so it is called only for one that might be an accessor. */
  constructor(
    bodyOf: SummaryOf<LoweredBody | undefined>,
    private readonly takeOver: SummaryOf<LoweredBody | undefined>,
    summaries: Summaries,
  ) {
    this.isSimple = summaries.define("may be an accessor", (method) => isShortAndStraight(bodyOf(method)));
  }

  inline(statements: readonly Statement[], depth = 0): Statement[] {
    return rewrite(statements, {
      statement: (statement) => {
        const isCall = statement.kind === "let" || statement.kind === "evaluate";
        if (!isCall || statement.value?.kind !== "call" || depth >= DEEPEST_NESTING) return statement;
        return this.expand(statement.value, statement.kind === "let" ? statement : undefined, depth) ?? statement;
      },
    });
  }

  private expand(call: Call, result: Let | undefined, depth: number): Statement[] | undefined {
    const takesNumbers = call.method.parameters.every(({ type, reference }) => isNumber(type) && !reference);
    const fits = takesNumbers && !call.isVirtual && !call.method.result.reference && this.isSimple(call.method);
    const body = fits && this.takeOver(call.method);
    if (!body) return undefined;
    const statements = unwrapped(this.inline(body.block.statements, depth + 1));
    const last = statements.at(-1);
    const isGetter = result !== undefined && last?.kind === "return" && isNumber(call.type);
    const isSetter = !result && last?.kind === "store" && last.target.kind !== "local" && isNumber(last.target.type);
    if (!(isGetter || isSetter) || !last || !valuesOf(last).every(isPlain) || !onlyComputes(statements.slice(0, -1)))
      return undefined;
    return substitute(statements, body, call).map((one) =>
      result && one.kind === "return" ? { ...result, value: one.value } : one,
    );
  }
}

function isShortAndStraight(body: LoweredBody | undefined): boolean {
  let count = 0;
  let hasLoop = false;
  walk(body?.block.statements ?? [], {
    statement: ({ kind }) => {
      count++;
      hasLoop ||= kind === "loop";
    },
  });
  // Beside the statements that compute, it has its last one, and maybe a block around all.
  return body !== undefined && !hasLoop && count <= MOST_STATEMENTS + 2;
}

function unwrapped(statements: readonly Statement[]): readonly Statement[] {
  const [only, second] = statements;
  return only?.kind === "block" && !second ? only.statements : statements;
}

/** Whether the statements do no more than check, and find values for temporaries. */
function onlyComputes(statements: readonly Statement[]): boolean {
  const computes = (statement: Statement): boolean => {
    if (statement.kind === "let")
      return isTemporary(statement.local) && !needsEnd(statement.local) && statement.local.storage !== "reference";
    if (statement.kind === "store") return statement.target.kind === "local" && isTemporary(statement.target.local);
    return statement.kind === "check" || statement.kind === "if" || statement.kind === "block";
  };
  let count = 0;
  let holds = true;
  walk(statements, {
    statement: (one) => (holds &&= ++count <= MOST_STATEMENTS && computes(one) && valuesOf(one).every(isPlain)),
  });
  return holds;
}

/** The accessor's statements with the call's receiver and arguments, and with temporaries of their own. */
function substitute(statements: readonly Statement[], { parameters }: LoweredBody, call: Call): Statement[] {
  const replace = (part: Value): Value => {
    if (part.kind === "self") return call.receiver ?? part;
    return (part.kind === "local" && call.arguments[parameters.indexOf(part.local)]) || part;
  };
  return rewrite(withNewTemporaries(statements), { value: (value) => rewriteValue(value, replace) });
}
