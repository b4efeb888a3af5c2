/** Reads the make rules in which compilers and linkers list the files that they have read. */
import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { contentOf } from "../../system/files/read-file.ts";
import { absolutePath } from "./paths.ts";

/** On Windows a tool may write in the system's code page. Latin-1 is nearly that of Western Europe and the Americas. */
export function readDepfile(path: string): string {
  const bytes = contentOf(path) ?? Buffer.alloc(0);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/**
 * The prerequisites of a compiler's rule. Only plain spaces separate names: clang does not even escape a tab. A user's
 * -MT adds targets, and -MP adds rules.
 */
export function parseDepfile(text: string): string[] {
  const [firstRule = ""] = text.replace(/ \\\r?\n/g, " ").split(/\r?\n/);
  const words: string[] = firstRule.match(/(?:\\\\|\\[ \t]|[^ ])+/g) ?? [];
  const lastTarget = words.findIndex((word) => word.endsWith(":"));
  return words.slice(lastTarget + 1).map(unescapeName);
}

/** Backslashes are doubled only in front of a blank. Some versions of g++ escape the colon of a drive. */
function unescapeName(name: string): string {
  return name
    .replace(/^([a-z])\\:/i, "$1:")
    .replace(
      /(\\+)\1\\([ \t])|\\([ \t#])/g,
      (_, backslashes = "", blank = "", other = "") => backslashes + blank + other,
    )
    .replaceAll("$$", "$");
}

export function filesReadByCompiler(depfile: string, root: string): string[] {
  return parseDepfile(depfile).map((name) => restoreBackslashes(absolutePath(root, name)));
}

/** Only lld escapes names, but every linker repeats each on a line of its own. Temporary files are left out. */
export function filesReadByLinker(depfile: string, root: string): string[] {
  const names = new Set(depfile.split(/\r?\n/).flatMap((line) => (line.endsWith(":") ? line.slice(0, -1) : [])));
  return [...names].flatMap((name) => {
    const path = absolutePath(root, name);
    const found = existsSync(path) ? path : restoreBackslashes(absolutePath(root, unescapeName(name)));
    return existsSync(found) ? found : [];
  });
}

/** clang and lld write a slash for each backslash in a name. */
function restoreBackslashes(path: string): string {
  if (sep === "\\" || existsSync(path)) return path;
  const complete = (start: string, [next, ...rest]: readonly string[]): string | undefined => {
    const exists = existsSync(start || "/");
    if (next === undefined) return exists ? start : undefined;
    return (exists ? complete(`${start}/${next}`, rest) : undefined) ?? complete(`${start}\\${next}`, rest);
  };
  return complete("", path.split("/").slice(1)) ?? path;
}
