import { Problems } from "../../diagnostics/diagnostic.ts";
import type { Owner, SourceFile } from "../../diagnostics/source.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import { pathFrom, withSlashes } from "../../system/files/paths.ts";
import type { Read, SourceCache } from "./source-cache.ts";

/** By absolute path. Each is made when it is first read, so a faulty one that no unit needs does no harm. */
export type ExpandedFiles = ReadonlyMap<string, () => Read>;

/** Reads the files of one load, and collects the problems of that load. */
export class Reader {
  /** These take the place of the files on disk. */
  expanded: ExpandedFiles = new Map();

  constructor(
    readonly root: string,
    private readonly cache: SourceCache,
    readonly problems = new Problems(),
    private readonly shownFrom = root,
  ) {}

  /** For a dependency. Its paths are shown from the project's root too. */
  within(folder: string): Reader {
    return new Reader(folder, this.cache, this.problems, this.shownFrom);
  }

  /** Undefined after it has reported why the file is of no use. */
  text(path: string, owner: Owner = "project"): SourceFile | undefined {
    const read = this.read(path, owner);
    if ("file" in read) return read.file;
    this.problems.add([read.problem]);
    return undefined;
  }

  /** For a file that the program can do without: nothing is reported. */
  optionalText(path: string, owner: Owner = "project"): SourceFile | undefined {
    const read = this.read(path, owner);
    return "file" in read ? read.file : undefined;
  }

  trees(paths: readonly string[], owner: Owner = "project"): ParsedFile[] {
    return paths.flatMap((path) => this.parse(this.text(path, owner)));
  }

  optionalTrees(paths: readonly string[], owner: Owner = "project"): ParsedFile[] {
    return paths.flatMap((path) => this.parse(this.optionalText(path, owner)));
  }

  private parse(file: SourceFile | undefined): ParsedFile[] {
    return file ? [this.cache.parse(file)] : [];
  }

  /** For a file that is read only if it is needed. Undefined where no stamp can vouch for its content. */
  stampOf(path: string): string | undefined {
    return this.cache.stampOf(path);
  }

  /** Nothing is reported. */
  read(path: string, owner: Owner = "project"): Read {
    return (
      this.expanded.get(path)?.() ??
      this.cache.read(path, owner === "library" ? withSlashes(path) : pathFrom(this.shownFrom, path), owner)
    );
  }

  /** Makes a file from others. The result is kept for as long as those that `make` has read stay as they are. */
  derive(key: string, make: (readText: (path: string) => Read) => Read): Read {
    return this.cache.derive(key, make, (path) => this.cache.read(path, pathFrom(this.root, path), "project"));
  }
}
