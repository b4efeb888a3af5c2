import type { Program } from "../../semantics/model/program.ts";
import { type ClassSymbol, lineage } from "../../semantics/model/symbols.ts";
import { embeddedClass, type Type } from "../../semantics/model/types.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { type ClassGraph, weakTargetsOf } from "./class-graph.ts";
import { type NumberRange, numberClasses } from "./class-numbers.ts";
import { Stages } from "./stages.ts";

/** What each class's objects carry besides their fields. All the code of a program must agree on it. */
export class Layout {
  readonly stages: Stages;
  /** Some `catch` takes traps, so all code must be ready to be left by one. */
  readonly catchesTraps: boolean;
  private readonly anchoredRoots = new Set<ClassSymbol>();
  private readonly dynamicRoots = new Set<ClassSymbol>();
  private readonly numbers: ReadonlyMap<ClassSymbol, NumberRange> | undefined;

  constructor(
    private readonly program: Program,
    /** Only a release build has one, and may leave out what the whole program shows to be unused. */
    private readonly graph: ClassGraph | undefined,
  ) {
    this.stages = new Stages(program);
    this.numbers = graph && numberClasses(program);
    this.catchesTraps = [...program.bodies.values()].some((body) => usesOf(body).traits.includes("catchesTraps"));
    for (const symbol of weakTargetsOf(program)) this.anchoredRoots.add(rootOf(symbol));
    for (const symbol of program.classes) {
      const isDynamic =
        symbol.base || symbol.interfaces.length > 0 || symbol.methods.some(({ isVirtual }) => isVirtual);
      if (isDynamic) this.dynamicRoots.add(rootOf(symbol));
    }
    for (const body of program.bodies.values())
      for (const symbol of usesOf(body).castSources) this.dynamicRoots.add(rootOf(symbol));
  }

  /** All that this says about the class. */
  factsOf(symbol: ClassSymbol): unknown {
    const early = symbol.methods.filter((method) => this.stages.mayRunEarly(method)).map(({ name }) => name);
    const traits = [this.isDynamic(symbol), this.isAnchored(symbol), this.isFinal(symbol), this.hasCount(symbol)];
    return [...traits.map(Number), Object.values(this.numbersOf(symbol) ?? {}), ...early].join();
  }

  /** Undefined where a cast to the class must ask C++, as it does in development. */
  numbersOf(symbol: ClassSymbol): NumberRange | undefined {
    return this.numbers?.get(symbol);
  }

  /** Whether the class's objects carry a vtable. Most don't, which keeps arrays of values dense. */
  isDynamic(symbol: ClassSymbol): boolean {
    return this.dynamicRoots.has(rootOf(symbol));
  }

  /** Whether a weak field may point to the class's objects, which then have room for an anchor (runtime/core/weak.h). */
  isAnchored(symbol: ClassSymbol): boolean {
    return this.anchoredRoots.has(rootOf(symbol));
  }

  get hasWeakFields(): boolean {
    return this.anchoredRoots.size > 0;
  }

  /** Whether it has a vtable and, for sure, no subclass. */
  isFinal(symbol: ClassSymbol): boolean {
    const hasNoSubclass = this.graph?.below(symbol).length === 1 && !this.program.foreignWords.has(symbol.name);
    return hasNoSubclass && !symbol.node.isInterface && this.isDynamic(symbol) && !this.stages.areTracked;
  }

  /** Without a count, an array of such objects is as dense as in C. */
  hasCount(symbol: ClassSymbol): boolean {
    const { graph, program } = this;
    if (!graph || symbol.multithreaded || this.isDynamic(symbol)) return true;
    return graph.isPointedTo(symbol) || program.foreignWords.has("_rc") || program.foreignWords.has(symbol.name);
  }

  /** Whether zeroed memory is such an element already. */
  isBlank(element: Type): boolean {
    if (element.kind !== "object") return true;
    const parts = new Set([element.symbol]);
    for (const { base, fields } of parts)
      for (const part of [base, ...fields.map(({ type }) => embeddedClass(type))]) if (part) parts.add(part);
    return [...parts].every((part) => !this.hasCount(part) && this.graph?.setsNothing(part));
  }
}

function rootOf(symbol: ClassSymbol): ClassSymbol {
  return lineage(symbol).at(-1) ?? symbol;
}
