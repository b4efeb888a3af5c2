import { existsSync, readFileSync, statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import * as v from "valibot";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { keyOf } from "../../system/digest.ts";
import { replaceFile, writeWhole } from "../../system/files/atomic-write.ts";
import { contentOf, readJson } from "../../system/files/read-file.ts";
import { hasChangedSince, presenceOf } from "../../system/files/stamps.ts";
import { isStream, writeUserFile } from "../../system/files/write-file.ts";
import { UsageError } from "../../system/usage-error.ts";
import type { JobContext } from "../jobs.ts";
import { findMissing, warnOfMissing } from "../tools/libraries.ts";
import type { Target } from "../tools/targets.ts";
import type { DryRun } from "../tracking/dry-run.ts";
import type { FileState } from "../tracking/file-state.ts";
import { linkInputs } from "../tracking/link-inputs.ts";
import { LINK_VARIABLES, valuesKey } from "../tracking/variables.ts";
import { planLink, runLinker } from "./linker.ts";

/** One for each program, named as the program is. */
export const LINK_RECORDS = "linked";
const RECORD = v.object({
  key: v.string(),
  stamp: v.string(),
  missing: v.array(v.string()),
  /** The files, present or absent, that the link depended on, and a digest of their stamps. */
  inputs: v.array(v.string()),
  inputsKey: v.string(),
});
/** How the programs and objects of Linux, macOS and Windows start. */
const BINARY_MARKS = ["\x7fELF", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe", "MZ\x90\0", "MZx\0", "d\x86", "\0\0\xff\xff"];

export interface Linked {
  readonly executable: string | undefined;
  readonly wasLinked: boolean;
  readonly inputs: readonly string[];
  readonly plan: DryRun;
  readonly output: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** With `isPatched`, the first of several definitions of a name wins. */
export async function link(
  objects: readonly FileState[],
  context: JobContext,
  isPatched: boolean,
  signal?: AbortSignal,
): Promise<Linked> {
  const { project, compiler, flags, folders } = context;
  const name = withSuffix(project.name, compiler.target.executableSuffix);
  const executable = join(folders.program, name);
  const recordPath = join(folders.work, LINK_RECORDS, name);
  const wanted = project.cpp.libraries.map(({ argument }) => argument);
  const preferred = await planLink(flags.linker, context);
  const digests = objects.map(({ digest }) => digest);
  const key = keyOf(
    preferred.command,
    preferred.plan.identity,
    flags.libraries,
    wanted,
    valuesKey(LINK_VARIABLES),
    digests,
  );
  const { success: isRecorded, output: last } = v.safeParse(RECORD, readJson(recordPath));
  if (
    isRecorded &&
    last.key === key &&
    last.stamp === identityOf(executable) &&
    last.inputsKey === stampsKey(last.inputs)
  ) {
    const diagnostics = warnOfMissing(project.cpp.libraries, last.missing);
    return { executable, inputs: last.inputs, plan: preferred.plan, wasLinked: false, output: "", diagnostics };
  }

  const startedAt = Date.now();
  const missing = await findMissing(project, compiler, flags.libraries, signal);
  const libraries = wanted.filter((argument) => !missing.includes(argument));
  let output = "";
  let inputs: readonly string[] = [];
  const isLinked = await replaceFile(executable, async (draft) => {
    const request = { objects: objects.map(({ path }) => path), libraries, isPatched, output: draft, signal };
    let choice = preferred;
    let attempt = await runLinker(choice, request, context);
    // The fast linkers lack some of GNU ld's options, default folders, plug-ins and script commands.
    if (!attempt.ok && preferred.linker) {
      choice = await planLink(undefined, context);
      attempt = await runLinker(choice, request, context);
    }
    output = attempt.output;
    const toolFiles = choice === preferred ? [] : choice.plan.files.map(([path]) => resolve(project.root, path));
    inputs = [...linkInputs(attempt.read, wanted, choice.plan, project.root, compiler.target), ...toolFiles];
    if (!attempt.ok) return false;
    // Of a library that has changed meanwhile, the linker may have seen either version.
    const inputsKey = inputs.some((path) => hasChangedSince(path, startedAt)) ? "" : stampsKey(inputs);
    writeWhole(recordPath, JSON.stringify({ key, stamp: identityOf(draft), missing, inputs, inputsKey }));
    return true;
  });
  return {
    executable: isLinked ? executable : undefined,
    inputs,
    plan: preferred.plan,
    wasLinked: true,
    output,
    diagnostics: warnOfMissing(project.cpp.libraries, missing),
  };
}

function withSuffix(name: string, suffix: string): string {
  return name.toLowerCase().endsWith(suffix) ? name : name + suffix;
}

function stampsKey(paths: readonly string[]): string {
  return keyOf(paths.map(presenceOf));
}

/** Unlike a stamp, it survives the renaming of a draft. */
function identityOf(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  return status && `${status.ino}:${status.size}:${status.mtimeMs}:${status.mode}`;
}

/** Only an earlier program, or an empty file, is overwritten. A stream has nothing to lose. */
export function checkOutputPath(path: string): void {
  if (!existsSync(path) || isStream(path)) return;
  const content = statSync(path).isFile() ? contentOf(path) : undefined;
  const start = content?.toString("latin1", 0, 4);
  if (start === "" || BINARY_MARKS.some((mark) => start?.startsWith(mark))) return;
  throw new UsageError(`${path} exists and is not a program, so it is not overwritten.`, "Choose another output file.");
}

/** Returns the path by which the program can be run. */
export async function copyProgram(executable: string, path: string, { executableSuffix }: Target): Promise<string> {
  // Windows runs a file by its extension, so one without any gets it, as from g++.
  const copy = extname(path) === "" && !isStream(path) ? path + executableSuffix : path;
  if (copy !== path) checkOutputPath(copy);
  writeUserFile(copy, readFileSync(executable), { isProgram: true });
  return isStream(copy) ? executable : copy;
}
