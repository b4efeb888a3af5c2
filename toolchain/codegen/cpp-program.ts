import type { LoweringOptions } from "../lower/options.ts";

export interface CppOptions extends LoweringOptions {
  readonly takenNames?: TakenNames | undefined;
  /** Whether a release has a unit for each file, or just one. By default its size decides. */
  readonly splitsRelease?: boolean | undefined;
}

/** The names that the headers of the project's C++ declare too, as `name-probe.ts` finds them. */
export interface TakenNames {
  /** No class, enum or constant can have these. */
  readonly globals: readonly string[];
  /** Nor can a member or local have these. */
  readonly everywhere: readonly string[];
}

export interface CppFile {
  /** A plain file name, unique in the program. */
  readonly name: string;
  /** One byte to a character: write it as "latin1". */
  readonly text: string;
}

export interface CppUnit extends CppFile {
  /** Made of library code alone and includes only the runtime, so other projects can reuse its object. */
  readonly shared: boolean;
  /** Holds the project's inline C++, so it includes system headers and ProjektIncludes.h. */
  readonly foreign: boolean;
  /** The generated headers that it alone includes. Their text follows from its own. */
  readonly headers: readonly CppFile[];
}

/** All that a build needs of a unit whose object exists. */
export interface KeptUnit extends Pick<CppUnit, "name" | "shared" | "foreign"> {
  /** Of its text. */
  readonly digest: string;
  readonly headerNames: readonly string[];
  /** The folders of the runtime whose functions it calls. */
  readonly runtimeParts: readonly string[];
}

export interface CppProgram {
  readonly units: readonly CppUnit[];
  /** Further units, which are as an earlier build has printed them. */
  readonly kept: readonly KeptUnit[];
  /** For each unit, and for the project's own C++ files. They switch on the parts of the runtime that cost something. */
  readonly flags: readonly string[];
  /** For the project's own C++ files; "header.h" declares the program's classes. */
  readonly headers: readonly CppFile[];
}

/** For a program that catches traps, which are C++ exceptions there. */
export const CATCHING_FLAGS: readonly string[] = ["-fexceptions", "-DSPR_CATCHES_TRAPS"];

/** In the order of their names. */
export function allUnitsOf({ units, kept }: CppProgram): (CppUnit | KeptUnit)[] {
  return [...units, ...kept].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function filesOf({ units, headers }: CppProgram): CppFile[] {
  return [...units.flatMap((unit) => [unit, ...unit.headers]), ...headers];
}

export function keptFormOf(unit: CppUnit, digestOf: (text: string) => string): KeptUnit {
  const { name, shared, foreign, text, headers } = unit;
  const headerNames = headers.map((header) => header.name);
  return { name, shared, foreign, digest: digestOf(text), headerNames, runtimeParts: runtimePartsOf(unit) };
}

/** By their namespaces. */
const OPTIONAL_PARTS = {
  net: "network",
  files: "files",
  programs: "programs",
  decimal: "decimal",
  errors: "errors",
  catching: "catching",
};

export function runtimePartsOf(unit: CppUnit | KeptUnit): readonly string[] {
  if ("runtimeParts" in unit) return unit.runtimeParts;
  const { text, foreign } = unit;
  const called = Object.entries(OPTIONAL_PARTS).flatMap(([space, part]) =>
    text.includes(`spr::${space}::`) ? part : [],
  );
  return [...(foreign ? ["foreign"] : []), ...called, ...bindingsIn(text).map((name) => `bindings/${name}`)];
}

/** The folders of runtime/bindings/ whose functions the C++ calls. */
export function bindingsIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(/spr::binding::(\w+)::/g), ([, name = ""]) => name))];
}
