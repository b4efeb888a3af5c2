import { type LoweredProgram, lowerProgram } from "../../lower/lower-program.ts";
import type { Summaries } from "../../lower/program/summaries.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { CppOptions } from "../cpp-program.ts";
import { CppNames } from "../names/cpp-names.ts";

/** The lowered program, and the spelling that every piece of its C++ must agree on. */
export interface Context extends LoweredProgram {
  readonly options: CppOptions;
  readonly names: CppNames;
  /** Tells the runtime that a place is from a patch, whose lines have not moved. */
  readonly pathPrefix: string;
}

export function contextFor(program: Program, options: CppOptions, isPatch = false, summaries?: Summaries): Context {
  const names = new CppNames(program.foreignWords, options.takenNames);
  return { ...lowerProgram(program, options, undefined, summaries), options, names, pathPrefix: isPatch ? "./" : "" };
}
