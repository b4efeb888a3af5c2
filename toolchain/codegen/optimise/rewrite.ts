/** Copies of the typed tree with some parts replaced. A leaf that stays keeps its identity, on which other passes key. */
import type { Block, Expr, Stmt } from "../../semantics/typed.ts";

type Change<Node> = (node: Node) => Node;

/** Operands come first, and what `change` returns is not visited again. */
export function rewriteExpression(expr: Expr, change: Change<Expr>): Expr {
  return change(withOperands(expr, (part) => rewriteExpression(part, change)));
}

function withOperands(expr: Expr, map: Change<Expr>): Expr {
  switch (expr.kind) {
    case "field":
      return { ...expr, object: map(expr.object) };
    case "element":
      return { ...expr, array: map(expr.array), index: map(expr.index) };
    case "call":
      return { ...expr, receiver: expr.receiver && map(expr.receiver), arguments: expr.arguments.map(map) };
    case "chain":
      return {
        ...expr,
        first: map(expr.first),
        links: expr.links.map((one) => ({ ...one, operand: map(one.operand) })),
      };
    case "conditional":
      return { ...expr, condition: map(expr.condition), whenTrue: map(expr.whenTrue), whenFalse: map(expr.whenFalse) };
    case "logical":
      return { ...expr, operands: expr.operands.map(map) };
    case "new":
      return { ...expr, construction: { ...expr.construction, arguments: expr.construction.arguments.map(map) } };
    case "newArray":
      return { ...expr, length: map(expr.length) };
    default:
      return "operand" in expr ? { ...expr, operand: map(expr.operand) } : expr;
  }
}

/** Goes into blocks and branches. Loops, switches and the other statements stay as they are. */
export function rewriteStatement<Kind extends Stmt>(statement: Kind, map: Change<Expr>, change: Change<Stmt>): Kind {
  const block = (one: Block): Block => ({ ...one, statements: one.statements.map((inner) => change(parts(inner))) });
  const parts = (one: Stmt): Stmt => {
    switch (one.kind) {
      case "block":
        return block(one);
      case "declare":
      case "return":
        return { ...one, value: one.value && map(one.value) };
      case "evaluate":
        return one.value.kind === "call" ? { ...one, value: withOperands(one.value, map) } : one;
      case "assign":
        return { ...one, value: map(one.value), target: map(one.target) };
      case "update":
        return { ...one, link: { ...one.link, operand: map(one.link.operand) }, target: map(one.target) };
      case "if": {
        const branches = one.branches.map(({ condition, body }) => ({ condition: map(condition), body: block(body) }));
        return { ...one, branches, otherwise: one.otherwise && block(one.otherwise) };
      }
      default:
        return one;
    }
  };
  return parts(statement) as Kind;
}
