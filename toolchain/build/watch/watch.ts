import { setTimeout as sleep } from "node:timers/promises";
import { hasErrors } from "../../diagnostics/diagnostic.ts";
import { analyse } from "../../project/analyse.ts";
import { workRoot } from "../../project/reading/layout.ts";
import { SourceCache } from "../../project/reading/source-cache.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { watchedFolders } from "../../project/watched.ts";
import { WarmChecker } from "../../semantics/check-program.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { HOST } from "../../system/platform/host.ts";
import { type RunningProgram, startProgram } from "../../system/processes/run-program.ts";
import { Timeline } from "../../system/timeline.ts";
import { Builder, type BuildOptions, type BuildResult, unbuilt } from "../build.ts";
import { emulatorFor } from "../tools/emulators.ts";
import { filesBlamedIn } from "../tracking/driver-output.ts";
import { liesUnder } from "../tracking/paths.ts";
import { Changes } from "./changes.ts";
import { collectGarbageIfGrown } from "./garbage.ts";

export interface WatchRound {
  readonly result: BuildResult;
  readonly milliseconds: number;
}

export interface WatchOptions extends BuildOptions {
  /** Restarts the program after each build. While the code has errors, the last good one keeps running. */
  readonly run?: { readonly args: readonly string[] } | undefined;
  readonly checkOnly?: boolean | undefined;
  readonly poll?: boolean | undefined;
  onRound(round: WatchRound): void;
  /** Follows each good build. A newer change aborts the signal. */
  afterBuild?(result: BuildResult, signal: AbortSignal): Promise<unknown>;
  onProgramExit?(status: number): void;
  /** A round could not be tried. The watch goes on. */
  onFailure(error: unknown): void;
}

export interface Watch {
  close(isAfterInterrupt?: boolean): Promise<void>;
}

/** What an editor gets to finish a save, and the program before the next round's tools are started. */
const HEAD_START_MS = 20;
/** On a busy machine, an editor that has emptied a file may have to wait this long before it can fill it. */
const REFILL_MS = 300;

/** Builds now and after every change. A change cancels the build that it has outdated. */
export async function watchProject(root: string, options: WatchOptions): Promise<Watch> {
  const purpose = options.tests ? "tests" : "program";
  const records = new CheckRecords(root, purpose, "project");
  const warm = {
    records,
    cache: new SourceCache(undefined, records),
    checker: new WarmChecker(),
    writeInstances: !options.checkOnly && !options.tests,
    purpose,
  } as const;
  // Nobody edits the files in these, and there are hundreds.
  const systemFolders = HOST.files.systemFolders();
  const builder = new Builder();
  let current = new AbortController();
  let rounds = Promise.resolve();
  let program: RunningProgram | undefined;
  let nativeInputs: readonly string[] = [];
  let isClosed = false;

  const build = async (signal: AbortSignal): Promise<BuildResult> => {
    const timeline = new Timeline();
    const analysis = await analyse(root, { ...warm, timeline });
    return options.checkOnly ? unbuilt(analysis) : builder.build(analysis, { ...options, signal }, timeline);
  };
  const follow = ({ project, executable, nativeInputs: latest, compilerOutput }: BuildResult): Promise<boolean> => {
    if (executable) nativeInputs = latest;
    // A failed build does not know all its inputs, but its cause may lie in one that the last good build did not have.
    const suspects = executable ? [] : [...latest, ...filesBlamedIn(compilerOutput, root)];
    const { declarations, implementations, templates, runtime } = INSTALLATION;
    const ours = [declarations, implementations, templates, runtime, workRoot(root)];
    const folders = watchedFolders(project);
    const isUnder = (parents: readonly string[], path: string): boolean =>
      parents.some((parent) => liesUnder(parent, path));
    const isFollowed = (path: string): boolean =>
      !isUnder(ours, path) && (!isUnder(systemFolders, path) || isUnder(folders, path));
    return changes.cover(folders, [...project.filesRead, ...nativeInputs, ...suspects].filter(isFollowed));
  };
  const round = async (signal: AbortSignal): Promise<void> => {
    signal.throwIfAborted();
    const start = performance.now();
    const result = await build(signal);
    const milliseconds = performance.now() - start;
    // An error may come from a file that is only half saved. What changed in a place before it was watched sends no event.
    const hasEmptyFile = result.project.input?.projectFiles.some(({ file }) => file.text === "");
    if (hasErrors(result.diagnostics)) await sleep(hasEmptyFile ? REFILL_MS : HEAD_START_MS, undefined, { signal });
    if ((await follow(result)) || warm.cache.isOutdated()) schedule();
    signal.throwIfAborted();
    options.onRound({ result, milliseconds });
    if (result.executable) await options.afterBuild?.(result, signal);
    if (options.run && result.executable) {
      await program?.stop();
      signal.throwIfAborted();
      program = await startProgram([...emulatorFor(options.target), result.executable, ...options.run.args], (status) =>
        options.onProgramExit?.(status),
      );
    }
    setImmediate(collectGarbageIfGrown);
    await sleep(HEAD_START_MS, undefined, { signal });
    builder.prepare();
  };
  const schedule = (): void => {
    current.abort();
    if (isClosed) return;
    current = new AbortController();
    const { signal } = current;
    rounds = rounds
      .then(() => round(signal))
      .catch((error: unknown) => void (signal.aborted || options.onFailure(error)));
  };

  const changes = new Changes(root, options.poll ?? false, { onChange: schedule, onError: options.onFailure });
  await changes.cover([root], []);
  schedule();
  return {
    async close(isAfterInterrupt) {
      isClosed = true;
      current.abort();
      await rounds;
      await Promise.all([changes.close(), program?.stop(isAfterInterrupt), builder.close()]);
    },
  };
}
