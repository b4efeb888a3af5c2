import { analyse } from "../../project/analyse.ts";
import { folderWith } from "../project-fixture.ts";
import { type Build, judge, type Verdict } from "./compare.ts";
import { type Program, projectOf } from "./program.ts";

const TRIALS_A_ROUND = 8;

/** Drops ever smaller runs of statements for as long as the fault stays. Each round's trials share a binary. */
export async function shrink(failure: Verdict, builds: readonly Build[]): Promise<Verdict> {
  let smallest = failure;
  const droppable = () => [...smallest.program.lines.keys()].filter((at) => smallest.program.lines[at].startsWith(" "));
  for (let size = Math.ceil(droppable().length / 4); size >= 1; size = Math.floor(size / 2)) {
    for (let start = 0; start < droppable().length; ) {
      const trials: (Program & { start: number })[] = [];
      for (; trials.length < TRIALS_A_ROUND && start < droppable().length; start += size) {
        const dropped = droppable().slice(start, start + size);
        const trial = {
          ...smallest.program,
          start,
          lines: smallest.program.lines.filter((_, at) => !dropped.includes(at)),
        };
        if ((await analyse(folderWith(projectOf([trial])))).program) trials.push(trial);
      }
      const verdicts = trials.length > 0 ? await judge(trials, builds) : [];
      const at = verdicts.findIndex(({ fault }) => fault);
      if (at >= 0) [smallest, start] = [verdicts[at], trials[at].start];
    }
  }
  return smallest;
}

/** What the first build gave is taken as right, which whoever mends the fault must confirm. */
export function toCase({ program, stdout, trap }: Verdict) {
  const parts = { ...projectOf([program]), args: "0\n", stdout, status: trap ? "70\n" : "0\n" };
  const text = Object.entries(parts).map(([name, content]) => `-- ${name} --\n${content}`);
  return `Shrunk from the generated program of seed ${program.seed}.\n${text.join("")}`;
}
