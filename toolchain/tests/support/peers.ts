import { findLibrary } from "../../build/libraries/find-libraries.ts";
import { findCompiler } from "../../build/tools/compiler.ts";
import { searchFor } from "../../build/tools/flags.ts";
import { variantOf } from "../../build/variant.ts";
import { DEFAULT_SETTINGS } from "../../project/config/settings.ts";
import { HOST } from "../../system/platform/host.ts";
import { findProgram } from "../../system/processes/tools.ts";
import { TARGET } from "./matrix.ts";

/** The runner names these, and fails on them where SAPPEUR_TEST_ALL is set. */
export const missingPeers = new Set<string>();

/** Whether a test that talks to these programs can run here. */
export function has(...programs: string[]) {
  const missing = programs.filter((name) => !findProgram(name));
  for (const name of missing) missingPeers.add(name);
  return missing.length === 0;
}

/** Set by .ci/run. It adds the slow tests, and runs the others with more inputs and in more ways. */
export const IS_THOROUGH = Boolean(process.env.SAPPEUR_TEST_ALL);

/** The same as `has`, for a test that is too slow for every run. */
export function hasSlow(...programs: string[]) {
  return IS_THOROUGH && has(...programs);
}

/** The runner names these. */
export const unfitReasons = new Set<string>();

/** Whether a test can run here that needs something which Windows lacks, such as "symbolic links". */
export function hasPosix(what: string) {
  if (HOST.system === "windows") unfitReasons.add(what);
  return HOST.system !== "windows";
}

/** Whether programs can be built with a library that a class `needs`, for the platform that is being tested. */
export async function hasLibrary(name: string) {
  const compiler = await findCompiler({}, ".", TARGET);
  const search = searchFor({ root: ".", settings: DEFAULT_SETTINGS }, variantOf({ target: TARGET }), compiler);
  const isThere = (await findLibrary(name, search)) !== undefined;
  if (!isThere && !TARGET) missingPeers.add(`the library ${name}`);
  return isThere;
}
