/**
 * Asks the compiler what it would run for a command, and where it would search. Its answer has the effects of wrappers,
 * variables, response files and specs files in it. An answer is kept, along with all that could change it, so that a
 * build with nothing to do starts no compiler.
 */

import { isAbsolute, join, resolve } from "node:path";
import * as v from "valibot";
import { keyOf } from "../../system/digest.ts";
import { writeWhole } from "../../system/files/atomic-write.ts";
import { isFile, isWithin } from "../../system/files/paths.ts";
import { readJson } from "../../system/files/read-file.ts";
import { fingerprintOf, presenceOf, stampOf } from "../../system/files/stamps.ts";
import { HOST } from "../../system/platform/host.ts";
import { findProgram, placesOfProgram, runTool } from "../../system/processes/tools.ts";
import { sharedCache } from "../../system/shared-cache.ts";
import { isZig } from "../tools/cross-compilers.ts";
import { expandArguments, possibleFiles, valuesOf } from "./arguments.ts";
import {
  commandsIn,
  driverFoldersIn,
  driverOptionsIn,
  includeFoldersIn,
  linkerFoldersIn,
  specsIn,
} from "./driver-output.ts";
import { absolutePath, nearestToExisting } from "./paths.ts";
import { TOOL_VARIABLES, valuesKey } from "./variables.ts";
import { lookBehind } from "./wrappers.ts";

const TEXTS = v.array(v.string());
const DRY_RUN = v.object({
  /** Changes when the command could give another result. */
  identity: v.string(),
  /** The programs that it would run, such as cc1plus or ld, with their arguments. */
  commands: v.array(TEXTS),
  /** All their arguments and the compiler's own, with response files expanded. */
  words: TEXTS,
  /** For headers, or for libraries. The paths here and in `files` start at the project's root. */
  searchPath: TEXTS,
  /** Whether the linker can list the files that it reads. */
  writesDepfile: v.boolean(),
  /** The files that the answer depends on, with their stamps, which are null for absent ones. */
  files: v.array(v.tuple([v.string(), v.nullable(v.string())])),
  /** The variables that a wrapper reads, and a digest of their values. */
  variables: TEXTS,
  values: v.string(),
  /** Set where the answer holds for one project only. */
  root: v.optional(v.string()),
});
export type DryRun = v.InferOutput<typeof DRY_RUN>;

type Stage = "compile" | "link";

/** What stands for the files in a planned command. */
export const OBJECTS = HOST.files.nullDevice;
export const OUTPUT = "OUTPUT";

const STAGES = {
  compile: {
    operands: ["-pipe", "-x", "c++", "-c", "-", "-o", OUTPUT],
    listings: [["-x", "c++", "-E", "-v", "-", "-MD", "-MF", "-"]],
    helpers: ["cc1plus", "as", "specs"],
  },
  link: {
    operands: ["-o", OUTPUT],
    // GNU ld prints its folders before it fails to make this output.
    listings: [["-Wl,--help"], ["-Wl,--verbose", "-o", `${OBJECTS}/none`]],
    helpers: ["collect2", "lto1", "specs", "ld", "ld.bfd", "ld.gold", "ld.lld", "ld.mold"],
  },
} as const;
const FORCED_HEADER = /^--?(?:include|imacros)/;

const known = new Map<string, DryRun>();

/** A command to link has OBJECTS among its words. */
export async function dryRun(command: readonly string[], stage: Stage, root: string): Promise<DryRun> {
  if (isZig(command)) return withoutAsking(command, root);
  const key = keyOf(command, stage, valuesKey(TOOL_VARIABLES));
  const remembered = known.get(key);
  if (remembered && stillHolds(remembered, root)) return remembered;
  const cache = sharedCache();
  const recordPath = (owner?: string): string | undefined => cache && join(cache, `dry-run-${keyOf(key, owner)}.json`);
  const stored = [recordPath(), recordPath(root)].flatMap((path) => {
    const { success, output } = v.safeParse(DRY_RUN, path && readJson(path));
    return success && stillHolds(output, root) ? output : [];
  });
  const answer = stored[0] ?? (await ask(command, stage, root));
  // Whatever kept the compiler from planning anything may be gone the next time.
  if (answer.commands.length === 0) return answer;
  const path = recordPath(answer.root);
  if (path && !stored[0]) writeWhole(path, JSON.stringify(answer));
  known.set(key, answer);
  return answer;
}

