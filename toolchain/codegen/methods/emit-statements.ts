/**
 * Prints lowered statements. Whatever needs an end is a C++ variable whose destructor is that end, since inline C++ may
 * return at any point. The lowered form lists its ends in C++'s own order, so they take no text here.
 */

import type { Span } from "../../diagnostics/source.ts";
import type {
  Block,
  DestructorAction,
  If,
  Let,
  Loop,
  LoweredBody,
  Statement,
  Switch,
  Test,
  Try,
  Value,
} from "../../lower/ir/nodes.ts";
import { isJump } from "../../lower/ir/values.ts";
import { inlineWords } from "../../semantics/model/cpp-words.ts";
import { isLibrary } from "../../semantics/model/symbols.ts";
import { isAggregate, VOID } from "../../semantics/model/types.ts";
import type { InlineCpp } from "../../syntax/tree.ts";
import type { MethodScope } from "../scopes/method-scope.ts";
import { call } from "../text/code.ts";
import { textLiteral } from "../text/cpp-literals.ts";
import { inlineLine, type Line, lineAt } from "../text/lines.ts";
import { emitCheck } from "./emit-checks.ts";
import { emitBinding, emitLet, emitStore, emitStored } from "./emit-simple-statements.ts";
import { emitAsItIs, emitValue } from "./emit-values.ts";

const DESTRUCTOR_ACTIONS: Readonly<Record<DestructorAction, string>> = {
  "lock for good": "spr_beginDestructor()",
  "expire weak pointers": "spr_expire()",
  "make traps fatal": "const spr::Destructing spr_destructing",
};

export class StatementPrinter {
  /** The label after the innermost `try` that catches errors. */
  private errorLabel: { readonly name: string; isUsed: boolean } | undefined;
  private labelCount = 0;

  constructor(
    private readonly body: LoweredBody,
    private readonly scope: MethodScope,
  ) {}

  /** The block's statements in braces, after `head`. */
  braced(span: Span, head: string, block: Block, tail = ""): Line[] {
    const closingBrace = { ...block.span, start: block.span.end - 1 };
    return [
      lineAt(span, `${head}${head && " "}{`),
      ...indented(this.statements(block.statements)),
      lineAt(closingBrace, `}${tail}`),
    ];
  }

  /** For where C++ has room for an expression only. g++ and clang++ both take statements there, in `({ … })`. */
  asExpression(statements: readonly Statement[]): string {
    const texts = this.statements(statements).map(({ text }) => text.trim());
    const areExpressions = statements.every(({ kind }) => kind === "store" || kind === "evaluate");
    if (areExpressions) return texts.map((text) => text.slice(0, -1)).join(", ");
    // The last expression would be the result, and C++ would copy the object that a call returns by reference.
    return `({ ${texts.join(" ")} void(); })`;
  }

  private statements(statements: readonly Statement[]): Line[] {
    return statements.flatMap((statement) => this.statement(statement));
  }

  private statement(statement: Statement): Line | Line[] {
    const { scope } = this;
    const line = (text: string): Line => lineAt(statement.span, `${text};`);
    switch (statement.kind) {
      case "block":
        return this.blockOrForLoop(statement);
      case "let": {
        const kept = this.isKeptOnStack(statement) ? `spr::keepOnStack(${scope.localName(statement.local)})` : "";
        return [emitLet(statement, scope), kept].filter((text) => text !== "").map(line);
      }
      case "bind":
        return line(emitBinding(statement.local, statement.value, scope));
      case "store":
        return line(emitStore(statement, scope));
      case "evaluate":
        return line(emitAsItIs(statement.value, scope).text);
      case "check":
        return line(emitCheck(statement, scope));
      case "trap":
        return line(
          `spr::${statement.isCatchable ? "trap" : "trapFatally"}(${scope.site(statement.site)}, ${textLiteral(statement.message)})`,
        );
      case "if":
        return this.branches(statement);
      case "loop":
        return this.loop(statement, "");
      case "switch":
        return this.arms(statement);
      case "try":
        return this.try(statement);
      case "raise":
        return line(this.raise());
      case "swap":
        return line(call("spr::swapVariants", ...statement.operands.map((one) => emitValue(one, scope))).text);
      case "break":
      case "continue":
        return line(statement.kind);
      case "return":
        return line(statement.value ? `return ${this.result(statement.value)}` : "return");
      case "release":
        return line(`${scope.localName(statement.local)} = nullptr`);
      case "adopt": {
        const name = scope.localName(statement.local);
        return line(`const spr::Release<${scope.pointee(statement.local.type)}> spr_release_${name}{${name}}`);
      }
      case "lock":
        return line(
          statement.isHeld
            ? "const spr::Constructing spr_constructing{this, spr_part}"
            : "const spr::Locked spr_locked{this}",
        );
      case "beginDestructor":
        return line(DESTRUCTOR_ACTIONS[statement.action]);
      case "setStage":
        return line(`spr_stage = ${statement.stage}`);
      case "inline":
        return this.inline(statement.block);
      // Destructors make the ends, and emit-method.ts the initialiser list.
      case "end":
      case "initialise":
        return [];
    }
  }

