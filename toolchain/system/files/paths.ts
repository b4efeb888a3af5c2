import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { statusOf, unlessUnreadable } from "./read-file.ts";

const ONLY_DOWNWARDS = sep === "/" ? /^[^./][^/]*(?:\/[^./][^/]*)*$/ : /^[^.\\/][^\\/]*(?:\\[^.\\/][^\\/]*)*$/;

export const isFolder = (path: string): boolean => statusOf(path)?.isDirectory() ?? false;

export const isFile = (path: string): boolean => statusOf(path)?.isFile() ?? false;

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const inside = quickRelative(folder, path);
  return !isAbsolute(inside) && inside.split(sep)[0] !== "..";
}

/** The path from `root`, with / between folders. */
export function pathFrom(root: string, path: string): string {
  return withSlashes(quickRelative(root, path));
}

/** A path that only goes down from the folder needs none of the slow resolving that `relative` does. */
function quickRelative(folder: string, path: string): string {
  const rest = path[folder.length] === sep && path.startsWith(folder) ? path.slice(folder.length + 1) : "";
  return folder !== "" && ONLY_DOWNWARDS.test(rest) ? rest : relative(folder, path);
}

/** With / between folders, which Windows understands too. */
export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** In lower case, but for the few letters whose lower case is longer. */
export function foldCase(path: string): string {
  return path.replace(/\p{Lu}/gu, (letter) =>
    letter.toLowerCase().length === letter.length ? letter.toLowerCase() : letter,
  );
}

/** Sorted, and empty for a folder that is missing or closed to us. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Hidden files are left out: editors and macOS leave such companions as .#Main.ai and ._Main.ai. */
export function filesIn(folder: string): string[] {
  return visibleEntriesIn(folder).flatMap((entry) => (entry.isFolder ? [] : entry.path));
}

/** Keeps the first of several paths that lead to one file. */
export function distinctFiles(paths: readonly string[]): string[] {
  const byTarget = new Map<string, string>();
  const folders = new Map<string, ReadonlyMap<string, string>>();
  for (const path of paths) {
    const folder = dirname(path);
    const plainFiles = folders.get(folder) ?? realPathsOfPlainFilesIn(folder);
    folders.set(folder, plainFiles);
    const target = plainFiles.get(basename(path)) ?? realPathOf(path);
    if (!byTarget.has(target)) byTarget.set(target, path);
  }
  return [...byTarget.values()];
}

/** By name. One listing is far quicker than to ask for each file. */
function realPathsOfPlainFilesIn(folder: string): Map<string, string> {
  const prefix = prefixFor(realPathOf(folder));
  const files = entriesIn(folder).filter((entry) => entry.isFile());
  return new Map(files.map(({ name }) => [name, prefix + name]));
}

function entriesIn(folder: string): Dirent[] {
  return unlessUnreadable(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** What `join` would put in front of a name. */
function prefixFor(folder: string): string {
  return join(folder, "_").slice(0, -1);
}

/** Finds a file as Windows would: `path`, which has / between folders, may differ in letter case. */
export function findIgnoringCase(folder: string, path: string): string | undefined {
  const { root } = parse(path);
  let found = resolve(folder, root);
  for (const part of path.slice(root.length).split("/")) {
    const names = ["", ".", ".."].includes(part) ? [part] : namesIn(found);
    const name = names.includes(part) ? part : names.find((other) => other.toLowerCase() === part.toLowerCase());
    if (name === undefined) return undefined;
    found = join(found, name);
  }
  return isFolder(found) ? undefined : found;
}

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  /** A link to a folder is one too. */
  readonly isFolder: boolean;
}

/** Sorted. The listing itself tells files from folders, so only links cost a further look. */
export function visibleEntriesIn(folder: string): FolderEntry[] {
  const prefix = prefixFor(folder);
  return entriesIn(folder)
    .filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((entry) => {
      const { name } = entry;
      const path = prefix + name;
      return { name, path, isFolder: entry.isDirectory() || (!entry.isFile() && isFolder(path)) };
    });
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
