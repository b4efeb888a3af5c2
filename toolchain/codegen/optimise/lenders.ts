import type { Program } from "../../semantics/program.ts";
import type { MethodSymbol, Variable } from "../../semantics/symbols.ts";
import type { Expr } from "../../semantics/typed.ts";
import { isCounted } from "../../semantics/types.ts";
import { walkBody } from "../../semantics/walk.ts";
import type { ClassGraph } from "./class-graph.ts";
import type { Overwrites } from "./overwrites.ts";

/** Methods that return a pointer which their receiver goes on holding. Their results need no count, like a field's value. */
export class Lenders {
  private readonly known = new Map<MethodSymbol, boolean>();

  constructor(
    private readonly program: Program,
    private readonly graph: ClassGraph,
    private readonly overwrites: Overwrites,
  ) {}

  has(method: MethodSymbol): boolean {
    if (!this.known.has(method)) {
      // This stands for a recursive call.
      this.known.set(method, false);
      this.known.set(method, this.lends(method));
    }
    return this.known.get(method) === true;
  }

  /** Adds the variables from which a pointer is read. Returns false if it is not just read from a place. */
  addRoots(expr: Expr, roots: Set<Variable>): boolean {
    switch (expr.kind) {
      case "variable":
        roots.add(expr.variable);
        return true;
      case "field":
        return this.addRoots(expr.object, roots);
      case "element":
        return this.addRoots(expr.array, roots);
      case "dereference":
      case "convert":
        return this.addRoots(expr.operand, roots);
      case "conditional":
        return this.addRoots(expr.whenTrue, roots) && this.addRoots(expr.whenFalse, roots);
      case "call":
        return expr.receiver !== undefined && this.has(expr.method) && this.addRoots(expr.receiver, roots);
      default:
        return expr.kind === "self" || expr.kind === "null";
    }
  }

  private lends(method: MethodSymbol): boolean {
    const body = this.program.bodies.get(method);
    const { type, reference } = method.result;
    const isPlain = !method.isVirtual && !method.isStatic && !method.owner.multithreaded;
    if (!body || !isPlain || !isCounted(type) || reference || this.program.foreignWords.has(method.name)) return false;
    const call = { method, arguments: [], span: body.span };
    if (this.graph.hasVisibleEnd(type) || this.overwrites.during([call]).mayEnd(type, this.graph)) return false;
    const roots = new Set<Variable>();
    let readsPlaces = true;
    walkBody(body, {
      statement: (one) => {
        if (one.kind === "return" && one.value) readsPlaces &&= this.addRoots(one.value, roots);
      },
    });
    return readsPlaces && roots.size === 0;
  }
}
