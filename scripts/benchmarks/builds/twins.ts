/** A generated program in both languages, and the commands that build and run each. */
import { join } from "node:path";
import { run, SAPPEUR } from "../measuring.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import type { Files, GeneratedProgram } from "./generated-program.ts";
import { SHOPS_IN_CPP } from "./shops-cpp.ts";
import { SHOPS_IN_SAPPEUR } from "./shops-sappeur.ts";
import { WorkingCopy } from "./working-copy.ts";

export const PROGRAMS: Readonly<Record<string, GeneratedProgram>> = {
  arithmetic: ARITHMETIC,
  shops: { sappeur: SHOPS_IN_SAPPEUR, "c++": SHOPS_IN_CPP },
};

const CPP_FLAGS = { development: "-O0 -g", release: "-O2" } as const;
export type Profile = keyof typeof CPP_FLAGS;

/** It reaches the whole program, as a real project's tests do. */
const TESTS: Files = {
  "tests/MainTest.ad": "class MainTest { methods: void testRuns(); };\n",
  "tests/MainTest.ai": "void MainTest::testRuns()\n{\n   var Main program;\n   Expect::equal(program.main(), 0);\n}\n",
};

function ninjaFile(paths: readonly string[], flags: string): string {
  const units = paths.filter((path) => path.endsWith(".cpp"));
  return `rule compile
  command = g++ ${flags} -MMD -MF $out.d -c $in -o $out
  depfile = $out.d
  deps = gcc
rule link
  command = g++ $in -o $out
${units.map((unit) => `build ${unit}.o: compile ${unit}\n`).join("")}build program: link ${units.map((unit) => `${unit}.o`).join(" ")}
`;
}

/** The part that a round edits. They take turns among five, of which one has inline C++ and none is the supplier of another. */
export const partFor = (round: number): number => [9, 13, 15, 22, 36][round % 5] ?? 0;

export class Twins {
  readonly ours: WorkingCopy;
  readonly theirs: WorkingCopy;

  constructor(
    program: GeneratedProgram,
    folder: string,
    readonly parts: number,
    private readonly profile: Profile,
  ) {
    this.ours = new WorkingCopy(program.sappeur, join(folder, "sappeur"), parts);
    this.ours.write(TESTS);
    this.theirs = new WorkingCopy(program["c++"], join(folder, "cpp"), parts);
    this.theirs.write({ "build.ninja": ninjaFile(this.theirs.paths, CPP_FLAGS[profile]) });
  }

  sappeur(command: string): string[] {
    const flags = this.profile === "release" && command !== "clean" ? ["--release"] : [];
    return [process.execPath, SAPPEUR, command, this.ours.folder, ...flags];
  }

  ninja(...args: readonly string[]): string[] {
    return ["ninja", "-C", this.theirs.folder, ...args];
  }

  /** Runs the C++ program, which must be built. */
  expectOutput(output: string): void {
    const expected = run([join(this.theirs.folder, "program")]).stdout;
    if (output !== expected) throw new Error(`The two programs disagree: ${output} and ${expected}`);
  }
}
