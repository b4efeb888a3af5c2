/** Decides which C++ a build compiles: a patch of the last whole build if that can be, or else the units that have changed. */
import { join } from "node:path";
import type { CppOptions, CppProgram, KeptUnit } from "../codegen/cpp-program.ts";
import { regenerateCpp } from "../codegen/generate-cpp.ts";
import { generatePatch, type Patch } from "../codegen/patches.ts";
import type { CodeRecord } from "../codegen/records/code-record.ts";
import type { Context } from "../codegen/scopes/context.ts";
import type { Program } from "../semantics/model/program.ts";
import { namesIn } from "../system/files/paths.ts";
import { readSealedJson, writeSealedJson } from "../system/sealed-json.ts";
import type { Folders } from "./folders.ts";
import { type Job, type JobContext, JobPlanner, runtimePartName, runtimeParts } from "./jobs.ts";
import { writeCompileCommands, writeReadableCpp, writeUnitHeaders } from "./steps/readable-cpp.ts";
import { knownTakenNames } from "./steps/taken-names.ts";

export interface WholeBuild {
  readonly cpp: CppProgram;
  readonly context: Context;
  readonly jobs: readonly Job[];
  readonly plannerIdentity: string;
  /** Undefined for a program whose check has kept no record. */
  readonly record: (() => CodeRecord) | undefined;
}

/** Gets some jobs before the plan is complete. */
type StartEarly = (job: Job) => Promise<void>;

export interface Plan {
  readonly jobs: readonly Job[];
  readonly patch?: Patch;
  /** With a patch, the one that it patches. */
  readonly whole: WholeBuild;
  /** Writes what the compiler does not need, so that this can happen while it runs. */
  finish(): void;
}

export async function planPatch(
  program: Program,
  context: JobContext,
  whole: WholeBuild,
  startEarly: StartEarly,
): Promise<Plan | undefined> {
  const { variant, flags } = context;
  // The lines of a leak report are not corrected for moves.
  if (!flags.canPatch || variant.profile !== "development" || variant.leaks || !whole.record) return undefined;
  const planner = new JobPlanner(context);
  if (whole.plannerIdentity !== planner.identity) return undefined;
  const patch = generatePatch({ context: whole.context, record: whole.record() }, program, optionsFor(context));
  const isLinked = (part: string): boolean => whole.jobs.some(({ name }) => name === runtimePartName(part));
  if (!patch || !runtimeParts(variant, patch.units, false).every(isLinked)) return undefined;
  writeUnitHeaders(patch.units, context);
  const own = patch.units.map((unit) => planner.unit(unit, whole.cpp));
  for (const job of own) await startEarly(job);
  return { jobs: [...own, ...whole.jobs], patch, whole, finish: () => {} };
}

/** The units in `unkept` are printed even if they have not changed. */
export async function planWhole(
  program: Program,
  context: JobContext,
  last: WholeBuild | undefined,
  unkept: ReadonlySet<string>,
  startEarly: StartEarly,
): Promise<Plan> {
  const { folders } = context;
  const readable = new Set(namesIn(folders.cpp));
  const mayKeep = ({ name, headerNames }: KeptUnit): boolean =>
    !unkept.has(name) && [name, ...headerNames].every((one) => readable.has(one));
  const known = program.versions && (last?.record?.() ?? readSealedJson<CodeRecord>(recordPath(folders)));
  const earlier = known && {
    ...known,
    units: Object.fromEntries(Object.entries(known.units).filter(([, unit]) => mayKeep(unit))),
  };
  const planner = new JobPlanner(context);
  // A unit with the project's C++ needs the headers that are written below.
  const generated = await regenerateCpp(program, optionsFor(context), earlier, async (unit, flags) => {
    if (!unit.foreign) await startEarly(planner.plainUnit(unit, flags, false));
  });
  const jobs = planner.wholeProgram(generated.cpp);
  writeReadableCpp(generated.cpp, context);
  const finish = (): void => {
    writeCompileCommands(generated.cpp, jobs, context);
    if (generated.record) writeSealedJson(recordPath(folders), generated.record());
  };
  return { jobs, whole: { ...generated, jobs, plannerIdentity: planner.identity }, finish };
}

function optionsFor(context: JobContext): CppOptions {
  const { variant, project } = context;
  return { ...variant, hasCppFiles: project.cpp.sources.length > 0, takenNames: knownTakenNames(context) };
}

function recordPath({ work }: Folders): string {
  return join(work, "code.record");
}
