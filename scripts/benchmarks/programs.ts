/** `npm run benchmark -- [NAME …]`. docs/performance.md has the method. A whole run also draws docs/performance.svg. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { INSTALLATION } from "../../toolchain/system/installation.ts";
import { findProgram } from "../../toolchain/system/processes/tools.ts";
import { drawRatios } from "./chart.ts";
import { geometricMean, inTurn, median, printRow, run } from "./measuring.ts";
import { BENCHMARKS, buildCpp, buildSappeur, inScratchFolder, OPTIMISATION, race, SIZES } from "./races.ts";

const ROUNDS = 11;

/** Sappeur's program, then C++'s, then Rust's if there is a compiler. */
function build(name: string, scratch: string): string[] {
  const folder = join(BENCHMARKS, name);
  const programs = [buildSappeur(folder, join(scratch, "sappeur")), buildCpp(name, join(scratch, "cpp"))];
  if (!findProgram("rustc")) return programs;
  const rust = join(scratch, "rust");
  run(["rustc", "--edition=2021", "-Copt-level=3", "-Adead_code", join(folder, "baseline.rs"), "-o", rust]);
  return [...programs, rust];
}

async function startUp(scratch: string): Promise<void> {
  const inC = join(scratch, "hello");
  run(["gcc", ...OPTIMISATION, "-x", "c", "-", "-o", inC], {
    input: '#include <stdio.h>\nint main(void) { puts("Hello World"); }',
  });
  const often = (program: string) => () =>
    run(["bash", "-c", 'for i in {1..100}; do "$0"; done', program]).milliseconds;
  const [own = [], other = []] = await inTurn(
    15,
    [buildSappeur(join(INSTALLATION.root, "projects", "hello"), join(scratch, "sappeur")), inC].map(often),
  );
  console.log(`Hello world against C: ${(median(own) / median(other)).toFixed(2)}`);
}

await inScratchFolder(async (scratch) => {
  const chosen = process.argv.slice(2);
  const ratios = new Map<string, number>();
  printRow("Program", "C++, ms", "Time", "Memory", "Growth", "Rust's time");
  for (const [name, size] of Object.entries(SIZES).filter(([one]) => chosen.length === 0 || chosen.includes(one))) {
    const programs = build(name, scratch).map((program) => [program]);
    const [own, cpp, rust] = await race(name, programs, size, ROUNDS, scratch);
    const [ownSmall, cppSmall] = await race(name, programs.slice(0, 2), size / 10, ROUNDS, scratch);
    if (!own || !cpp || !ownSmall || !cppSmall) continue;
    const ratio = own.time / cpp.time;
    ratios.set(name, ratio);
    printRow(
      name,
      cpp.time,
      ratio,
      own.memory / cpp.memory,
      ratio / (ownSmall.time / cppSmall.time),
      rust ? rust.time / cpp.time : "",
    );
  }
  const mean = geometricMean([...ratios.values()]);
  console.log(`Geometric mean of time: ${mean.toFixed(2)}`);
  if (chosen.length === 0 || chosen.includes("hello")) await startUp(scratch);
  if (chosen.length === 0) writeFileSync(join(INSTALLATION.root, "docs", "performance.svg"), drawRatios(ratios));
});
