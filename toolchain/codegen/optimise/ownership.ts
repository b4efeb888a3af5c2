/** Which pointers of one method need no count of their own, and which uses can hand their count on. */
import { inlineWords } from "../../semantics/cpp-words.ts";
import type { Variable } from "../../semantics/symbols.ts";
import type { Body, Expr, Invocation, Stmt } from "../../semantics/typed.ts";
import { isCounted } from "../../semantics/types.ts";
import {
  childrenOf,
  expressionsOf,
  referenceArguments,
  walkBody,
  walkExpression,
  walkStatement,
} from "../../semantics/walk.ts";
import type { ClassGraph } from "./class-graph.ts";
import type { Lenders } from "./lenders.ts";
import { isOpaque, type Overwrites, overwrittenBy } from "./overwrites.ts";

export interface Ownership {
  /** Locals whose objects something else keeps alive for as long as they are used. */
  readonly borrowedLocals: ReadonlySet<Variable>;
  /** Parameters that are only read, so that their caller's count can serve. */
  readonly readOnlyParameters: ReadonlySet<Variable>;
  /** The last uses of variables, where nobody can tell if the object ends early. */
  readonly lastUses: ReadonlySet<Expr>;
}

interface Facts {
  readonly order: number;
  readonly loopDepth: number;
  /** The statements from its declaration to the end of its scope; none for a parameter. */
  readonly scope: readonly Stmt[];
  readonly sources: Expr[];
  /** Passed by reference or named in inline C++. */
  isExposed: boolean;
  last?: { readonly use: Expr; readonly isMovable: boolean; readonly isStore: boolean };
}

export function findOwnership(body: Body, graph: ClassGraph, overwrites: Overwrites, lenders: Lenders): Ownership {
  const facts = gatherFacts(body);
  const pointers = [...facts].filter(
    ([{ type, reference }, { isExposed }]) => isCounted(type) && !reference && !isExposed,
  );
  const borrowed = new Set(pointers.flatMap(([variable, { scope }]) => (scope.length > 0 ? variable : [])));

  /** The variables whose counts keep the local's objects alive. Undefined when one comes from a temporary. */
  const keepersOf = (local: Variable): Variable[] | undefined => {
    const found = new Set([local]);
    for (const variable of found) {
      for (const source of borrowed.has(variable) ? (facts.get(variable)?.sources ?? []) : []) {
        if (!lenders.addRoots(source, found)) return undefined;
      }
    }
    return [...found].filter((variable) => !borrowed.has(variable));
  };
  const isSafe = (local: Variable): boolean => {
    const { order, scope } = facts.get(local) as Facts;
    const outlivesIt = keepersOf(local)?.every((keeper) => (facts.get(keeper)?.order ?? 0) < order);
    return outlivesIt === true && !mayLoseOwner(local, scope, borrowed, graph, overwrites);
  };
  for (let size = -1; size !== borrowed.size; ) {
    size = borrowed.size;
    for (const local of borrowed) if (!isSafe(local)) borrowed.delete(local);
  }

  const keepers = new Set([...borrowed].flatMap((local) => keepersOf(local) ?? []));
  const quiet = pointers.filter(([variable]) => !borrowed.has(variable) && !graph.hasVisibleEnd(variable.type));
  const movable = quiet.filter(([variable, { last }]) => last?.isMovable && !keepers.has(variable));
  // One that ends up in a field needs a count anyway, and is better off with its argument's.
  const stored = new Set(movable.flatMap(([variable, { last }]) => (last?.isStore ? variable : [])));
  const readOnly = quiet.flatMap(([variable, { scope, sources }]) =>
    scope.length === 0 && sources.length === 0 && !stored.has(variable) ? variable : [],
  );
  return {
    borrowedLocals: borrowed,
    readOnlyParameters: new Set(readOnly),
    lastUses: new Set(movable.flatMap(([, { last }]) => last?.use ?? [])),
  };
}

