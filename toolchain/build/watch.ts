import { analyse } from "../project/analyse.ts";
import { SourceCache } from "../project/source-cache.ts";
import { watchedFolders } from "../project/watched.ts";
import { type BuildOptions, type BuildResult, buildAnalysed, unbuilt } from "./build.ts";
import { watchChanges } from "./changes.ts";
import { type RunningProgram, startProgram } from "./run.ts";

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
  onProgramExit?(status: number): void;
  /** A round could not be tried. The watch goes on. */
  onFailure(error: unknown): void;
}

export interface Watch {
  close(): Promise<void>;
}

/** Builds now and after every change. A change cancels the build that it has outdated. */
export async function watchProject(root: string, options: WatchOptions): Promise<Watch> {
  const cache = new SourceCache();
  let current = new AbortController();
  let rounds = Promise.resolve();
  let program: RunningProgram | undefined;

  const round = async (signal: AbortSignal): Promise<void> => {
    signal.throwIfAborted();
    const start = performance.now();
    const analysis = await analyse(root, { cache, writeInstances: !options.checkOnly });
    changes.add(watchedFolders(analysis.project));
    const result = options.checkOnly ? unbuilt(analysis) : await buildAnalysed(analysis, { ...options, signal });
    signal.throwIfAborted();
    options.onRound({ result, milliseconds: performance.now() - start });
    if (!options.run || !result.executable) return;
    await program?.stop();
    signal.throwIfAborted();
    program = await startProgram(result.executable, options.run.args, (status) => options.onProgramExit?.(status));
  };
  const schedule = (): void => {
    current.abort();
    current = new AbortController();
    const { signal } = current;
    rounds = rounds
      .then(() => round(signal))
      .catch((error: unknown) => void (signal.aborted || options.onFailure(error)));
  };

  const changes = await watchChanges(root, options.poll ?? false, { onChange: schedule, onError: options.onFailure });
  schedule();
  return {
    async close() {
      await changes.close();
      current.abort();
      await rounds;
      await program?.stop();
    },
  };
}
