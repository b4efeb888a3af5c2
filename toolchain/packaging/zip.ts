/** The archive for Windows. Like the others, its bytes depend on its entries alone. */
import { type Zippable, zipSync } from "fflate/browser";
import { foldCase } from "../system/files/paths.ts";
import { UsageError } from "../system/usage-error.ts";
import { archiveSeconds, byPath, type Entry } from "./archives.ts";

/** The years that the format can hold, as far as fflate writes them. */
const YEARS = { first: 1980, last: 2099 };
/** Of an archive from any other system, unzip reads the names in a DOS code page. Windows does not mind. */
const MADE_ON_UNIX = 3;
/** Characters with a meaning of their own, an ending that would be dropped, and the names of devices. */
const IMPOSSIBLE_NAME = /[<>:"\\|?*\p{Cc}]|[. ]$|^(?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:\.|$)/iu;

/** Puts the entries under `top`. */
export function zip(top: string, entries: readonly Entry[]): Buffer {
  const sorted = byPath(entries).map((entry) => ({ ...entry, path: `${top}/${entry.path}` }));
  checkNames(sorted.map(({ path }) => path));
  const files: Zippable = Object.fromEntries(
    sorted.map(({ path, content, isExecutable }) => [
      path,
      [content, { os: MADE_ON_UNIX, attrs: (isExecutable ? 0o100755 : 0o100644) * 2 ** 16 }],
    ]),
  );
  return Buffer.from(zipSync(files, { level: 9, mtime: localNoonOf(new Date(archiveSeconds() * 1000)) }));
}

/** A zip holds local time. Noon exists on each day in each zone, which an hour near a change of the clocks does not. */
function localNoonOf(date: Date): Date {
  const year = Math.min(Math.max(date.getUTCFullYear(), YEARS.first), YEARS.last);
  return new Date(year, date.getUTCMonth(), date.getUTCDate(), 12);
}

function checkNames(paths: readonly string[]): void {
  const hint = "Rename the data file, or the program.";
  const spellings = new Map<string, string>();
  for (const path of paths) {
    if (path.split("/").some((name) => IMPOSSIBLE_NAME.test(name)))
      throw new UsageError(`Windows allows no file to be named ${JSON.stringify(path)}.`, hint);
    const twin = spellings.get(foldCase(path));
    if (twin) throw new UsageError(`Windows takes ${twin} and ${path} for the same file.`, hint);
    spellings.set(foldCase(path), path);
  }
}
