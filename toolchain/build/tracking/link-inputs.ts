import { basename, dirname, join } from "node:path";
import { isFile, isFolder } from "../../system/files/paths.ts";
import type { Target } from "../tools/targets.ts";
import { expandArguments, possibleFiles, valuesOf } from "./arguments.ts";
import type { DryRun } from "./dry-run.ts";
import { absolutePath, nearestToExisting } from "./paths.ts";
import { thinArchiveMembers } from "./thin-archive.ts";

/** The files that -lNAME may mean. */
const LIBRARY_FILES: Readonly<Record<Target["system"], readonly string[]>> = {
  linux: ["lib*.so", "lib*.a"],
  other: ["lib*.so", "lib*.a"],
  darwin: ["lib*.tbd", "lib*.dylib", "lib*.a"],
  windows: ["lib*.dll.a", "*.dll.a", "lib*.a", "*.lib", "lib*.dll", "*.dll"],
};

/**
 * The files that a link has read, and each place where one of their names, or a library's, could be found.
 * `words` are the arguments that the dry run has not seen.
 */
export function linkInputs(
  read: readonly string[],
  words: readonly string[],
  plan: DryRun,
  root: string,
  { system }: Target,
): string[] {
  const expanded = expandArguments([...plan.words, ...words], root);
  const fromRoot = (path: string): string => absolutePath(root, path);
  const given = (...options: string[]): string[] => options.flatMap((option) => valuesOf(option, expanded.words));
  const searched = new Set([...given("-L", "--library-path"), ...plan.searchPath].map(fromRoot));

  const readLibraries = read.flatMap((path) => /^lib(.*?)\.(?:a|so|dll\.a|dylib|tbd)$/.exec(basename(path))?.[1] ?? []);
  const libraryNames = [...given("-l", "--library"), ...readLibraries].flatMap((name) =>
    name.startsWith(":") ? name.slice(1) : LIBRARY_FILES[system].map((pattern) => pattern.replace("*", () => name)),
  );
  const foundBySearch = read.filter((path) => searched.has(dirname(path))).map((path) => basename(path));
  const names = [...new Set([...libraryNames, ...foundBySearch])];
  const places = [...searched].flatMap((folder) =>
    isFolder(folder) ? names.map((name) => join(folder, name)) : nearestToExisting(folder),
  );

  // Not every linker lists scripts, and an old one lists nothing.
  const named = [...possibleFiles(expanded.words), ...given("-T"), ...expanded.responseFiles].map(fromRoot);
  // A library that is named by its path counts even while it is missing.
  const libraryPaths = words.filter((word) => !word.startsWith("-")).map(fromRoot);
  return [
    ...new Set([...read, ...libraryPaths, ...read.flatMap(thinArchiveMembers), ...named.filter(isFile), ...places]),
  ];
}
