/** After each random edit, a check and a generation that go by their records must give the same diagnostics and C++ as fresh ones. */
import { listCases, marked, readCase, withMainClass } from "../support/case-file.ts";
import { Random } from "../support/random.ts";
import { DEVELOPMENT, type Files, RecordedProject, SPLIT_RELEASE } from "../support/recorded-project.ts";
import { editAtRandom, scattered } from "./random-edits.ts";

export function soundCases(): Files[] {
  const programs = listCases().map((name) => withMainClass(readCase(name).files));
  return programs.filter((files) => marked(files, "error").length === 0);
}

/** Returns how many units were kept. */
export async function tryEdits(program: Files, seed: number, rounds: number): Promise<number> {
  const random = new Random(seed);
  const project = new RecordedProject(scattered(program, random));
  const sound: Files[] = [];
  const history = [`Seed ${seed}`];
  let keptUnits = 0;
  for (let round = 0; round < rounds; round++) {
    try {
      if ((await project.check()).program) {
        sound.push(project.files);
        // Now and then a profile misses a round, as it does when a user builds only the other.
        for (const options of [DEVELOPMENT, SPLIT_RELEASE].filter(() => random.chance(0.85)))
          keptUnits += (await project.generate(options)).kept.length;
      } else history.push("(undone)");
    } catch (error) {
      error.message = `${history.join("\n")}\n${error.message}`;
      throw error;
    }
    const { files, what } =
      sound.length > 0 && random.chance(0.2)
        ? { files: random.pick(sound), what: "back to an earlier version" }
        : editAtRandom(sound.at(-1) ?? project.files, random);
    history.push(what);
    project.write(files);
  }
  return keptUnits;
}
