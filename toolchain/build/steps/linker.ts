/** One run of the linker. */
import { rmSync, writeFileSync } from "node:fs";
import { contentOf } from "../../system/files/read-file.ts";
import { responseFileText } from "../../system/processes/response-file.ts";
import { runTool } from "../../system/processes/tools.ts";
import type { JobContext } from "../jobs.ts";
import { filesReadByLinker } from "../tracking/depfile.ts";
import { type DryRun, dryRun, OBJECTS } from "../tracking/dry-run.ts";

export interface LinkerChoice {
  /** Undefined for the compiler's own. */
  readonly linker: string | undefined;
  /** The part in front of the objects. */
  readonly command: readonly string[];
  readonly plan: DryRun;
}

interface LinkRequest {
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
  // Many objects would pass the system's limit on arguments.
  const [list, depfile] = [`${output}.objects`, `${output}.d`];
  try {
    writeFileSync(list, responseFileText(objects));
    const options = [
      ...(isPatched ? ["--allow-multiple-definition"] : []),
      ...(choice.plan.writesDepfile ? [`--dependency-file=${depfile}`] : []),
    ];
    const files = [`@${list}`, ...libraries];
    const command = [
      ...choice.command,
      ...options.flatMap((option) => ["-Xlinker", option]),
      ...files,
      ...flags.libraries,
    ];
    const result = (await prestarted?.link([...options, ...files], choice, project, output, signal))
      ? { ok: true, output: "" }
      : await runTool([...command, "-o", output], project.root, signal);
    const ours = new Set([...objects, list, output]);
    const read = filesReadByLinker(String(contentOf(depfile) ?? ""), project.root);
    // zig's first link for a target builds its C++ library, with thousands of warnings.
    const printed = compiler.isZig && result.ok ? "" : result.output;
    return { ok: result.ok, output: printed, read: read.filter((path) => !ours.has(path)) };
  } finally {
    for (const path of [list, depfile]) rmSync(path, { force: true });
  }
}
