import { once } from "node:events";
import { watch } from "chokidar";
import { isIgnoredPath, isInputFile } from "../project/watched.ts";
import { digestOf } from "./files.ts";
import { stateOf } from "./inputs.ts";

const POLL_INTERVAL_MS = 100;
/** Long enough to gather the files of one "save all". */
const SETTLE_MS = 5;
/** An empty or missing file is usually in the middle of being saved. */
const HALF_SAVED_MS = 80;
const EMPTY = digestOf("");

export interface Changes {
  /** Watches these folders too. */
  add(folders: readonly string[]): void;
  close(): Promise<void>;
}

export interface ChangeListener {
  onChange(): void;
  onError(error: unknown): void;
}

/** Reports changes of content in a project's input files. Resolves once none can be missed. */
export async function watchChanges(
  root: string,
  poll: boolean,
  { onChange, onError }: ChangeListener,
): Promise<Changes> {
  const watched = new Set([root]);
  const digests = new Map<string, string | undefined>();
  const watcher = watch(root, {
    ignored: (path) => isIgnoredPath(root, path),
    atomic: false,
    ...(poll ? { backend: "polling", pollInterval: POLL_INTERVAL_MS } : {}),
  });
  let isReady = false;
  let timer: NodeJS.Timeout | undefined;
  watcher.on("all", (_, path) => {
    if (!isInputFile(root, path)) return;
    const { digest } = stateOf(path);
    if (digest === digests.get(path)) return;
    digests.set(path, digest);
    if (!isReady) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, digest === undefined || digest === EMPTY ? HALF_SAVED_MS : SETTLE_MS);
  });
  watcher.on("error", onError);
  await once(watcher, "ready");
  isReady = true;
  return {
    add(folders) {
      for (const folder of folders) if (!watched.has(folder)) watcher.add(folder);
      for (const folder of folders) watched.add(folder);
    },
    async close() {
      clearTimeout(timer);
      await watcher.close();
    },
  };
}
