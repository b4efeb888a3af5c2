import type * as tree from "../../syntax/tree.ts";
import { isVoid } from "../declarations/resolve-types.ts";
import { inlineWords } from "../model/cpp-words.ts";
import type { Block, Expr, Stmt } from "../model/typed.ts";
import { checkAssignment } from "./check-assignments.ts";
import { asThrow, checkThrow, checkTry } from "./check-errors.ts";
import { checkExpression } from "./check-expressions.ts";
import { warnIfFailureIsIgnored } from "./check-failure-codes.ts";
import { checkForEach } from "./check-for-each.ts";
import { checkReturn } from "./check-returns.ts";
import { checkSwitch } from "./check-switch.ts";
import { checkCreateThread } from "./check-threads.ts";
import { checkVariable } from "./check-variables.ts";
import { asCondition } from "./conversions.ts";
import { hasFailed, type Scope } from "./scope.ts";
import { asJsonAssignment } from "./values/json.ts";

export function checkBlock(node: tree.Statement, scope: Scope, changes?: Parameters<Scope["inBlock"]>[1]): Block {
  const nodes = node.kind === "block" ? node.statements : [node];
  return { kind: "block", span: node.span, statements: scope.inBlock(() => checkStatements(nodes, scope), changes) };
}

export function checkLoopBody(node: tree.Statement, scope: Scope): Block {
  return checkBlock(node, scope, { canBreak: true, canContinue: true });
}

function checkStatements(nodes: readonly tree.Statement[], scope: Scope): Stmt[] {
  return nodes.flatMap((node) => checkStatement(node, scope) ?? []);
}

function checkStatement(node: tree.Statement, scope: Scope): Stmt | Stmt[] | undefined {
  const { span } = node;
  switch (node.kind) {
    case "empty":
      return undefined;
    case "inline":
      scope.captures?.captureNamed(inlineWords(node), span);
      return node;
    case "block":
      return checkBlock(node, scope);
    case "unsafe":
      return { kind: "unsafe", span, body: checkBlock(node.body, scope, { inUnsafe: true }) };
    case "variable":
      return checkVariable(node, scope);
    case "variables":
      return checkStatements(node.variables, scope);
    case "assignment":
      return checkAssignment(node, scope);
    case "expression": {
      const thrown = asThrow(node.expression, scope);
      return thrown ? checkThrow(thrown, scope) : checkEvaluation(node.expression, scope);
    }
    case "throw":
      return checkThrow(node, scope);
    case "try":
      return checkTry(node, scope);
    case "return":
      return checkReturn(node, scope);
    case "createThread":
      return checkCreateThread(node, scope);
    case "assert":
      return { kind: "assert", span, condition: checkCondition(node.condition, scope) };
    case "switch":
      return checkSwitch(node, scope);
    case "for":
      return scope.inBlock(() => checkFor(node, scope));
    case "forEach":
      return checkForEach(node, scope);
    case "while":
    case "do": {
      const condition = checkCondition(node.condition, scope);
      return {
        kind: "loop",
        span,
        form: node.kind,
        start: [],
        condition,
        step: [],
        body: checkLoopBody(node.body, scope),
      };
    }
    case "if": {
      const branches = node.branches.map((branch) => ({
        condition: checkCondition(branch.condition, scope),
        body: checkBlock(branch.body, scope),
      }));
      return { kind: "if", span, branches, otherwise: node.otherwise && checkBlock(node.otherwise, scope) };
    }
    case "break":
    case "continue":
      if (!(node.kind === "break" ? scope.canBreak : scope.canContinue) && !scope.damaged) {
        scope.fail(
          "bad-jump",
          span,
          `'${node.kind}' stands outside a loop${node.kind === "break" ? " or switch" : ""}.`,
        );
      }
      return { kind: node.kind, span };
  }
}

function checkCondition(node: tree.Expression, scope: Scope): Expr {
  return asCondition(checkExpression(node, scope), scope);
}

function checkEvaluation(statement: tree.Expression, scope: Scope): Stmt {
  const isDroppedOnPurpose = statement.kind === "cast" && isVoid(statement.type);
  const node = isDroppedOnPurpose ? statement.operand : statement;
  const value = checkExpression(node, scope);
  const addition = asJsonAssignment(value, scope);
  if (addition) return addition;
  if (!isDroppedOnPurpose) warnIfFailureIsIgnored(value, node.span, scope);
  const isOperator = node.kind === "chain" || node.kind === "index";
  const isCall = value.kind === "call" || value.kind === "new" || (node.kind === "call" && value.kind === "temporary");
  const hasEffect = (isCall && !isOperator) || value.type.kind === "void";
  if (!hasEffect && !hasFailed(value) && !scope.damaged) {
    const isComparison = node.kind === "chain" && node.links[0]?.operator === "==";
    scope.fail("no-effect", node.span, "This value is not used.", {
      hint: isComparison ? "To assign, use '='." : undefined,
    });
  }
  return { kind: "evaluate", span: node.span, value };
}

function checkFor(node: tree.For, scope: Scope): Stmt {
  const start = checkStatements(node.start, scope);
  const condition = node.condition && checkCondition(node.condition, scope);
  const step = node.step.flatMap((item) => {
    if (item.kind !== "variable") return checkStatement(item, scope) ?? [];
    scope.fail("syntax", item.span, "The step of a for loop can't declare a variable.", {
      hint: "Declare it in the first part.",
    });
    return [];
  });
  return {
    kind: "loop",
    span: node.span,
    form: "for",
    start,
    condition,
    step,
    body: checkLoopBody(node.body, scope),
  };
}
