import { buildAnalysed, unbuilt } from "../../build/build.ts";
import { analyse } from "../../project/analyse.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { findProjectRoot } from "../../project/root.ts";
import { toBuildOptions } from "../build-flags.ts";
import { EXIT } from "../exit-status.ts";
import { describeFailedBuild, showBuild } from "../output/build-result.ts";
import { say } from "../output/terminal.ts";
import { tuneForShortRun } from "../short-run.ts";
import { type TestFlags, testAndShow } from "../testing.ts";

export async function test(folder: string | undefined, flags: TestFlags): Promise<number> {
  const root = await findProjectRoot(folder, `To choose tests, write --filter ${folder}.`);
  tuneForShortRun();
  const analysis = await analyse(root, { purpose: "tests", records: new CheckRecords(root, "tests", "project") });
  const isEmpty = analysis.program !== undefined && analysis.project.tests.length === 0;
  const built = isEmpty ? unbuilt(analysis) : await buildAnalysed(analysis, { ...toBuildOptions(flags), tests: true });
  showBuild(built, flags);
  if (built.executable || isEmpty) return (await testAndShow(built, flags)) ? EXIT.success : EXIT.programErrors;
  say(describeFailedBuild(built));
  return EXIT.programErrors;
}
