/** `npm run fuzz -- [programs|protections|mutants|requests] [COUNT] [FIRST SEED]` */
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import pLimit from "p-limit";
import { CASES_FOLDER } from "../support/case-file.ts";
import { ALL_BUILDS, BUILDS, judge, type Verdict } from "./compare.ts";
import { checkMutants } from "./mutants.ts";
import { generateProgram } from "./program.ts";
import { PROTECTIONS, without } from "./protections.ts";
import { stressGauss } from "./requests.ts";
import { shrink, toCase } from "./shrink.ts";

const BATCH = 25;
const MUTANT_BATCH = 10_000;
const [part, countGiven, first = "0"] = process.argv.slice(2);
const starts = (count: number, step: number) =>
  Array.from({ length: Math.ceil(count / step) }, (_, at) => Number(first) + at * step);
/** Every tenth batch has threads, and every build. */
const isFull = (seed: number) => Math.floor(seed / BATCH) % 10 === 1;
const buildsFor = (seed: number) => (isFull(seed) ? ALL_BUILDS : BUILDS);
const batchAt = (start: number) =>
  Array.from({ length: BATCH }, (_, at) => generateProgram(start + at, isFull(start) && at % 2 === 0));

async function programs(count = 5000) {
  const failures: Verdict[] = [];
  let [done, traps] = [0, 0];
  await pLimit(availableParallelism()).map(starts(count, BATCH), async (start) => {
    const verdicts = await judge(batchAt(start), buildsFor(start));
    for (const failure of verdicts.filter(({ fault }) => fault)) {
      failures.push(failure);
      console.log(`Seed ${failure.program.seed}: ${failure.fault}`);
    }
    done += verdicts.length;
    traps += verdicts.filter(({ trap }) => trap).length;
    console.log(`${done} programs, ${traps} of which trap; ${failures.length} failed`);
  });
  for (const failure of failures) {
    mkdirSync(join(CASES_FOLDER, "generated"), { recursive: true });
    const path = join(CASES_FOLDER, "generated", `seed-${failure.program.seed}.case`);
    writeFileSync(path, toCase(await shrink(failure, buildsFor(failure.program.seed))));
    console.log(`Shrunk into ${path}`);
    process.exitCode = 1;
  }
}

async function protections(count = 1000) {
  for (const [name, edit] of Object.entries(PROTECTIONS)) {
    const builds = without(edit, ALL_BUILDS);
    let caught: Verdict | undefined;
    for (const start of starts(count, BATCH)) {
      const unoptimised = isFull(start) ? builds.filter(({ release }) => !release) : builds.slice(0, 1);
      caught ??= (await judge(batchAt(start), unoptimised)).find(({ fault }) => fault);
    }
    console.log(`Without "${name}": ${caught ? `caught by seed ${caught.program.seed}` : "NOT CAUGHT"}`);
    if (!caught) process.exitCode = 1;
  }
}

async function mutants(count = 100_000) {
  for (const start of starts(count, MUTANT_BATCH)) {
    const size = Math.min(count, MUTANT_BATCH);
    const { accepted, units } = await checkMutants(size, start);
    console.log(`${size} mutants from seed ${start}: ${accepted} accepted, ${units} C++ units compiled`);
  }
}

async function requests(count = 100_000) {
  for (const sanitize of ["address", "thread"] as const) {
    const statuses = await stressGauss(sanitize, count, Number(first));
    console.log(`Gauss under the ${sanitize} sanitizer, ${count} mutated requests:`, statuses);
  }
}

for (const [name, run] of Object.entries({ programs, protections, mutants, requests })) {
  if (!part || part === name) await run(countGiven ? Number(countGiven) : undefined);
}
