import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import picomatch from "picomatch";
import { distinctFiles, filesIn, isFolder, isWithin, pathFrom } from "../../system/files/paths.ts";
import { filesUnder, isDeclarations, isSource, isUnit } from "../reading/layout.ts";
import type { Settings } from "./settings.ts";

export const SOURCE_FOLDER = "src";

/** The project's files, as absolute paths in a stable order. */
export interface Sources {
  readonly units: readonly string[];
  /** The .ad files on offer; imports decide which of them are part of the program. */
  readonly declarations: readonly string[];
  /** The positions of the entries in `sources` that match no file. */
  readonly unmatched: readonly number[];
  isExcluded(path: string): boolean;
}

/** The files in `expanded` count whether or not `sources` names them. */
export function findSources(root: string, { sources, exclude }: Settings, expanded: readonly string[] = []): Sources {
  const exclusions = exclude.map((entry) => matcher(root, entry));
  const isExcluded = (path: string): boolean => exclusions.some((matches) => matches(path));
  const kept = (paths: readonly string[]): string[] => distinctFiles(paths.filter((path) => !isExcluded(path)));
  const withAdded = (paths: string[], added: string[]): string[] =>
    added.length > 0 ? kept([...paths, ...added]) : paths;
  const matches = sources?.map((entry) => [
    ...filesMatching(root, entry).filter(isSource),
    ...expanded.filter(matcher(root, entry)),
  ]);
  const files = kept(matches?.flat() ?? defaultSources(root));
  const units = files.filter(isUnit);
  let declarations = files.filter(isDeclarations);
  // A list that speaks only of units means the declarations that go with them.
  if (sources && !sources.some(isDeclarations)) {
    const beside = [...new Set(units.map(dirname))].flatMap(filesIn);
    declarations = kept([...declarations, ...beside.filter(isDeclarations)]);
    if (declarations.length === 0) declarations = kept(defaultSources(root).filter(isDeclarations));
  }
  const unmatched = matches?.flatMap((paths, index) => (paths.length === 0 ? [index] : [])) ?? [];
  return {
    units: withAdded(units, expanded.filter(isUnit)),
    declarations: withAdded(declarations, expanded.filter(isDeclarations)),
    unmatched,
    isExcluded,
  };
}

export function defaultSources(root: string): string[] {
  return [...filesIn(root), ...filesUnder(join(root, SOURCE_FOLDER))].filter(isSource);
}

export function foldersOutsideRoot(root: string, { sources = [] }: Settings): string[] {
  const bases = sources.map((entry) => parseEntry(root, entry).base);
  return [...new Set(bases.filter((base) => !isWithin(root, base)))];
}

/** Splits a glob from the plain path before it. A path that exists is never a glob, whatever its characters. */
function parseEntry(root: string, entry: string): { base: string; glob: string } {
  const path = posix.normalize(entry.replaceAll("\\", "/"));
  if (existsSync(resolve(root, path))) return { base: resolve(root, path), glob: "" };
  const { base, glob } = picomatch.scan(path);
  return { base: resolve(root, base), glob };
}

/** A folder stands for all that is below it, and so does a glob for folders. */
function matcher(root: string, entry: string): (path: string) => boolean {
  const { base, glob } = parseEntry(root, entry);
  const matches = glob ? picomatch(glob.endsWith("*") ? glob : [glob, posix.join(glob, "**")]) : () => true;
  return (path) => isWithin(base, path) && matches(pathFrom(base, path));
}

function filesMatching(root: string, entry: string): string[] {
  const { base } = parseEntry(root, entry);
  if (!isFolder(base)) return existsSync(base) ? [base] : [];
  return filesUnder(base, root).filter(matcher(root, entry));
}
