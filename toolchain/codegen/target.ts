import type { Program } from "../semantics/program.ts";
import { type ClassSymbol, lineage } from "../semantics/symbols.ts";
import { CppNames } from "./cpp-names.ts";
import type { CppOptions } from "./cpp-program.ts";
import { Stages } from "./stages.ts";

/** The decisions about a whole program that every piece of its C++ must agree on. */
export class Target {
  readonly names: CppNames;
  readonly stages: Stages;
  private readonly dynamicRoots = new Set<ClassSymbol | undefined>();

  constructor(
    readonly program: Program,
    readonly options: CppOptions,
  ) {
    this.names = new CppNames(program.foreignCpp);
    this.stages = new Stages(program);
    for (const symbol of program.classes) {
      const isDynamic =
        symbol.base || symbol.interfaces.length > 0 || symbol.methods.some(({ isVirtual }) => isVirtual);
      if (isDynamic) this.dynamicRoots.add(lineage(symbol).at(-1));
    }
  }

  /** Whether the class's objects carry a vtable. Most don't, which keeps arrays of values dense. */
  isDynamic(symbol: ClassSymbol): boolean {
    return this.dynamicRoots.has(lineage(symbol).at(-1));
  }
}
