import { type WatchRound, watchProject } from "../../build/watch/watch.ts";
import { findProjectRoot } from "../../project/root.ts";
import { statusAfter } from "../../system/platform/exit-status.ts";
import { HOST } from "../../system/platform/host.ts";
import { toBuildOptions } from "../build-flags.ts";
import { describeFailedBuild, showBuild } from "../output/build-result.ts";
import { summarise } from "../output/diagnostics.ts";
import { reportFailure } from "../output/failure.ts";
import { displayPathsFor } from "../output/paths.ts";
import { counted, formatSeconds, paint, say } from "../output/terminal.ts";
import { type TestFlags, testAndShow } from "../testing.ts";

export interface WatchFlags extends TestFlags {
  readonly test?: boolean;
  readonly run?: boolean;
  readonly check?: boolean;
  readonly poll?: boolean;
}

const MOST_NAMED = 3;

function describeWork({ rebuilt }: WatchRound["result"]): string {
  const names = rebuilt.flatMap(({ name, methods }) => (methods.length > 0 ? methods : name));
  if (names.length === 0) return "nothing to compile";
  return names.length <= MOST_NAMED ? names.join(", ") : counted(rebuilt.length, "C++ file");
}

export async function watch(folder: string | undefined, flags: WatchFlags, args: readonly string[]): Promise<number> {
  const root = await findProjectRoot(folder);
  const displayPath = displayPathsFor(root);
  const describeRound = ({ result, milliseconds }: WatchRound): string => {
    if (flags.check) return `${summarise(result.diagnostics)}. Checked in ${formatSeconds(milliseconds)}.`;
    if (!result.executable) return describeFailedBuild(result);
    return `Built ${displayPath(result.executable)} in ${formatSeconds(milliseconds)}: ${describeWork(result)}.`;
  };
  const { stopSignals, isIgnored } = HOST.processes;
  const stopped = new Promise<NodeJS.Signals>((resolve) => {
    for (const signal of stopSignals) if (!isIgnored(signal)) process.on(signal, () => resolve(signal));
  });
  say(paint.dim(`Watching ${displayPath(".")} for changes. Ctrl-C stops.`));
  const watcher = await watchProject(root, {
    ...toBuildOptions(flags),
    run: flags.run ? { args } : undefined,
    checkOnly: flags.check,
    poll: flags.poll,
    tests: flags.test,
    afterBuild: async (result, signal) => flags.test && testAndShow(result, flags, signal),
    onRound(round) {
      showBuild(round.result, flags);
      say(describeRound(round));
    },
    onProgramExit: (status) => say(paint.dim(`The program ended with status ${status}.`)),
    onFailure: reportFailure,
  });
  const signal = await stopped;
  await watcher.close(signal === "SIGINT");
  return statusAfter(signal);
}
