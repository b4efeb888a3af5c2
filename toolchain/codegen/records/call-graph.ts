/** Who may call whom. A virtual call is taken to reach every virtual method of its name. */
import { addTo } from "../../semantics/model/lists.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import { isVirtualUse, usesOf } from "../../semantics/model/uses.ts";

/** A name stands for the virtual methods that have it. */
export type Callee = MethodSymbol | string;

export class CallGraph {
  private readonly virtuals = new Map<Callee, Callee[]>();
  private allCallers: ReadonlyMap<Callee, readonly Callee[]> | undefined;

  constructor(private readonly program: Program) {
    for (const method of program.bodies.keys()) if (method.isVirtual) addTo(this.virtuals, method.name, method);
  }

  /** Those that call one of these, directly or not. */
  above(callees: readonly Callee[]): Set<MethodSymbol> {
    if (callees.length === 0) return new Set();
    this.allCallers ??= this.callersAmong([...this.program.bodies.keys(), ...this.virtuals.keys()]);
    const { allCallers } = this;
    const direct = callees.flatMap((callee) => allCallers.get(callee) ?? []);
    return new Set([...closureOf(direct, (one) => allCallers.get(one) ?? [])].filter(isMethod));
  }

  /** Those that may lie on a cycle of calls with one of these. */
  inCyclesWith(methods: readonly MethodSymbol[]): MethodSymbol[] {
    const callers = this.callersAmong(closureOf(methods, (one) => this.calleesOf(one)));
    const between = closureOf(methods, (one) => callers.get(one) ?? []);
    // What has no caller among them, or no callee, lies on no cycle.
    const pending = new Set(between);
    for (const one of pending) {
      pending.delete(one);
      const sides = [callers.get(one) ?? [], this.calleesOf(one)].map((side) => side.filter((it) => between.has(it)));
      if (sides.every((side) => side.length > 0) || !between.delete(one)) continue;
      for (const neighbour of sides.flat()) pending.add(neighbour);
    }
    return [...between].filter(isMethod);
  }

  private calleesOf(caller: Callee): readonly Callee[] {
    if (!isMethod(caller)) return this.virtuals.get(caller) ?? [];
    const body = this.program.bodies.get(caller);
    return body ? usesOf(body).invocations.map((call) => (isVirtualUse(call) ? call.method.name : call.method)) : [];
  }

  private callersAmong(all: Iterable<Callee>): Map<Callee, Callee[]> {
    const callers = new Map<Callee, Callee[]>();
    for (const caller of all) for (const callee of this.calleesOf(caller)) addTo(callers, callee, caller);
    return callers;
  }
}

function isMethod(callee: Callee): callee is MethodSymbol {
  return typeof callee !== "string";
}

function closureOf(start: readonly Callee[], next: (one: Callee) => readonly Callee[]): Set<Callee> {
  const found = new Set(start);
  for (const one of found) for (const further of next(one)) found.add(further);
  return found;
}