function mayLoseOwner(
  local: Variable,
  scope: readonly Stmt[],
  borrowed: ReadonlySet<Variable>,
  graph: ClassGraph,
  overwrites: Overwrites,
): boolean {
  const mentions = (statement: Stmt): boolean => {
    let found = false;
    walkStatement(statement, { expression: (expr) => (found ||= expr.kind === "variable" && expr.variable === local) });
    return found;
  };
  // Where a program can tell when the object ends, the local keeps it to the end of its scope, used or not.
  const mayEndEarly = !graph.hasVisibleEnd(local.type);
  const live = mayEndEarly ? scope.slice(0, Math.max(0, scope.findLastIndex(mentions)) + 1) : scope;
  // A store comes last in its statement, so it is harmless where the local is never used again.
  const harmless = new Set(live.slice(-1));
  const invocations: Invocation[] = [];
  const targets: Expr[] = [];
  let isUnknown = false;
  const statement = (one: Stmt): void => {
    const [store, exit] = one.kind === "block" ? one.statements.slice(-2) : [];
    if (store && exit?.kind === "return" && !mentions(exit)) harmless.add(store);
    const target = mayEndEarly && harmless.has(one) ? undefined : overwrittenBy(one);
    if (target && !(target.kind === "variable" && borrowed.has(target.variable))) targets.push(target);
    isUnknown ||= isOpaque(one);
  };
  for (const one of live) walkStatement(one, { statement, invocation: (invocation) => invocations.push(invocation) });
  const overwritten = overwrites.during(invocations);
  for (const { type } of targets) overwritten.add(type);
  return isUnknown || overwritten.mayEnd(local.type, graph);
}

function gatherFacts(body: Body): Map<Variable, Facts> {
  const facts = new Map<Variable, Facts>();
  const declare = (variable: Variable, loopDepth: number, scope: readonly Stmt[], sources: Expr[]): void =>
    void facts.set(variable, { order: facts.size, loopDepth, scope, sources, isExposed: false });
  const noteUses = (roots: readonly Expr[], loopDepth: number, stored: Expr | undefined): void => {
    const seen = new Set<Variable>();
    const expression = (use: Expr): void => {
      const own = use.kind === "variable" ? facts.get(use.variable) : undefined;
      if (!own || use.kind !== "variable") return;
      own.last = { use, isMovable: own.loopDepth === loopDepth && !seen.has(use.variable), isStore: use === stored };
      seen.add(use.variable);
    };
    for (const root of roots) walkExpression(root, { expression });
  };
  const visit = (statements: readonly Stmt[], loopDepth: number): void => {
    for (const [at, statement] of statements.entries()) {
      if (statement.kind === "loop") {
        const { start, ...rest } = statement;
        if (start.length > 0) visit([...start, { ...rest, start: [] }], loopDepth);
        else {
          noteUses(expressionsOf(statement), loopDepth + 1, undefined);
          visit(childrenOf(statement), loopDepth + 1);
        }
        continue;
      }
      const target = overwrittenBy(statement);
      const value = statement.kind === "assign" ? statement.value : undefined;
      noteUses(expressionsOf(statement), loopDepth, target?.kind === "variable" ? undefined : value);
      if (statement.kind === "declare")
        declare(statement.variable, loopDepth, statements.slice(at), statement.value ? [statement.value] : []);
      const assigned = target?.kind === "variable" ? facts.get(target.variable) : undefined;
      if (assigned && value) assigned.sources.push(value);
      else if (assigned) assigned.isExposed = true;
      visit(childrenOf(statement), loopDepth);
    }
  };

  for (const parameter of body.parameters) declare(parameter, 0, [], []);
  for (const { value, construction } of body.initialisers)
    noteUses(value ? [value] : (construction?.arguments ?? []), 0, value);
  visit(body.block.statements, 0);
  const expose = (isMeant: (variable: Variable) => boolean): void => {
    for (const [variable, own] of facts) own.isExposed ||= isMeant(variable);
  };
  walkBody(body, {
    statement: (statement) => statement.kind === "inline" && expose(({ name }) => inlineWords(statement).has(name)),
    invocation: (invocation) => {
      for (const given of referenceArguments(invocation)) {
        const own = given.kind === "variable" ? facts.get(given.variable) : undefined;
        if (own) own.isExposed = true;
      }
    },
  });
  return facts;
}
