import { inlineWords } from "../../semantics/cpp-words.ts";
import type { Program } from "../../semantics/program.ts";
import { isLibrary, type MethodSymbol } from "../../semantics/symbols.ts";
import type { Expr, Invocation, Stmt } from "../../semantics/typed.ts";
import { describeType, isCounted, type Type } from "../../semantics/types.ts";
import { usesOf } from "../../semantics/uses.ts";
import { walkBody } from "../../semantics/walk.ts";
import type { ClassGraph } from "./class-graph.ts";

/** The types of the pointers that some code may overwrite, outside its own locals. Only an overwrite can end an object that a caller uses. */
export class Overwritten {
  readonly types = new Map<string, Type>();
  isAnything = false;

  add(type: Type): void {
    this.types.set(describeType(type), type);
  }

  has(type: Type): boolean {
    return this.isAnything || this.types.has(describeType(type));
  }

  /** Whether one of the overwrites could end what a pointer of this type points to. */
  mayEnd(type: Type, graph: ClassGraph): boolean {
    return this.isAnything || [...this.types.values()].some((owner) => graph.mayOwn(owner, type));
  }

  /** Returns whether it has grown. */
  addAll(other: Overwritten): boolean {
    const before = this.types.size + Number(this.isAnything);
    for (const [name, type] of other.types) this.types.set(name, type);
    this.isAnything ||= other.isAnything;
    return this.types.size + Number(this.isAnything) > before;
  }
}

/** The pointer that a statement overwrites, if it does. */
export function overwrittenBy(statement: Stmt): Expr | undefined {
  const target =
    statement.kind === "assign" ? statement.target : statement.kind === "createThread" ? statement.info : undefined;
  return target && isCounted(target.type) ? target : undefined;
}

/** The project's inline C++ may do anything. The library's overwrites no pointer, but other threads may while it waits. */
export function isOpaque(statement: Stmt): boolean {
  return statement.kind === "inline" && (!isLibrary(statement) || inlineWords(statement).has("wait"));
}

export class Overwrites {
  private readonly byMethod = new Map<MethodSymbol, Overwritten>();
  /** Any release may run any of them. */
  private readonly byDestructors = new Overwritten();

  constructor(
    program: Program,
    private readonly graph: ClassGraph,
  ) {
    const callers = new Map<MethodSymbol, MethodSymbol[]>();
    for (const [method, body] of program.bodies) {
      const own = new Overwritten();
      walkBody(body, {
        statement: (statement) => {
          const target = overwrittenBy(statement);
          if (target && (target.kind !== "variable" || target.variable.reference)) own.add(target.type);
          own.isAnything ||= isOpaque(statement);
        },
      });
      this.byMethod.set(method, own);
      for (const callee of usesOf(body).invocations.flatMap((invocation) => this.targetsOf(invocation))) {
        if (!callers.get(callee)?.push(method)) callers.set(callee, [method]);
      }
    }
    const pending = new Set(program.bodies.keys());
    for (const method of pending) {
      pending.delete(method);
      const own = this.byMethod.get(method) as Overwritten;
      for (const caller of callers.get(method) ?? []) if (this.byMethod.get(caller)?.addAll(own)) pending.add(caller);
    }
    for (const [{ role }, own] of this.byMethod) if (role === "destructor") this.byDestructors.addAll(own);
  }

  /** By these calls, and by the destructors that may run among them. */
  during(invocations: readonly Invocation[]): Overwritten {
    const all = new Overwritten();
    all.addAll(this.byDestructors);
    for (const method of invocations.flatMap((invocation) => this.targetsOf(invocation))) {
      const own = this.byMethod.get(method);
      if (own) all.addAll(own);
    }
    return all;
  }

  private targetsOf(invocation: Invocation): MethodSymbol[] {
    return "isVirtual" in invocation && invocation.isVirtual
      ? this.graph.targetsOf(invocation.method)
      : [invocation.method];
  }
}
