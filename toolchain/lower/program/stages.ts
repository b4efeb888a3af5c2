/**
 * A pointer made from `this` can lead to an object during its construction or destruction. Its vtable may then be a
 * base's, too short for a subclass's call, or a subclass's whose fields are not there yet. So objects with a vtable
 * count their stage (runtime/core/objects.h), and such calls trap.
 */
import type { Program } from "../../semantics/model/program.ts";
import { type ClassSymbol, constructorsOf, lineage, type MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Call } from "../../semantics/model/typed.ts";
import { usesOf } from "../../semantics/model/uses.ts";

/** 1 for a class without a base, and 0 for an interface. */
export function stageOf(symbol: ClassSymbol): number {
  return symbol.node.isInterface ? 0 : lineage(symbol).length;
}

export class Stages {
  /** The classes whose methods make a pointer from `this`. */
  private readonly pointing = new Set<ClassSymbol>();

  constructor(private readonly program: Program) {
    for (const body of program.bodies.values())
      for (const symbol of usesOf(body).selfPointing) this.pointing.add(symbol);
  }

  get areTracked(): boolean {
    return this.pointing.size > 0;
  }

  /** The stage that the receiver of a call must have; undefined when it surely has it. */
  neededFor({ isVirtual, method, receiver }: Call): number | undefined {
    if (!isVirtual || !this.areTracked) return undefined;
    const declaring = [method, ...method.overrides].filter(({ owner }) => !owner.node.isInterface);
    const stage = method.owner.node.isInterface ? 0 : Math.min(...declaring.map(({ owner }) => stageOf(owner)));
    // No pointer outlives the root of its object. On a multithreaded one, the check also waits for its constructor.
    const isSure = stage <= (receiver?.kind === "dereference" ? 1 : 0) && !method.owner.multithreaded;
    return isSure ? undefined : stage;
  }

  /** Whether an initialiser list could call the method, through a pointer that the base has made. */
  mayRunEarly({ isVirtual, owner }: MethodSymbol): boolean {
    if (!isVirtual || !owner.base || !lineage(owner.base).some((above) => this.pointing.has(above))) return false;
    const bodies = constructorsOf(owner).flatMap((one) => this.program.bodies.get(one) ?? []);
    // Any code can reach the object, through thread-local storage or a static field.
    return bodies.some((body) => usesOf(body).traits.includes("initialisersRunCode"));
  }
}
