import { dirname } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { isFolder, isWithin } from "../project/listing.ts";
import { isIgnoredPath, isInputFile } from "../project/watched.ts";
import { digestOf } from "./files.ts";
import { stateOf } from "./inputs.ts";

const POLL_INTERVAL_MS = 100;
/** Long enough to gather the files of one "save all". */
const SETTLE_MS = 1;
/** An empty or missing file is usually in the middle of being saved. */
const HALF_SAVED_MS = 80;
const EMPTY = digestOf("");

export interface ChangeListener {
  onChange(): void;
  onError(error: unknown): void;
}

/** Reports changes of content in a project's input files. An event is only a cue to compare. */
export class Changes {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly digests = new Map<string, string | undefined>();
  /** Inputs that their names and places do not give away, such as headers. */
  private files: ReadonlySet<string> = new Set();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly poll: boolean,
    private readonly listener: ChangeListener,
  ) {}

  /** Watches these folders with all below them, and these files. Once it resolves, no change can be missed. Returns whether that is more than before. */
  async cover(folders: readonly string[], files: readonly string[]): Promise<boolean> {
    const isInFolders = (path: string): boolean =>
      folders.some((folder) => isWithin(folder, path)) && !isIgnoredPath(this.root, path);
    const unusual = files.filter((path) => !this.digests.has(path) || this.files.has(path));
    this.files = new Set(unusual);
    const single = [...new Set(unusual.filter((path) => !isInFolders(path)).map(dirname))].filter(isFolder);
    const wanted = new Map([
      ...single.map((folder) => [folder, false] as const),
      ...folders.map((folder) => [folder, true] as const),
    ]);
    for (const [folder, watcher] of this.watchers) {
      if (!wanted.has(folder) && this.watchers.delete(folder)) await watcher.close();
    }
    const added = [...wanted].filter(([folder]) => !this.watchers.has(folder));
    await Promise.all(added.map(([folder, isWhole]) => this.open(folder, isWhole)));
    return added.length > 0;
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.cover([], []);
  }

  private async open(folder: string, isWhole: boolean): Promise<void> {
    const watcher = watch(folder, {
      atomic: false,
      ...(isWhole ? { ignored: (path: string) => isIgnoredPath(this.root, path) } : { depth: 0 }),
      ...(this.poll ? { backend: "polling", pollInterval: POLL_INTERVAL_MS } : {}),
    });
    this.watchers.set(folder, watcher);
    let isReady = false;
    watcher.on("all", (_, path) => this.compare(path, isReady));
    watcher.on("error", this.listener.onError);
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
    isReady = true;
  }

  private compare(path: string, reports: boolean): void {
    if (!this.files.has(path) && !isInputFile(this.root, path)) return;
    const { digest } = stateOf(path);
    if (this.digests.has(path) && digest === this.digests.get(path)) return;
    this.digests.set(path, digest);
    if (!reports) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      this.listener.onChange,
      digest === undefined || digest === EMPTY ? HALF_SAVED_MS : SETTLE_MS,
    );
  }
}
