import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { contentOf, digestOf, stampOf } from "./files.ts";

/** The kernel's file times lag the clock by up to a tick. */
const CLOCK_TICK_MS = 10;

/** A file as a compilation found it. Without a stamp, it was absent. */
export const FILE_STATE = v.object({ path: v.string(), stamp: v.optional(v.string()), digest: v.optional(v.string()) });
export type FileState = v.InferOutput<typeof FILE_STATE>;

export function stateOf(path: string): FileState {
  const stamp = stampOf(path);
  const content = stamp === undefined ? undefined : contentOf(path);
  return content ? { path, stamp, digest: digestOf(content) } : { path };
}

/** The content decides. An equal stamp only saves reading it. */
export function isUnchanged({ path, stamp, digest }: FileState): boolean {
  if (stamp === undefined) return !existsSync(path);
  return stampOf(path) === stamp || stateOf(path).digest === digest;
}

/** The headers that a compilation read, and the places where a new header would be found before one of them. */
export function headerStates(
  headers: readonly string[],
  includeDirs: readonly string[],
  startedAt: number,
): FileState[] {
  // Which part of a header's path the #include spelled is unknown, so each ending that fits a folder counts.
  const endings = headers.flatMap((path) =>
    path
      .split("/")
      .map((_, at, parts) => parts.slice(at).join("/"))
      .slice(1),
  );
  const rivals = includeDirs.flatMap((folder) => [...new Set(endings.map((ending) => firstAbsent(folder, ending)))]);
  const states = headers.map((path) => {
    const state = stateOf(path);
    const changedAt = statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Number.POSITIVE_INFINITY;
    // Which version the compiler saw is unknown, so the state must match none.
    return changedAt > startedAt - CLOCK_TICK_MS ? { path, stamp: "", digest: "" } : state;
  });
  return [...states, ...[...new Set(rivals)].filter((path) => path !== undefined).map((path) => ({ path }))];
}

/** The first step on the way that is not there. It stands for all that would lie below it. */
function firstAbsent(folder: string, path: string): string | undefined {
  let at = folder;
  for (const part of path.split("/")) {
    at = join(at, part);
    if (!existsSync(at)) return at;
  }
  return undefined;
}

/** Make's syntax, without the target and the source file. */
export function parseDepfile(text: string): string[] {
  const words = text.replaceAll("\\\n", " ").match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.slice(2).map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}
