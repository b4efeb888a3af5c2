import { type Diagnostic, diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Library, Project } from "../../project/project.ts";
import { HOST } from "../../system/platform/host.ts";
import { runTool } from "../../system/processes/tools.ts";
import type { Compiler } from "./compiler.ts";

/** The libraries of an old Makefile that the linker does not have. */
export async function findMissing(
  { cpp, root }: Project,
  compiler: Compiler,
  linkFlags: readonly string[],
  signal?: AbortSignal,
): Promise<string[]> {
  const folders = [...cpp.libraries.map(({ argument }) => argument), ...linkFlags].filter((word) =>
    word.startsWith("-L"),
  );
  const missing: string[] = [];
  for (const { argument, optionalAt } of cpp.libraries) {
    if (!optionalAt) continue;
    const trial = [...compiler.command, "-shared", ...folders, argument, "-o", HOST.files.nullDevice];
    if (!(await runTool(trial, root, signal)).ok) missing.push(argument);
  }
  return missing;
}

export function warnOfMissing(libraries: readonly Library[], missing: readonly string[]): Diagnostic[] {
  return libraries.flatMap(({ argument, optionalAt }) =>
    optionalAt && missing.includes(argument)
      ? diagnostic("missing-library", optionalAt, `The library ${argument} is not installed, so it is left out.`)
      : [],
  );
}
