import { constants } from "node:os";
import { type WatchRound, watchProject } from "../../build/watch.ts";
import { findProjectRoot } from "../../project/root.ts";
import { type BuildFlags, describeFailedBuild, formatSeconds, showBuildProblems, toBuildOptions } from "../building.ts";
import { reportFailure } from "../failure.ts";
import { displayPathsFor, summarise } from "../report.ts";
import { paint, say } from "../terminal.ts";

export interface WatchFlags extends BuildFlags {
  readonly run?: boolean;
  readonly check?: boolean;
  readonly poll?: boolean;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function watch(folder: string | undefined, flags: WatchFlags, args: readonly string[]): Promise<number> {
  const root = await findProjectRoot(folder);
  const displayPath = displayPathsFor(root);
  const describeRound = ({ result, milliseconds }: WatchRound): string => {
    if (flags.check) return `${summarise(result.diagnostics)}.`;
    if (!result.executable) return describeFailedBuild(result);
    return `Built ${displayPath(result.executable)} in ${formatSeconds(milliseconds)}.`;
  };
  const stopped = new Promise<(typeof STOP_SIGNALS)[number]>((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve(signal));
  });
  say(paint.dim(`Watching ${displayPath(".")} for changes. Ctrl-C stops.`));
  const watcher = await watchProject(root, {
    ...toBuildOptions(flags),
    run: flags.run ? { args } : undefined,
    checkOnly: flags.check,
    poll: flags.poll,
    onRound(round) {
      showBuildProblems(round.result);
      say(describeRound(round));
    },
    onProgramExit: (status) => say(paint.dim(`The program ended with status ${status}.`)),
    onFailure: reportFailure,
  });
  const signal = await stopped;
  await watcher.close();
  return 128 + constants.signals[signal];
}
