import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { join } from "node:path";
import { INSTALLATION } from "../../toolchain/system/installation.ts";

/** The bundle, as users run it. */
export const SAPPEUR = join(INSTALLATION.root, "dist", "sappeur.js");

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value, 1) ** (1 / values.length);
}

/** For each contender, its figure in each round. */
export type Rounds = readonly (readonly number[])[];

export interface Run {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** A failure ends the benchmark. */
export function run(command: readonly string[], options: SpawnSyncOptions = {}): Run {
  const [program = "", ...args] = command;
  const start = performance.now();
  const result = spawnSync(program, args, { maxBuffer: 2 ** 30, ...options });
  const milliseconds = performance.now() - start;
  if (result.status !== 0)
    throw new Error(`${command.join(" ")} failed: ${result.error ?? `${result.stdout}${result.stderr}`}`);
  return { milliseconds, stdout: String(result.stdout), stderr: String(result.stderr) };
}

/** Adds the peak resident memory, from GNU time. */
export function runMeasuringMemory(
  command: readonly string[],
  options: SpawnSyncOptions = {},
): Run & { readonly mebibytes: number } {
  const result = run(["time", "-f", "\\n%M", ...command], options);
  return { ...result, mebibytes: Number(result.stderr.trimEnd().split("\n").at(-1)) / 1024 };
}

/** Runs the contenders in turn, so that a change in the machine's load hits them alike. Returns each one's results. */
export async function inTurn<Result>(
  rounds: number,
  contenders: readonly ((round: number) => Result | Promise<Result>)[],
): Promise<Result[][]> {
  const results = contenders.map((): Result[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, contender] of contenders.entries()) results[at]?.push(await contender(round));
  }
  return results;
}

export function printRow(...cells: readonly (string | number)[]): void {
  console.log(
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 10 ? 2 : 0) : cell)).join(" | ")} |`,
  );
}

/** A shared machine's speed drifts within seconds, so each round is compared by itself. */
export function compareRounds([own = [], ...others]: number[][]): [median: number, spread: string] {
  const [better = []] = others.toSorted((a, b) => median(b) - median(a));
  const ratios = own.map((rate, round) => rate / (better[round] ?? Number.NaN)).toSorted((a, b) => a - b);
  const quartiles = [1, 3].map((quarter) => ratios[(ratios.length * quarter) >> 2]?.toFixed(2));
  return [median(ratios), quartiles.join(" to ")];
}
