/** How much longer the programs of projects/benchmarks run in a development build than in a release. */
import { join } from "node:path";
import { geometricMean, printRow } from "../measuring.ts";
import { BENCHMARKS, buildSappeur, race, SIZES } from "../races.ts";

export async function printRunTimes(scratch: string): Promise<void> {
  const ratios: number[] = [];
  for (const [name, size] of Object.entries(SIZES)) {
    const programs = (["development", "release"] as const).map((profile) => [
      buildSappeur(join(BENCHMARKS, name), join(scratch, profile), profile),
    ]);
    const [development, release] = await race(name, programs, size, 3, scratch);
    if (!development || !release) continue;
    const ratio = development.time / release.time;
    ratios.push(ratio);
    printRow(
      "Run time in development; release",
      name,
      `${development.time.toFixed(0)} ms`,
      `${release.time.toFixed(0)} ms`,
      ratio,
    );
  }
  printRow("Run time in development; release", "geometric mean", "", "", geometricMean(ratios));
}
