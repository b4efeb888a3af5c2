import { buildProject } from "../../build/build.ts";
import { findProjectRoot } from "../../project/root.ts";
import { type BuildFlags, describeFailedBuild, formatSeconds, showBuildProblems, toBuildOptions } from "../building.ts";
import { EXIT } from "../exit-status.ts";
import { displayPathsFor } from "../report.ts";
import { say } from "../terminal.ts";

export async function build(folder: string | undefined, flags: BuildFlags): Promise<number> {
  const start = performance.now();
  const root = await findProjectRoot(folder);
  const result = await buildProject(root, toBuildOptions(flags));
  showBuildProblems(result);
  if (!result.executable) {
    say(describeFailedBuild(result));
    return EXIT.programErrors;
  }
  say(`Built ${displayPathsFor(root)(result.executable)} in ${formatSeconds(performance.now() - start)}.`);
  return EXIT.success;
}
