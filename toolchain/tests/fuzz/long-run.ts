/**
 * `npm run fuzz -- [programs|lowered|protections|mutants|edits|requests|digits] [COUNT] [FIRST SEED] [--jobs N] [--shrink N] [--into FOLDER]`
 *
 * `lowered` only checks, lowers and verifies its programs, so it needs no C++ compiler. Each failing program is written as a case. The first of each kind of fault is shrunk, up to `--shrink` of them.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import pLimit from "p-limit";
import { CASES_FOLDER } from "../support/case-file.ts";
import { PAIRINGS, type Pairing } from "./builds.ts";
import { judge, type Verdict } from "./compare.ts";
import { checkConversions } from "./conversions.ts";
import { checkDigits, randomSamples } from "./digits.ts";
import { soundCases, tryEdits } from "./edits.ts";
import { generateProgram, type Program } from "./generator/program.ts";
import { checkMutants } from "./mutants.ts";
import { type Fault, summaryOf } from "./outcomes.ts";
import { batchOf } from "./project.ts";
import { PROTECTIONS, without } from "./protections.ts";
import { stressGauss } from "./requests.ts";
import { shrink, toCase } from "./shrink.ts";

const BATCH = 25;
const EDITS = 20;
/** It has no factor in common with the number of pairings, so each of them gets its turn with C++. */
const CPP_BATCH_INTERVAL = 5;
/** Nor has this. */
const ELIDING_BATCH_INTERVAL = 3;
/** Each pairing has this many batches in a row that catch traps, and then one that does not. */
const TRAPPING_TURNS = 2;
const MUTANT_BATCH = 10_000;
const DIGITS_BATCH = 250_000;

const { positionals, values: options } = parseArgs({
  allowPositionals: true,
  options: {
    jobs: { type: "string", default: String(availableParallelism()) },
    shrink: { type: "string", default: "5" },
    into: { type: "string", default: join(CASES_FOLDER, "generated") },
  },
});
const [part, countGiven, first = "0"] = positionals;
const starts = (count: number, step: number): number[] =>
  Array.from({ length: Math.ceil(count / step) }, (_, at) => Number(first) + at * step);

/** A seed's program depends on the number of its batch. A first seed that is a multiple of the batch size repeats a run. */
function batchAt(start: number): Pairing & { programs: Program[] } {
  const number = Math.floor(start / BATCH);
  const pairing = PAIRINGS[number % PAIRINGS.length];
  const features = {
    hasThreads: pairing.hasThreads,
    hasCpp: number % CPP_BATCH_INTERVAL === CPP_BATCH_INTERVAL - 1,
    catchesTraps: Math.floor(number / PAIRINGS.length) % (TRAPPING_TURNS + 1) < TRAPPING_TURNS,
    elidesCopies: number % ELIDING_BATCH_INTERVAL === ELIDING_BATCH_INTERVAL - 1,
  };
  return { ...pairing, programs: Array.from({ length: BATCH }, (_, at) => generateProgram(start + at, features)) };
}

function saveCase(failure: Verdict): string {
  mkdirSync(options.into, { recursive: true });
  const path = join(options.into, `seed-${failure.program.seed}.case`);
  writeFileSync(path, toCase(failure));
  return path;
}

async function tryPrograms(count: number, isBuilt: boolean): Promise<void> {
  const firstBySummary = new Map<string, [Program, Fault]>();
  let [done, traps, failed] = [0, 0, 0];
  await pLimit(Number(options.jobs)).map(starts(count, BATCH), async (start) => {
    const batch = batchAt(start);
    for (const verdict of await judge(batch.programs, isBuilt ? batch.builds : [])) {
      const { program, trap, fault } = verdict;
      done++;
      if (trap) traps++;
      if (!fault) continue;
      failed++;
      process.exitCode = 1;
      console.log(`${saveCase(verdict)}: ${summaryOf(fault)}`);
      if (!firstBySummary.has(summaryOf(fault))) firstBySummary.set(summaryOf(fault), [program, fault]);
    }
    console.log(`${done} programs, ${traps} of which trap; ${failed} failed`);
  });
  for (const [program, fault] of [...firstBySummary.values()].slice(0, Number(options.shrink)))
    console.log(`Shrunk ${saveCase(await shrink(program, fault))}`);
}

const programs = (count = 5000): Promise<void> => tryPrograms(count, true);
const lowered = (count = 5000): Promise<void> => tryPrograms(count, false);

async function protections(count = 1000): Promise<void> {
  for (const [name, protection] of Object.entries(PROTECTIONS)) {
    const caught = await without(protection, async (adapt) => {
      for (const { programs, builds } of starts(count, BATCH).map(batchAt)) {
        const found = (await judge(programs, [adapt(builds[0])])).find(({ fault }) => fault);
        if (found) return found;
      }
      return undefined;
    });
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

/** Every tenth program is a generated one, which is far larger than a case. */
async function edits(count = 300) {
  const cases = soundCases();
  for (const seed of starts(count, 1)) {
    const program = seed % 10 === 9 ? batchOf([generateProgram(seed)]).files : cases[seed % cases.length];
    console.log(`${EDITS} edits from seed ${seed}: ${await tryEdits(program, seed, EDITS)} units kept`);
  }
}

async function requests(count = 100_000) {
  for (const sanitize of ["address", "thread"] as const) {
    const statuses = await stressGauss(sanitize, count, Number(first));
    console.log(`Gauss under the ${sanitize} sanitizer, ${count} mutated requests:`, statuses);
  }
}

async function digits(count = 4_000_000) {
  for (const start of starts(count, DIGITS_BATCH)) {
    const size = Math.min(DIGITS_BATCH, Number(first) + count - start);
    await checkDigits(randomSamples(size, start), { release: true });
    console.log(`${size} doubles and floats from seed ${start} have the shortest digits`);
    await checkConversions(size, start, { release: true });
    console.log(`${size} more are written and read as by the C library`);
  }
}

for (const [name, run] of Object.entries({ programs, lowered, protections, mutants, edits, requests, digits })) {
  if (!part || part === name) await run(countGiven ? Number(countGiven) : undefined);
}
