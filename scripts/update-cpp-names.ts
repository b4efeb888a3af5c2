/** Lists the macros and global names that the runtime's headers bring, for toolchain/codegen/cpp-names.ts. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { COMPILER_NAME } from "../toolchain/codegen/cpp-names.ts";

const COMPILERS = ["g++", "clang++"];
const FLAGS = ["-std=gnu++17", "-O2", "-pthread", "-Itoolchain/runtime/foreign", "-x", "c++", "-"];
/** Projects often add these, and `using namespace std` makes their names global. */
const COMMON_HEADERS = ["algorithm", "chrono", "map", "thread", "vector"];
const PRELUDE = ['#include "foreign.h"', ...COMMON_HEADERS.map((name) => `#include <${name}>`)];
const LINE_WIDTH = 110;

function run(compiler: string, flags: readonly string[], lines: readonly string[]): string {
  const env = { ...process.env, LC_ALL: "C" };
  const result = spawnSync(compiler, [...flags, ...FLAGS], { input: lines.join("\n"), maxBuffer: 2 ** 30, env });
  if (result.error) throw result.error;
  return `${result.stdout}${result.stderr}`;
}

function findMacros(): string[] {
  const definitions = COMPILERS.map((compiler) => run(compiler, ["-E", "-dM"], PRELUDE)).join("\n");
  return [...definitions.matchAll(/^#define (\w+)/gm)].map(([, name]) => name ?? "");
}

/** Asks the compiler which of the headers' words a using-declaration can name. */
function findGlobals(macros: ReadonlySet<string>): string[] {
  const words = new Set(run("g++", ["-E", "-P"], PRELUDE).match(/\b(?:[A-Za-z]|_[a-z])\w*/g));
  const probes = [...words].filter((word) => !macros.has(word));
  const lines = probes.map((word, index) => `namespace probe${index} { using ::${word}; }`);
  const errors = run("g++", ["-fsyntax-only", "-fno-diagnostics-show-caret"], [...PRELUDE, "#line 1", ...lines]);
  const absent = new Set([...errors.matchAll(/'(\w+)' has not been declared/g)].map(([, word]) => word));
  return probes.filter((word) => !absent.has(word));
}

function wrap(names: Iterable<string>): string[] {
  const lines: string[] = [];
  for (const name of [...new Set(names)].filter((one) => !COMPILER_NAME.test(one)).sort()) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + name.length < LINE_WIDTH) lines[lines.length - 1] = `${last} ${name}`;
    else lines.push(name);
  }
  return lines;
}

const macros = new Set(findMacros());
const names = { macros: wrap(macros), globals: wrap(findGlobals(macros)) };
writeFileSync("toolchain/codegen/cpp-names.json", `${JSON.stringify(names, undefined, 1)}\n`);
