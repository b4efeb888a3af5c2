/**
 * A depfile lists the headers that were found. A compilation depends as much on the places where none was: the folders
 * that come earlier on the search path, the folder of a file with a quoted #include, and all that __has_include tried.
 */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { isFile } from "../../system/files/paths.ts";
import { contentOf } from "../../system/files/read-file.ts";
import { hasChangedSince } from "../../system/files/stamps.ts";
import { type FileState, stateOf, unknownState } from "./file-state.ts";
import { absolutePath, liesUnder, nearestToExisting } from "./paths.ts";
import { assemblerNamesIn, headerNamesIn, type SourceNames } from "./source-names.ts";

export interface Compilation {
  /** The source file's text, and the flags. */
  readonly texts: readonly string[];
  readonly headers: readonly string[];
  /** A folder whose place is not certain stands at each place that it may have. */
  readonly searchPath: readonly string[];
  /** Where the compiler ran. */
  readonly workingFolder: string;
  readonly startedAt: number;
  /** Whether the key has the file's content already. */
  isCovered(path: string): boolean;
}

export function headerStates(compilation: Compilation): FileState[] {
  const { texts, headers, searchPath, workingFolder, startedAt, isCovered } = compilation;
  // The headers come first, so that each has the position of its names.
  const allTexts = [...headers.map((path) => contentOf(path)?.toString() ?? ""), ...texts];
  const names = headerNamesIn(allTexts);
  const everywhere = (name: string): string[] => searchPath.map((folder) => absolutePath(folder, name));
  const besideHeaders = (kind: keyof SourceNames): string[] =>
    headers.flatMap((path, at) => names[at]?.[kind].map((name) => absolutePath(dirname(path), name)) ?? []);
  const tried = [...[...new Set(names.flatMap((own) => own.tried))].flatMap(everywhere), ...besideHeaders("tried")];
  const embedded = assemblerNamesIn(allTexts).flatMap((name) => [
    absolutePath(workingFolder, name),
    ...everywhere(name),
  ]);
  const found = new Set(headers);
  const candidates = [
    ...headers.flatMap((path) => earlierPlaces(path, searchPath)),
    ...tried,
    // A name such as ../a.h can't be told from the path that it has led to.
    ...names.flatMap(({ included }) => included.filter((name) => name.includes("../"))).flatMap(everywhere),
    ...besideHeaders("included").filter((path) => !found.has(path)),
  ];
  const missed = [...new Set(candidates)].filter((path) => !existsSync(path)).map(nearestToExisting);
  const present = new Set([...headers, ...[...tried, ...embedded].filter(isFile)]);
  // One that has appeared since the start may have come too late for the compiler.
  for (const path of new Set(candidates)) if (hasChangedSince(path, startedAt)) present.add(path);
  const stateSeen = (path: string): FileState => {
    const state = stateOf(path);
    return state.stamp === undefined || hasChangedSince(path, startedAt) ? unknownState(path) : state;
  };
  return [
    ...[...present].filter((path) => !isCovered(path)).map(stateSeen),
    ...[...new Set(missed)].map((path) => ({ path })),
  ];
}

/** Which folder a header was found in is unknown, so each one that it lies under counts. */
function earlierPlaces(header: string, searchPath: readonly string[]): string[] {
  return searchPath.flatMap((folder, at) => {
    if (!liesUnder(folder, header)) return [];
    return searchPath.slice(0, at).map((earlier) => earlier + header.slice(folder.length));
  });
}
