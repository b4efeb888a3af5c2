import { chmodSync, copyFileSync, existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import * as v from "valibot";
import { type Diagnostic, diagnostic } from "../diagnostics/diagnostic.ts";
import type { Library } from "../project/project.ts";
import { UsageError } from "../project/usage-error.ts";
import { contentOf, keyOf, readJson, replaceFile, stampOf, writeWhole } from "./files.ts";
import type { FileState } from "./inputs.ts";
import type { JobContext } from "./jobs.ts";
import { runTool } from "./processes.ts";

/** One for each program, named as the program is. */
export const LINK_RECORDS = "linked";
const RECORD = v.object({ key: v.string(), stamp: v.string(), missing: v.array(v.string()) });
const ELF_MARK = "\x7fELF";

export interface Linked {
  readonly executable: string | undefined;
  readonly output: string;
  readonly diagnostics: readonly Diagnostic[];
}

export async function link(objects: readonly FileState[], context: JobContext, signal?: AbortSignal): Promise<Linked> {
  const { project, compiler, flags, folders } = context;
  const { libraries } = project.cpp;
  const executable = join(folders.program, project.name);
  const recordPath = join(folders.work, LINK_RECORDS, project.name);
  const libraryStamps = libraries.map(({ argument }) => [argument, isAbsolute(argument) && stampOf(argument)]);
  const key = keyOf(
    compiler.identity,
    flags.link,
    flags.libraries,
    libraryStamps,
    objects.map(({ digest }) => digest),
  );
  const known = v.safeParse(RECORD, readJson(recordPath));
  if (known.success && known.output.key === key && known.output.stamp === identityOf(executable)) {
    return { executable, output: "", diagnostics: warnOfMissing(libraries, known.output.missing) };
  }

  const missing = await findMissing(context, signal);
  const present = libraries.map(({ argument }) => argument).filter((argument) => !missing.includes(argument));
  let output = "";
  const isLinked = await replaceFile(executable, async (draft) => {
    // The command is one shell argument, and many objects would pass its limit.
    const list = `${draft}.objects`;
    try {
      writeFileSync(list, objects.map(({ path }) => path.replace(/[\s"'\\]/g, "\\$&")).join("\n"));
      const command = [...compiler.command, ...flags.link, `@${list}`, ...present, ...flags.libraries, "-o", draft];
      const result = await runTool(command, project.root, signal);
      output = result.output;
      if (result.ok) writeWhole(recordPath, JSON.stringify({ key, stamp: identityOf(draft), missing }));
      return result.ok;
    } finally {
      rmSync(list, { force: true });
    }
  });
  return { executable: isLinked ? executable : undefined, output, diagnostics: warnOfMissing(libraries, missing) };
}

/** Unlike a stamp, it survives the renaming of a draft. */
function identityOf(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  return status && `${status.ino}:${status.size}:${status.mtimeMs}:${status.mode}`;
}

async function findMissing({ project, compiler, flags }: JobContext, signal?: AbortSignal): Promise<string[]> {
  const { libraries } = project.cpp;
  const folders = [...libraries.map(({ argument }) => argument), ...flags.libraries].filter((word) =>
    word.startsWith("-L"),
  );
  const missing: string[] = [];
  for (const { argument, optionalAt } of libraries) {
    if (!optionalAt || argument.startsWith("-L")) continue;
    const trial = [...compiler.command, "-shared", ...folders, argument, "-o", "/dev/null"];
    if (!(await runTool(trial, project.root, signal)).ok) missing.push(argument);
  }
  return missing;
}

function warnOfMissing(libraries: readonly Library[], missing: readonly string[]): Diagnostic[] {
  return libraries.flatMap(({ argument, optionalAt }) =>
    optionalAt && missing.includes(argument)
      ? diagnostic("missing-library", optionalAt, `The library ${argument} is not installed, so it is left out.`)
      : [],
  );
}

/** Only an earlier program, or an empty file, is overwritten. */
export function checkOutputPath(path: string): void {
  if (!existsSync(path)) return;
  const content = statSync(path).isFile() ? contentOf(path) : undefined;
  if (content && (content.length === 0 || content.toString("latin1", 0, ELF_MARK.length) === ELF_MARK)) return;
  throw new UsageError(`${path} exists and is not a program, so it is not overwritten.`, "Choose another output file.");
}

export async function copyProgram(executable: string, path: string): Promise<string> {
  await replaceFile(path, async (draft) => {
    copyFileSync(executable, draft);
    chmodSync(draft, statSync(executable).mode);
    return true;
  });
  return path;
}
