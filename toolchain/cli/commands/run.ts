import { buildProject } from "../../build/build.ts";
import { runProgram } from "../../build/run.ts";
import { findProjectRoot } from "../../project/root.ts";
import { type BuildFlags, describeFailedBuild, showBuildProblems, toBuildOptions } from "../building.ts";
import { EXIT } from "../exit-status.ts";
import { say } from "../terminal.ts";

export async function run(folder: string | undefined, flags: BuildFlags, args: readonly string[]): Promise<number> {
  const result = await buildProject(await findProjectRoot(folder), toBuildOptions(flags));
  showBuildProblems(result);
  if (result.executable) return runProgram(result.executable, args);
  say(describeFailedBuild(result));
  return EXIT.notBuilt;
}
