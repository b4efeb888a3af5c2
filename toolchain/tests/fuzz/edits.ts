/**
 * Edits a program at random. After each edit, a check and a generation that go by their records must give the very same
 * diagnostics and C++ as fresh ones. No C++ is compiled, so this can try far more edits than a test of behaviour.
 */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { allUnitsOf, type CppOptions } from "../../codegen/cpp-program.ts";
import { regenerateCpp } from "../../codegen/generate-cpp.ts";
import type { CodeRecord } from "../../codegen/records/code-record.ts";
import { contextFor } from "../../codegen/scopes/context.ts";
import { emitUnit, planUnits } from "../../codegen/units/unit-plans.ts";
import { toRecord } from "../../diagnostics/render.ts";
import { type Analysis, analyse } from "../../project/analyse.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { digestOf } from "../../system/digest.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";
import { editAtRandom, type Files, scattered } from "./random-edits.ts";

const PROFILES: CppOptions[] = [
  { profile: "development", hasCppFiles: false },
  { profile: "release", hasCppFiles: false, splitsRelease: true },
];

export interface EditsOutcome {
  /** What differed, and after which edits. */
  readonly fault?: string;
  readonly keptUnits: number;
  readonly printedUnits: number;
}

export async function tryEdits(program: Files, seed: number, rounds: number): Promise<EditsOutcome> {
  const random = new Random(seed);
  const root = folderWith(program);
  const records = new CheckRecords(root, "program", "project");
  const codeRecords = new Map<CppOptions, CodeRecord>();
  const counts = { keptUnits: 0, printedUnits: 0 };
  const sound: Files[] = [];
  const history: string[] = [];
  let [written, files] = [program, scattered(program, random)];
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(written)) if (!(name in files)) rmSync(join(root, name));
    for (const [name, text] of Object.entries(files)) if (text !== written[name]) writeFileSync(join(root, name), text);
    written = files;

    const [warm, fresh] = [await analyse(root, { records }), await analyse(root)];
    const fault = (what: string) => ({ ...counts, fault: `${what}, in ${root} after:\n${history.join("\n")}` });
    if (!isDeepStrictEqual(findingsOf(warm), findingsOf(fresh)))
      return fault(`The checks differ: ${JSON.stringify(findingsOf(warm))}\n${JSON.stringify(findingsOf(fresh))}`);
    // Now and then a profile misses a round, as it does when a user checks or builds the other.
    for (const options of warm.program ? PROFILES.filter(() => random.chance(0.85)) : []) {
      const { cpp, record } = regenerateCpp(warm.program, options, codeRecords.get(options));
      codeRecords.set(options, JSON.parse(JSON.stringify(record())));
      const context = contextFor(fresh.program, options);
      const units = planUnits(context, new Set(record().apart)).map((plan) => emitUnit(plan, context));
      const expected = new Map(units.map(({ name, text }) => [name, digestOf(text)]));
      const found = new Map(
        allUnitsOf(cpp).map((unit) => [unit.name, "text" in unit ? digestOf(unit.text) : unit.digest]),
      );
      const wrong = [...expected.keys(), ...found.keys()].find((name) => expected.get(name) !== found.get(name));
      if (wrong) return fault(`${wrong} differs in ${options.profile}`);
      counts.keptUnits += round > 0 ? cpp.kept.length : 0;
      counts.printedUnits += round > 0 ? cpp.units.length : 0;
    }
    warm.saveRecord?.();

    if (warm.program) sound.push(files);
    const goesBack = sound.length > 0 && random.chance(0.2);
    const edit = goesBack
      ? { files: random.pick(sound), what: "back to an earlier version" }
      : editAtRandom(sound.at(-1) ?? files, random);
    history.push(`${warm.program ? "" : "(undone) "}${edit.what}`);
    files = edit.files;
  }
  return counts;
}

function findingsOf({ diagnostics, instances }: Analysis) {
  return [diagnostics.map((found) => toRecord(found, (path) => path)), instances.map(({ name }) => name)];
}
