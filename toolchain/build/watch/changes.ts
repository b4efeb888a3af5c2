import { dirname } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import pLimit from "p-limit";
import { isIgnoredPath, isInputFile } from "../../project/watched.ts";
import { digestOf } from "../../system/digest.ts";
import { folderIdentity, isLink, type LinkTarget, linksUnder, targetOf } from "../../system/files/links.ts";
import { isWithin } from "../../system/files/paths.ts";
import { HOST } from "../../system/platform/host.ts";
import { stateOf } from "../tracking/file-state.ts";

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

interface WatchedFolder {
  /** Whether the folders below it count too. */
  readonly isWhole: boolean;
  readonly identity: string | undefined;
  /** Undefined while the folder is missing. */
  readonly watcher: FSWatcher | undefined;
}

/** Reports changes of content in a project's input files. An event is only a cue to compare. */
export class Changes {
  private readonly folders = new Map<string, WatchedFolder>();
  private readonly digests = new Map<string, string | undefined>();
  /** Inputs that their names and places do not give away, such as headers. */
  private files: ReadonlySet<string> = new Set();
  /** A compiler may spell a path in another letter case than an event does. */
  private comparableFiles: ReadonlySet<string> = new Set();
  private links = new Map<string, LinkTarget>();
  private mayHaveNewLinks = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly linkTimer = setInterval(() => this.checkLinksSoon(), POLL_INTERVAL_MS);
  /** Watchers are opened and closed by one task at a time. */
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly root: string,
    private readonly poll: boolean,
    private readonly listener: ChangeListener,
  ) {}

  /** Watches these folders with all below them, and these files. Once it resolves, no change can be missed. Returns whether that is more than before. */
  cover(folders: readonly string[], files: readonly string[]): Promise<boolean> {
    return this.inTurn(async () => {
      const isInFolders = (path: string): boolean =>
        folders.some((folder) => isWithin(folder, path)) && !isIgnoredPath(this.root, path);
      const unusual = files.filter((path) => !this.digests.has(path) || this.files.has(path));
      const newFiles = unusual.filter((path) => !this.files.has(path));
      this.files = new Set(unusual);
      this.comparableFiles = new Set(unusual.map(HOST.files.comparable));
      const single = unusual.filter((path) => !isInFolders(path)).map(dirname);
      const wanted = new Map([
        ...single.map((folder) => [folder, false] as const),
        ...folders.map((folder) => [folder, true] as const),
      ]);
      for (const [folder, { watcher }] of this.folders) {
        if (!wanted.has(folder) && this.folders.delete(folder)) await watcher?.close();
      }
      const added = [...wanted].filter(([folder]) => !this.folders.has(folder));
      await Promise.all(added.map(([folder, isWhole]) => this.open(folder, isWhole, false)));
      if (added.length > 0) for (const link of this.findLinks()) this.links.set(link, targetOf(link));
      else for (const link of newFiles.filter(isLink)) this.links.set(link, targetOf(link));
      return added.length > 0;
    });
  }

  async close(): Promise<void> {
    clearInterval(this.linkTimer);
    await this.cover([], []);
    clearTimeout(this.timer);
  }

  /** `isAgain` says that the files that it finds at first may be changes. */
  private async open(folder: string, isWhole: boolean, isAgain: boolean): Promise<void> {
    const identity = folderIdentity(folder);
    const options = {
      atomic: false,
      ...(isWhole ? { ignored: (path: string) => isIgnoredPath(this.root, path) } : { depth: 0 }),
      ...(this.poll ? { backend: "polling" as const, pollInterval: POLL_INTERVAL_MS } : {}),
    };
    const watcher = identity === undefined ? undefined : watch(folder, options);
    this.folders.set(folder, { isWhole, identity, watcher });
    if (!watcher) return;
    let reports = isAgain;
    watcher.on("all", (_, path) => this.compare(path, reports));
    watcher.on("raw", () => {
      this.mayHaveNewLinks = true;
    });
    watcher.on("error", this.listener.onError);
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
    reports = true;
  }

  private findLinks(): string[] {
    const whole = [...this.folders].flatMap(([folder, { isWhole }]) => (isWhole ? folder : []));
    const inside = whole.flatMap((folder) => linksUnder(folder, (path) => isIgnoredPath(this.root, path)));
    return [...inside, ...[...this.files].filter(isLink)];
  }

  private checkLinksSoon(): void {
    if (this.inTurn.activeCount === 0) this.inTurn(() => this.checkLinks()).catch(this.listener.onError);
  }

  /** A watcher stays with the folder that it was opened on, so it is opened again when the path leads elsewhere. */
  private async checkLinks(): Promise<void> {
    const before = this.links;
    const links = this.mayHaveNewLinks ? this.findLinks() : [...before.keys()];
    this.mayHaveNewLinks = false;
    this.links = new Map(links.map((link) => [link, targetOf(link)]));
    const movedFolders: string[] = [];
    for (const link of new Set([...before.keys(), ...links])) {
      const [was, is] = [before.get(link), this.links.get(link)];
      if (was?.folder !== is?.folder) movedFolders.push(link);
      else if (was?.file !== is?.file || !was || !is) this.compare(link, true);
    }
    for (const [folder, { isWhole, identity, watcher }] of [...this.folders]) {
      const hasMoved = identity !== folderIdentity(folder) || movedFolders.some((link) => isWithin(folder, link));
      if (!hasMoved) continue;
      await watcher?.close();
      await this.open(folder, isWhole, true);
      for (const path of this.digests.keys()) if (isWithin(folder, path)) this.compare(path, true);
      this.mayHaveNewLinks = true;
    }
  }

  private compare(path: string, reports: boolean): void {
    if (!this.comparableFiles.has(HOST.files.comparable(path)) && !isInputFile(this.root, path)) return;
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
