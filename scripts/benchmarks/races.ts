/** Builds the programs of projects/benchmarks, and times them against one another. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { INSTALLATION } from "../../toolchain/system/installation.ts";
import { inTurn, median, run, runMeasuringMemory, SAPPEUR } from "./measuring.ts";

export const BENCHMARKS = join(INSTALLATION.root, "projects", "benchmarks");

/** Each takes a few tenths of a second in C++. The work grows in step with the size. */
export const SIZES: Readonly<Record<string, number>> = {
  "string-table": 1_000_000,
  trees: 1_000_000,
  "linked-nodes": 150_000,
  "virtual-calls": 100_000,
  matrix: 10_000,
  "edit-distance": 50_000,
  sorting: 2_000_000,
  "n-body": 25_000,
  csv: 2_000_000,
  printing: 700_000,
  channel: 500_000,
};
/** All those flags of a release build that can make a program faster. */
export const OPTIMISATION = ["-O3", "-fwhole-program", "-fno-math-errno", "-fno-reorder-blocks-and-partition"];

export async function inScratchFolder(work: (scratch: string) => Promise<void>): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "sappeur-benchmark-"));
  try {
    await work(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function buildSappeur(folder: string, output: string, profile: "development" | "release" = "release"): string {
  run([process.execPath, SAPPEUR, "build", ...(profile === "release" ? ["--release"] : []), folder, "-o", output]);
  return output;
}

export function buildCpp(name: string, output: string, libraries: readonly string[] = []): string {
  // A library such as mimalloc works by being loaded, even if the program names nothing in it.
  const linked = ["-Wl,--no-as-needed", ...libraries, "-Wl,--as-needed"];
  run(["g++", ...OPTIMISATION, "-pthread", join(BENCHMARKS, name, "baseline.cpp"), ...linked, "-o", output]);
  return output;
}

function argumentsFor(name: string, size: number, scratch: string): string[] {
  if (name !== "csv") return [String(size)];
  const states = ["shipped", "cancelled order", "waiting for the supplier"];
  const row = (_: unknown, i: number): string =>
    `${i},${states[i % 3]},${(i * 7) % 100},${((i * 31) % 100_000) / 100}\n`;
  writeFileSync(join(scratch, "orders.csv"), Array.from({ length: size }, row).join(""));
  return [String(size), join(scratch, "orders.csv")];
}

/** Each contender is a program, and the arguments that follow its size. It gives their medians, and requires equal output. */
export async function race(
  name: string,
  contenders: readonly (readonly string[])[],
  size: number,
  rounds: number,
  scratch: string,
): Promise<{ time: number; memory: number }[]> {
  const given = argumentsFor(name, size, scratch);
  const runs = await inTurn(
    rounds,
    contenders.map((command) => () => runMeasuringMemory(command.toSpliced(1, 0, ...given))),
  );
  if (new Set(runs.flat().map(({ stdout }) => stdout)).size !== 1) throw new Error(`The versions of ${name} disagree.`);
  return runs.map((own) => ({
    time: median(own.map((one) => one.milliseconds)),
    memory: median(own.map((one) => one.mebibytes)),
  }));
}
