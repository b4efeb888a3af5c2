import { findCompiler } from "../build/compiler.ts";
import { runTool } from "../build/processes.ts";
import type { Project } from "../project/project.ts";
import { UsageError } from "../project/usage-error.ts";

/** The libraries of an old Makefile that a build leaves out. In a configuration they would fail the link. */
export async function missingLibrariesOf({ root, settings, cpp }: Project): Promise<string[]> {
  const folders = cpp.libraries.map(({ argument }) => argument).filter((word) => word.startsWith("-L"));
  const missing: string[] = [];
  try {
    for (const { argument } of cpp.libraries.filter(({ optionalAt }) => optionalAt)) {
      const { command } = await findCompiler(settings, root);
      const trial = await runTool([...command, "-shared", ...folders, argument, "-o", "/dev/null"], root);
      if (!trial.ok) missing.push(argument);
    }
  } catch (error) {
    // Without a compiler nothing is known to be missing.
    if (!(error instanceof UsageError)) throw error;
  }
  return missing;
}