/** zig answers with random names, and writes the output that it should only plan. It brings all its tools and headers. */
function withoutAsking(command: readonly string[], root: string): DryRun {
  const { words, responseFiles } = expandArguments(command, root);
  const files = [command[0] ?? "", ...responseFiles].map((path) => resolve(root, path));
  return {
    identity: keyOf(words, files.map(fingerprintOf)),
    commands: [],
    words: [...words],
    searchPath: ["-I", "-isystem"].flatMap((option) => valuesOf(option, words)),
    writesDepfile: false,
    files: files.map((path) => [path, presenceOf(path)]),
    variables: [],
    values: valuesKey([]),
  };
}

function stillHolds(answer: DryRun, root: string): boolean {
  if ((answer.root ?? root) !== root || answer.values !== valuesKey(answer.variables)) return false;
  return answer.files.every(([path, stamp]) => presenceOf(resolve(root, path)) === stamp);
}

interface Printed {
  /** By -###. */
  readonly plan: string;
  /** By -print-search-dirs. */
  readonly searchDirs: string;
  readonly listing: string;
  /** Whether the compiler has objected to the command. */
  readonly hasFailed: boolean;
}

async function runQueries(command: readonly string[], stage: Stage, root: string): Promise<Printed> {
  const { operands, listings } = STAGES[stage];
  const queries = [["-###", ...operands], ["-print-search-dirs"], ...listings];
  const results = await Promise.all(
    queries.map((words) => runTool([...command, ...words], root, undefined, { LC_ALL: "C" })),
  );
  const [plan = "", searchDirs = "", ...rest] = results.map(({ output }) => output);
  // The linker's listings fail on purpose.
  const hasFailed = results.slice(0, stage === "link" ? 1 : undefined).some(({ ok }) => !ok);
  return { plan, searchDirs, listing: rest.join("\n"), hasFailed: hasFailed || /\berror: /.test(plan) };
}

async function ask(command: readonly string[], stage: Stage, root: string): Promise<DryRun> {
  const wrapped = lookBehind(command, root);
  const stampsBefore = new Map([...wrapped.files, ...wrapped.places].map((path) => [path, stampOf(path)]));
  const { plan, searchDirs, listing, hasFailed } = await runQueries(command, stage, root);
  // A file that running the wrapper has changed is its output.
  const isInput = (path: string): boolean => stampOf(path) === stampsBefore.get(path);

  const commands = commandsIn(plan);
  const given = expandArguments(command, root);
  const planned = expandArguments(commands.flat(), root);
  // clang names the working directory, which would keep projects from sharing objects.
  const words = [...planned.words, ...driverOptionsIn(plan)].filter((word) => !word.includes("-compilation-dir="));
  const libraryFolders = [...driverFoldersIn(searchDirs, "libraries"), ...linkerFoldersIn(listing)];
  const searchPath = stage === "compile" ? includeFoldersIn(listing) : libraryFolders;

  const fileOf = (helper: string): string => (helper === "specs" ? helper : helper + HOST.commands.executableSuffix);
  const helperPlaces = STAGES[stage].helpers.flatMap((name) => [
    ...driverFoldersIn(searchDirs, "programs").map((folder) => absolutePath(root, `${folder}/${fileOf(name)}`)),
    ...placesOfProgram(name, root),
  ]);
  const named = [...possibleFiles(planned.words), ...given.responseFiles, ...planned.responseFiles, ...specsIn(plan)];
  const read = [
    ...wrapped.files.filter(isInput),
    ...commands.flatMap(([name = ""]) => findProgram(name, root) ?? []),
    ...named.filter((path) => isFile(resolve(root, path))),
    // collect2 finds the linker by itself.
    ...(stage === "link" ? helperPlaces.filter(isFile) : []),
  ];
  const places = [...wrapped.places.filter(isInput), ...helperPlaces].map(nearestToExisting);
  // The cause of a failure may be a file that is yet to be made, such as a plug-in.
  const awaited = hasFailed ? possibleFiles([...given.words.slice(1), ...planned.words]) : [];
  const files = [...new Set([...read, ...given.responseFiles, ...places, ...awaited])];

  const isRelative = (path: string): boolean => !isAbsolute(path);
  const readsFromRoot = searchPath.some(isRelative) || words.some((word) => FORCED_HEADER.test(word));
  const looksInRoot = readsFromRoot || files.some((path) => isRelative(path) || isWithin(root, path));
  const fingerprints = [...new Set(read)].map((path) => fingerprintOf(resolve(root, path)));
  return {
    identity: keyOf(words, searchPath, fingerprints, readsFromRoot && root),
    commands,
    words,
    searchPath,
    writesDepfile: listing.includes("--dependency-file"),
    files: files.map((path) => [path, presenceOf(resolve(root, path))]),
    variables: [...wrapped.variables],
    values: valuesKey(wrapped.variables),
    root: looksInRoot ? root : undefined,
  };
}
