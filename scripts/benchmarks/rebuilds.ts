/** `npm run benchmark:builds -- [MEASURE …] [PROGRAM …]`, where none means all. docs/builds.md has the method. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEdit, firstBuild, firstCheck, nothingToDo } from "./builds/commands.ts";
import { LINES_PER_PART } from "./builds/generated-program.ts";
import { printRunTimes } from "./builds/run-time.ts";
import { PROGRAMS, type Profile, Twins } from "./builds/twins.ts";
import { memoryOfWatch, saveToOutput, withBusyCore } from "./builds/watching.ts";
import { median, printRow, type Rounds } from "./measuring.ts";
import { inScratchFolder } from "./races.ts";

const SMALL = 20_000;
const LARGE = 200_000;

/** Measures share their copies, so that each is built from nothing only once. */
type TwinsOf = (lines: number, profile?: Profile) => Twins;

interface Measure {
  readonly title: string;
  readonly take: (twins: TwinsOf) => Promise<Rounds>;
  readonly unit?: string;
}

const MEASURES: Readonly<Record<string, Measure>> = {
  edit: {
    title: "`build` after a method changed; ninja",
    take: (twins) => afterEdit(twins(SMALL), "build", "statement"),
  },
  "first-edit": {
    title: "`build` after a file's first edit; ninja",
    take: (twins) => afterEdit(twins(SMALL), "build", "statement", true),
  },
  "edit-large": {
    title: "`build` after a method changed, 200,000 lines; ninja",
    take: (twins) => afterEdit(twins(LARGE), "build", "statement"),
  },
  call: { title: "`build` after a call was added; ninja", take: (twins) => afterEdit(twins(SMALL), "build", "call") },
  field: {
    title: "`build` after a field was added; ninja",
    take: (twins) => afterEdit(twins(SMALL), "build", "field"),
  },
  "check-edit": {
    title: "`check` after a method changed; ninja",
    take: (twins) => afterEdit(twins(SMALL), "check", "statement"),
  },
  "test-edit": {
    title: "`test` after a method changed; ninja",
    take: (twins) => afterEdit(twins(SMALL), "test", "statement"),
  },
  watch: { title: "`watch` after a method changed; ninja", take: (twins) => saveToOutput(twins(SMALL), "statement") },
  "watch-busy": {
    title: "`watch` after a method changed, with a busy core; ninja",
    take: (twins) => withBusyCore(() => saveToOutput(twins(SMALL), "statement")),
  },
  "watch-large": {
    title: "`watch` after a method changed, 200,000 lines; ninja",
    take: (twins) => saveToOutput(twins(LARGE), "statement"),
  },
  "watch-call": { title: "`watch` after a call was added; ninja", take: (twins) => saveToOutput(twins(SMALL), "call") },
  "watch-field": {
    title: "`watch` after a field was added; ninja",
    take: (twins) => saveToOutput(twins(SMALL), "field"),
  },
  first: { title: "First development build; ninja", take: (twins) => firstBuild(twins(SMALL)) },
  "release-first": { title: "First release; ninja", take: (twins) => firstBuild(twins(SMALL, "release")) },
  "release-edit": {
    title: "Release after a method changed; ninja",
    take: (twins) => afterEdit(twins(SMALL, "release"), "build", "statement"),
  },
  "release-call": {
    title: "Release after a call was added; ninja",
    take: (twins) => afterEdit(twins(SMALL, "release"), "build", "call"),
  },
  "release-edit-large": {
    title: "Release after a method changed, 200,000 lines; ninja",
    take: (twins) => afterEdit(twins(LARGE, "release"), "build", "statement"),
  },
  idle: { title: "Nothing to do; `node -e 0`", take: (twins) => nothingToDo(twins(SMALL)) },
  check: {
    title: "First `check`, 200,000 lines; 20,000",
    take: (twins) => firstCheck([twins(LARGE), twins(SMALL)], "milliseconds"),
  },
  "check-memory": {
    title: "Memory of a first `check`, 200,000 lines; 20,000",
    take: (twins) => firstCheck([twins(LARGE), twins(SMALL)], "mebibytes"),
    unit: "MiB",
  },
  // It edits only the Sappeur, after which the twins differ, so it comes last.
  "watch-memory": {
    title: "Memory of a watch after 500 edits; 50",
    take: (twins) => memoryOfWatch(twins(SMALL)),
    unit: "MiB",
  },
};

const RUN_TIME = "run-time";
const asked = process.argv.slice(2);
const measureNames = [...Object.keys(MEASURES), RUN_TIME];
const programNames = Object.keys(PROGRAMS);

function isChosen(name: string, among: readonly string[]): boolean {
  return asked.includes(name) || !among.some((other) => asked.includes(other));
}

async function printMeasures(name: string, twins: TwinsOf): Promise<void> {
  for (const [measure, { title, take, unit = "ms" }] of Object.entries(MEASURES)) {
    if (!isChosen(measure, measureNames)) continue;
    const [own = 0, other = 0] = (await take(twins)).map(median);
    printRow(title, name, `${own.toFixed(0)} ${unit}`, `${other.toFixed(0)} ${unit}`, own / other);
  }
}

const known = [...measureNames, ...programNames];
const unknown = asked.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no ${unknown}. Choose from: ${known.join(" ")}`);

await inScratchFolder(async (scratch) => {
  printRow("Measure; against", "Program", "Sappeur", "Against", "Ratio");
  for (const [name, program] of Object.entries(PROGRAMS)) {
    if (!isChosen(name, programNames)) continue;
    const copies = new Map<string, Twins>();
    await printMeasures(name, (lines, profile = "development") => {
      const folder = join(scratch, name, `${profile}-${lines}`);
      const twins = copies.get(folder) ?? new Twins(program, folder, lines / LINES_PER_PART, profile);
      copies.set(folder, twins);
      return twins;
    });
    rmSync(join(scratch, name), { recursive: true, force: true });
  }
  if (isChosen(RUN_TIME, measureNames)) await printRunTimes(scratch);
});
