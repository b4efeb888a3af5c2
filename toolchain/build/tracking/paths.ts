import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import { HOST } from "../../system/platform/host.ts";

/** Like `resolve`, but ".." after a link leads where the system would go. */
export function absolutePath(base: string, path: string): string {
  return HOST.files.resolve(base, path);
}

/** A quicker `isWithin`, for paths that are absolute and resolved. */
export function liesUnder(folder: string, path: string): boolean {
  const { comparable } = HOST.files;
  return (
    (path.length === folder.length || path[folder.length] === sep) && comparable(path).startsWith(comparable(folder))
  );
}

/** The path if it exists, or else its first step that does not. That step stands for all that would lie below it. */
export function nearestToExisting(path: string): string {
  let at = path;
  for (let parent = join(at, ".."); parent !== at && !existsSync(parent); parent = join(at, "..")) at = parent;
  return at;
}