  private isKeptOnStack({ local }: Let): boolean {
    return (
      this.body.hasLargeFrame && local.variable !== undefined && local.storage === "value" && isAggregate(local.type)
    );
  }

  private result(value: Value): string {
    const { scope, body } = this;
    if (body.method.result.reference) return emitAsItIs(value, scope).text;
    return emitStored(value, !scope.context.conventions.lendsResult(body.method), scope);
  }

  private blockOrForLoop(block: Block): Line[] {
    const [start, loop, ...rest] = block.statements;
    const isForLoop =
      start?.kind === "let" && loop?.kind === "loop" && loop.testsFirst && rest.every(({ kind }) => kind === "end");
    return isForLoop && !this.isKeptOnStack(start)
      ? this.loop(loop, emitLet(start, this.scope))
      : this.braced(block.span, "", block);
  }

  private test({ statements, value, expected }: Test): string {
    const before = this.statements(statements).map(({ text }) => text.trim());
    const { text } = emitValue(value, this.scope);
    const result = expected === undefined ? text : `__builtin_expect(${text}, ${expected})`;
    return before.length === 0 ? result : `({ ${before.join(" ")} ${result}; })`;
  }

  private branches({ branches, otherwise }: If): Line[] {
    return [
      ...branches.flatMap(({ span, test, body }, at) =>
        this.braced(span, `${at === 0 ? "if" : "else if"} (${this.test(test)})`, body),
      ),
      ...(otherwise ? this.braced(otherwise.span, "else", otherwise) : []),
    ];
  }

  private loop({ test, testsFirst, body, step, span }: Loop, start: string): Line[] {
    const condition = test ? this.test(test) : "";
    if (!testsFirst) return this.braced(span, "do", body, ` while (${condition});`);
    const isWhile = test && !start && step.length === 0;
    return this.braced(
      span,
      isWhile ? `while (${condition})` : `for (${start}; ${condition}; ${this.asExpression(step)})`,
      body,
    );
  }

  private arms({ subject, arms, span }: Switch): Line[] {
    const { scope } = this;
    const head = lineAt(span, `switch (${emitValue(subject, scope).text}) {`);
    const lines = arms.flatMap((arm) => {
      const labels = arm.labels.map((label) =>
        label === "default" ? "default:" : `case ${scope.constant(label).text}:`,
      );
      const fallsThrough = arm !== arms.at(-1) && !isJump(arm.body);
      return this.braced(arm.body.span, labels.join(" "), arm.body, fallsThrough ? " [[fallthrough]];" : "");
    });
    // Without one, clang++ warns of a constant that no label has, and no flag turns that off.
    const hasDefault = arms.some(({ labels }) => labels.includes("default"));
    const otherwise = hasDefault ? [] : [{ text: "default: break;" }];
    return [head, ...indented([...otherwise, ...lines]), { text: "}" }];
  }

  /** A trap that is to be caught is a C++ exception, and an error is a jump. */
  private try({ body, catchesErrors, onTrap, span }: Try): Line[] {
    const outer = this.errorLabel;
    const label = catchesErrors ? { name: `spr_caught${++this.labelCount}`, isUsed: false } : undefined;
    this.errorLabel = label ?? outer;
    const guarded = this.braced(span, onTrap ? "try" : "", body);
    this.errorLabel = outer;
    return [
      ...(onTrap ? guarded.toSpliced(1, 0, ...indented([lineAt(span, "const spr::Catching spr_catching;")])) : guarded),
      ...(onTrap ? this.braced(onTrap.span, "catch (const spr::Unwinding&)", onTrap) : []),
      ...(label?.isUsed ? [{ text: `${label.name}:;` }] : []),
    ];
  }

  /** The caller does not look at the result of a method that has thrown. */
  private raise(): string {
    const { errorLabel, body, scope } = this;
    if (errorLabel) {
      errorLabel.isUsed = true;
      return `goto ${errorLabel.name}`;
    }
    const { type, reference } = body.method.result;
    if (reference) return `return spr::nowhere<${scope.type(type)}>()`;
    scope.references.addClassIn(type);
    return type === VOID || body.result ? "return" : "return {}";
  }

  private inline(block: InlineCpp): Line {
    const { references, context } = this.scope;
    references.isForeign ||= !isLibrary(block);
    for (const word of inlineWords(block)) {
      const symbol = context.program.globals.get(word);
      if (symbol?.kind === "constant") references.constants.add(symbol);
      else if (symbol?.kind === "enumValue") references.enums.add(symbol.owner);
    }
    return inlineLine(block);
  }
}

/** Inline C++ stays as it is written. */
function indented(lines: readonly Line[]): Line[] {
  return lines.map((line) => (line.standsAlone ? line : { ...line, text: `  ${line.text}` }));
}
