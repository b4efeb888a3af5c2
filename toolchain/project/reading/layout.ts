/** Which files and folders of a project count. */
import { join } from "node:path";
import { isFolder, realPathOf, visibleEntriesIn } from "../../system/files/paths.ts";

export const TEST_FOLDER = "tests";
/** The two folders that the toolchain writes, relative to the root. */
export const BUILD_FOLDER = "build";
export const GENERATED_FOLDER = "generated";
/** Where the original compiler wrote its C++, and where its projects keep their Makefiles. */
export const OLD_OUTPUT_FOLDER = "output";

const OUTPUT_FOLDERS = [BUILD_FOLDER, GENERATED_FOLDER, OLD_OUTPUT_FOLDER];

export const isUnit = (path: string): boolean => /\.ai$/i.test(path);
export const isDeclarations = (path: string): boolean => /\.ad$/i.test(path);
export const isSource = (path: string): boolean => isUnit(path) || isDeclarations(path);

export function isSkippedFolder(name: string, isInRoot: boolean): boolean {
  return name.startsWith(".") || name === "node_modules" || (isInRoot && OUTPUT_FOLDERS.includes(name));
}

/** Follows links, but enters no folder twice. */
export function filesUnder(folder: string, root = "", entered = new Set<string>()): string[] {
  if (!isFolder(folder)) return [];
  const real = realPathOf(folder);
  if (entered.has(real)) return [];
  entered.add(real);
  return visibleEntriesIn(folder).flatMap((entry) => {
    if (!entry.isFolder) return entry.path;
    return isSkippedFolder(entry.name, folder === root) ? [] : filesUnder(entry.path, root, entered);
  });
}

/** Holds all that the toolchain writes into build/, but for programs and packages. */
export function workRoot(root: string): string {
  return join(root, BUILD_FOLDER, "sappeur");
}
