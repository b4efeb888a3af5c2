/** Times commands that start, do their work and end. */
import { inTurn, type Rounds, run, runMeasuringMemory } from "../measuring.ts";
import { numbers } from "./generated-program.ts";
import { partFor, type Twins } from "./twins.ts";
import type { Edit, WorkingCopy } from "./working-copy.ts";

/** Runs both commands once, and then times each after every round's change. */
async function againstNinja(
  twins: Twins,
  command: string,
  rounds: number,
  change: (copy: WorkingCopy, round: number) => void,
): Promise<Rounds> {
  const contenders = [
    { copy: twins.ours, line: twins.sappeur(command) },
    { copy: twins.theirs, line: twins.ninja() },
  ];
  for (const { line } of contenders) run(line);
  const times = await inTurn(
    rounds,
    contenders.map(({ copy, line }) => (round: number): number => {
      change(copy, round);
      return run(line).milliseconds;
    }),
  );
  if (command === "build") twins.expectOutput(run(twins.sappeur("run")).stdout);
  return times;
}

const EDITED_FILES = 5;

/** A file's first edit takes it out of its group, so each has had one already, unless that is what is measured. */
export function afterEdit(
  twins: Twins,
  command: "build" | "check" | "test",
  edit: Edit,
  isFirst = false,
): Promise<Rounds> {
  if (isFirst) run(twins.sappeur("clean"));
  else {
    run(twins.sappeur(command));
    for (const copy of [twins.ours, twins.theirs])
      for (const round of numbers(EDITED_FILES)) copy.edit(edit, partFor(round));
  }
  return againstNinja(twins, command, EDITED_FILES, (copy, round) => copy.edit(edit, partFor(round)));
}

/** The shared cache has the runtime and the library. Every part is edited, so that it has nothing of the program. */
export function firstBuild(twins: Twins): Promise<Rounds> {
  return againstNinja(twins, "build", 3, (copy) => {
    run(copy === twins.ours ? twins.sappeur("clean") : twins.ninja("-t", "clean"));
    for (const part of numbers(twins.parts)) copy.edit("statement", part);
  });
}

export function nothingToDo(twins: Twins): Promise<Rounds> {
  run(twins.sappeur("build"));
  const lines = [twins.sappeur("build"), [process.execPath, "-e", "0"]];
  return inTurn(
    15,
    lines.map((line) => () => run(line).milliseconds),
  );
}

export function firstCheck(sizes: readonly Twins[], figure: "milliseconds" | "mebibytes"): Promise<Rounds> {
  return inTurn(
    3,
    sizes.map((twins) => (): number => {
      run(twins.sappeur("clean"));
      return runMeasuringMemory(twins.sappeur("check"))[figure];
    }),
  );
}
