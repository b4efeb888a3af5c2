import type { Program } from "../../semantics/program.ts";
import { type ClassSymbol, lineage, type MethodSymbol, overloadsOf, type Passing } from "../../semantics/symbols.ts";
import type { Body, Call, Expr, Invocation } from "../../semantics/typed.ts";
import { isCounted } from "../../semantics/types.ts";
import { usesOf } from "../../semantics/uses.ts";
import type { CppOptions } from "../cpp-program.ts";
import { ChangeFinder } from "./changes.ts";
import { ClassGraph } from "./class-graph.ts";
import { Lenders } from "./lenders.ts";
import { Overwrites } from "./overwrites.ts";
import { findOwnership, type Ownership } from "./ownership.ts";

/** What a release build may leave out, given the whole program. None of it changes what a program does. */
export class Optimiser {
  readonly graph: ClassGraph;
  readonly overwrites: Overwrites;
  readonly changes = new ChangeFinder((invocation) => this.directBody(invocation));
  /** Small blocks come from the runtime's free lists. */
  readonly usesPools: boolean;
  private readonly ownerships = new Map<Body, Ownership>();
  private readonly borrowed = new Set<Passing>();
  private readonly moved = new Set<Expr>();

  constructor(
    private readonly program: Program,
    { hasCppFiles, leaks, sanitize }: CppOptions,
  ) {
    this.graph = new ClassGraph(program);
    this.overwrites = new Overwrites(program, this.graph);
    const bodies = [...program.bodies.values()];
    // A block that another thread frees would never come back. The sanitizers and C++ must see each block for themselves.
    const hasThreads = bodies.some((body) =>
      usesOf(body).invocations.some(({ method }) => method.name === "threadMain"),
    );
    const cppAllocates = hasCppFiles || ["new", "delete", "threadMain"].some((word) => program.foreignWords.has(word));
    this.usesPools = !hasThreads && !cppAllocates && !leaks && !sanitize;

    const lenders = new Lenders(program, this.graph, this.overwrites);
    for (const body of bodies) this.ownerships.set(body, findOwnership(body, this.graph, this.overwrites, lenders));
    for (const { method } of bodies) if (lenders.has(method)) this.borrowed.add(method.result);
    for (const [body, { borrowedLocals, lastUses }] of this.ownerships) {
      for (const local of borrowedLocals) this.borrowed.add(local);
      for (const [at, parameter] of body.parameters.entries()) {
        if (this.borrowsParameter(body.method, at))
          this.borrowed.add(parameter).add(body.method.parameters[at] as Passing);
      }
      for (const use of lastUses) if (use.kind === "variable" && !this.borrowed.has(use.variable)) this.moved.add(use);
    }
  }

  /** For a local, a result, or a parameter of a declaration or definition: it has no count of its own. */
  isBorrowed(variable: Passing): boolean {
    return this.borrowed.has(variable);
  }

  isLastUse(expr: Expr): boolean {
    return this.moved.has(expr);
  }

  /** Without a count, an array of such objects is as dense as in C. */
  needsCount(symbol: ClassSymbol): boolean {
    const { foreignWords } = this.program;
    const isNamedInCpp =
      foreignWords.has("_rc") ||
      this.graph.below(lineage(symbol).at(-1) ?? symbol).some(({ name }) => foreignWords.has(name));
    return symbol.multithreaded || isNamedInCpp || this.graph.isPointedTo(symbol);
  }

  isNeverOverridden({ method }: Call): boolean {
    const [only, second] = this.graph.targetsOf(method);
    return only === method && !second;
  }

  /** The body that a call is sure to run. */
  directBody({ method }: Invocation): Body | undefined {
    return method.isVirtual ? undefined : this.program.bodies.get(method);
  }

  private borrowsParameter(method: MethodSymbol, at: number): boolean {
    const body = this.program.bodies.get(method);
    const parameter = body?.parameters[at];
    if (
      !body ||
      !parameter ||
      !isCounted(parameter.type) ||
      method.isVirtual ||
      this.program.foreignWords.has(method.name)
    )
      return false;
    const hasReferenceRival = overloadsOf(method).some(
      ({ parameters }) => parameters[at]?.reference && isCounted(parameters[at].type),
    );
    return !hasReferenceRival && this.ownerships.get(body)?.readOnlyParameters.has(parameter) === true;
  }
}
