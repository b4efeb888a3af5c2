/** One run of the linker. */
import { rmSync, writeFileSync } from "node:fs";
import { responseFileText } from "../../system/processes/response-file.ts";
import { runTool } from "../../system/processes/tools.ts";
import type { JobContext } from "../jobs.ts";
import { filesReadByLinker, readDepfile } from "../tracking/depfile.ts";
import { type DryRun, dryRun, OBJECTS } from "../tracking/dry-run.ts";

export interface LinkerChoice {
  /** Undefined for the compiler's own. */
  readonly linker: string | undefined;
  /** The part in front of the objects. */
  readonly command: readonly string[];
  readonly plan: DryRun;
}

export interface LinkRequest {
  readonly objects: readonly string[];
  readonly libraries: readonly string[];
  /** With it, the first of several definitions of a name wins. */
  readonly isPatched: boolean;
  readonly output: string;
  readonly signal: AbortSignal | undefined;
}

interface Attempt {
  readonly ok: boolean;
  readonly output: string;
  /** The files that the linker has read, but for the objects. */
  readonly read: readonly string[];
}

export async function planLink(
  linker: string | undefined,
  { compiler, flags, project }: JobContext,
): Promise<LinkerChoice> {
  const command = [...compiler.command, ...(linker ? [`-fuse-ld=${linker}`] : []), ...flags.link];
  return { linker, command, plan: await dryRun([...command, OBJECTS, ...flags.libraries], "link", project.root) };
}

export async function runLinker(choice: LinkerChoice, request: LinkRequest, context: JobContext): Promise<Attempt> {
  const { objects, libraries, isPatched, output, signal } = request;
  const { project, compiler, flags, prestarted } = context;
  // A waiting linker gets a list, since many objects would pass its limit on arguments. Otherwise they are named directly
  // while they fit: on Windows a tool may read a list in another encoding than ours.
  const [list, depfile] = [`${output}.objects`, `${output}.d`];
  try {
    writeFileSync(list, responseFileText(objects));
    const options = [
      ...(isPatched ? ["--allow-multiple-definition"] : []),
      ...(choice.plan.writesDepfile ? [`--dependency-file=${depfile}`] : []),
    ];
    const command = [
      ...choice.command,
      ...options.flatMap((option) => ["-Xlinker", option]),
      ...objects,
      ...libraries,
      ...flags.libraries,
    ];
    const result = (await prestarted?.link([...options, `@${list}`, ...libraries], choice, project, request))
      ? { ok: true, output: "" }
      : await runTool([...command, "-o", output], project.root, signal);
    const ours = new Set([...objects, list, output]);
    const read = filesReadByLinker(readDepfile(depfile), project.root);
    // zig's first link for a target builds its C++ library, with thousands of warnings.
    const printed = compiler.isZig && result.ok ? "" : result.output;
    return { ok: result.ok, output: printed, read: read.filter((path) => !ours.has(path)) };
  } finally {
    for (const path of [list, depfile]) rmSync(path, { force: true });
  }
}
