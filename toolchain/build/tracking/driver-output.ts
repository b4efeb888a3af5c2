/** Reads what g++ and clang++ print about themselves, in the C locale. */
import { delimiter, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { isFile } from "../../system/files/paths.ts";
import { wordsOf } from "./arguments.ts";

/** g++ makes up new ones for each run. */
const TEMPORARY_NAME = /[^\s"'=@]*[\\/]cc\w{6}(?=\.\w|["'\s])/g;

function capturesOf(pattern: RegExp, text: string): string[] {
  return [...text.matchAll(pattern)].map(([, captured = ""]) => captured);
}

/** From the output of -###. */
export function commandsIn(plan: string): string[][] {
  const lines = capturesOf(/^ ([^(].*?)(?: \|)?$/gm, plan);
  return lines.map((line) => wordsOf(`${line} `.replace(TEMPORARY_NAME, "TEMPORARY")));
}

/** From the output of -###. After a response file, g++ hides some of these from the commands. */
export function driverOptionsIn(plan: string): string[] {
  return wordsOf(capturesOf(/^COLLECT_GCC_OPTIONS=(.*)/gm, plan)[0] ?? "");
}

/** From the output of -###. */
export function specsIn(plan: string): string[] {
  return capturesOf(/^(?:Reading specs from|Configuration file:) (.*)/gm, plan);
}

/** From the output of -print-search-dirs, which has the folders that do not exist too. */
export function driverFoldersIn(searchDirs: string, kind: "programs" | "libraries"): string[] {
  return capturesOf(new RegExp(`^${kind}: =?(.*)`, "gm"), searchDirs).flatMap((list) => list.split(delimiter));
}

/** From the output of -E -v. It does not say where a missing folder would stand, so that one is first and last. */
export function includeFoldersIn(listing: string): string[] {
  const missing = capturesOf(/^ignoring nonexistent directory "(.*)"$/gm, listing);
  const [list = ""] = capturesOf(/search starts here:\r?\n(.*)^End of search list/gms, listing);
  return [...missing, ...capturesOf(/^ (.*?)(?: \(framework directory\))?$/gm, list), ...missing];
}

/** From the messages of a failed compilation, which leaves no depfile. */
export function filesBlamedIn(messages: string, root: string): string[] {
  const names = capturesOf(/^(?:In file included from | +from )?(.+?):\d+[:,]/gm, stripVTControlCharacters(messages));
  return [...new Set(names)].map((name) => resolve(root, name)).filter(isFile);
}

/** From the output of GNU ld's --verbose. Other linkers have no folders of their own. */
export function linkerFoldersIn(listing: string): string[] {
  return capturesOf(/SEARCH_DIR\("=?(.*?)"\)/g, listing);
}
