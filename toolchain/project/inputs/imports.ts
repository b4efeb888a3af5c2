import { basename, dirname, join, posix, resolve } from "node:path";
import type { SourceFile } from "../../diagnostics/source.ts";
import { adviseName, nearest } from "../../diagnostics/suggest.ts";
import type { ImportEntry, ParsedFile } from "../../syntax/tree.ts";
import { distinctFiles, findIgnoringCase, isWithin, pathFrom, withSlashes } from "../../system/files/paths.ts";
import type { Sources } from "../config/sources.ts";
import { GENERATED_FOLDER, isDeclarations } from "../reading/layout.ts";
import type { Reader } from "../reading/reader.ts";
import { importableNames, type LibraryFile } from "./library.ts";

const ORDER_FILE = "compileorder";

export interface ImportContext {
  readonly reader: Reader;
  readonly sources: Sources;
  /** The .ad files that an import may name, wherever they lie. */
  readonly onOffer: readonly string[];
  readonly library: readonly LibraryFile[];
}

interface Found {
  /** Undefined for a file of the library, which is in every program anyway. */
  readonly path: string | undefined;
  /** How the import should have been written. */
  readonly spelling: string;
}

/** The paths of the .ad files that the units bring into the program. */
export function importedFiles(units: readonly ParsedFile[], context: ImportContext): string[] {
  const { reader, sources } = context;
  const resolver = new ImportResolver(context);
  const paths = units.flatMap(({ file, imports }) =>
    resolver.resolve(imports ?? [], dirname(resolve(reader.root, file.path))),
  );
  if (units.some(({ imports }) => !imports)) {
    const orderPath = findIgnoringCase(reader.root, ORDER_FILE);
    const order = orderPath && reader.text(orderPath);
    paths.push(...(order ? resolver.resolve(parseOrder(order), reader.root) : sources.declarations));
  }
  return distinctFiles([...new Set(paths)]);
}

/** Names are separated by commas or line ends, or by spaces after a name's ".ad". */
function parseOrder(file: SourceFile): ImportEntry[] {
  return [...file.text.matchAll(/[^\s,;"][^,;"\r\n]*?(?:\.ad(?=\s)|(?=\s*(?:[,;"\r\n]|$)))/gi)].map((match) => ({
    path: match[0],
    span: { file, start: match.index, end: match.index + match[0].length },
  }));
}

class ImportResolver {
  /** Units repeat one another's lists, so each name is looked up once for a folder. */
  private readonly known = new Map<string, Found | undefined>();

  constructor(private readonly context: ImportContext) {}

  resolve(entries: readonly ImportEntry[], folder: string): string[] {
    const { problems } = this.context.reader;
    return entries.flatMap((entry) => {
      const path = posix.normalize(entry.path.replace(/\\+/g, "/"));
      const key = `${folder}\0${path}`;
      if (!this.known.has(key)) this.known.set(key, isDeclarations(path) ? this.find(path, folder) : undefined);
      const found = this.known.get(key);
      if (!found) this.reportMissing(entry, path);
      else if (found.spelling !== path || entry.path.includes("\\")) {
        problems.report("import-spelling", entry.span, `"${entry.path}" is taken to mean "${found.spelling}".`);
      }
      return found?.path ?? [];
    });
  }

  /** Looks beside the importing file, in the root, among the sources and in the library. */
  private find(path: string, folder: string): Found | undefined {
    const { reader, sources, onOffer, library } = this.context;
    const onDisk = [folder, reader.root].flatMap((base) => {
      const found = findIgnoringCase(base, path);
      if (!found || sources.isExcluded(found) || isWithin(join(reader.root, GENERATED_FOLDER), found)) return [];
      return { path: found, spelling: found === resolve(base, path) ? path : pathFrom(base, found) };
    });
    const elsewhere = onOffer
      .filter((source) => withSlashes(source).toLowerCase().endsWith(`/${path.toLowerCase()}`))
      .map((source) => ({ path: source, spelling: withSlashes(source).slice(-path.length) }));
    const own = [...onDisk, ...elsewhere];
    const bundled = importableNames(library).find((name) => name.toLowerCase() === posix.basename(path).toLowerCase());
    const fromLibrary = bundled ? { path: undefined, spelling: posix.join(posix.dirname(path), bundled) } : undefined;
    return own.find(({ spelling }) => spelling === path) ?? own[0] ?? fromLibrary;
  }

  private reportMissing(entry: ImportEntry, path: string): void {
    const { reader, onOffer, library } = this.context;
    if (!isDeclarations(path)) {
      const hint = "An Import names declaration files, with their ending .ad.";
      reader.problems.report("missing-import", entry.span, `"${entry.path}" is not a .ad file.`, { hint });
      return;
    }
    const offered = library.filter(({ section }) => section !== "internal");
    const names = [...onOffer.map((source) => basename(source)), ...importableNames(offered)];
    const near = nearest(posix.basename(path), names.filter(isDeclarations));
    const advice = near === undefined ? undefined : adviseName(entry.span, entry.path, near);
    reader.problems.report("missing-import", entry.span, `There is no file "${entry.path}".`, advice);
  }
}
