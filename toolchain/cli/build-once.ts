import { UpToDate } from "../build/cache/up-to-date.ts";
import { withStatusesSeen } from "../system/files/read-file.ts";
import { isStream } from "../system/files/write-file.ts";
import { INSTALLATION } from "../system/installation.ts";
import { type BuildFlags, toBuildOptions } from "./build-flags.ts";
import { say, usesColour } from "./output/terminal.ts";
import { tuneForShortRun } from "./short-run.ts";

/** Builds, and shows what there is to show. Returns the program's path, and undefined after a failure. */
export async function buildOnce(root: string, flags: BuildFlags): Promise<string | undefined> {
  const options = toBuildOptions(flags);
  const upToDate = new UpToDate(root, options, [process.cwd(), usesColour]);
  // Run from its source, the toolchain itself may have changed.
  const isFromSource = !INSTALLATION.bundle;
  // A stream keeps nothing of the last build.
  const mustWrite = options.output !== undefined && isStream(options.output);
  const last = flags.explain || flags.timings || isFromSource || mustWrite ? undefined : upToDate.lastOutcome();
  if (last?.messages) say(last.messages);
  if (last) return last.executable;

  const [{ buildProject }, { recordSnapshot }, { describeFailedBuild, showBuild }] = await Promise.all([
    import("../build/build.ts"),
    import("../build/cache/record-inputs.ts"),
    import("./output/build-result.ts"),
  ]);
  tuneForShortRun();
  const [result, seen] = await withStatusesSeen(() => buildProject(root, options));
  recordSnapshot(upToDate, result, showBuild(result, flags), seen);
  if (!result.executable) say(describeFailedBuild(result));
  return result.executable;
}
