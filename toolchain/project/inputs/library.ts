import { basename, dirname, extname, join } from "node:path";
import type { LibraryPlace, SourceFile } from "../../diagnostics/source.ts";
import type { Renderings, StoredRendering } from "../../generics/stored-rendering.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import { digestOf } from "../../system/digest.ts";
import { pathFrom } from "../../system/files/paths.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { Memos } from "../../system/memos.ts";
import { filesUnder, isSource, isUnit } from "../reading/layout.ts";
import { placeInLibrary } from "../reading/library-layout.ts";
import type { Reader } from "../reading/reader.ts";

export const TEMPLATE_FOLDER = "templates";

export interface LibraryFile extends LibraryPlace {
  readonly path: string;
}

export function listLibrary(): LibraryFile[] {
  const paths = [INSTALLATION.declarations, INSTALLATION.implementations].flatMap((folder) => filesUnder(folder));
  return paths.filter(isSource).map((path) => ({ path, ...placeInLibrary(path) }));
}

/** A file that came out of a larger one answers to both names: PrintfClass.ad and System.ad. */
export function importableNames(library: readonly LibraryFile[]): string[] {
  return library.flatMap(({ name, path }) => (isUnit(path) ? [] : [name, basename(path)]));
}

/** The paths of the project's files and templates that, by their names, are copies of bundled ones. */
export function libraryCopiesAmong(
  files: readonly ParsedFile[],
  templates: ReadonlyMap<string, SourceFile>,
  library: readonly LibraryFile[],
): Set<string> {
  const templateNames = new Set(filesUnder(INSTALLATION.templates).map((path) => placeInLibrary(path).name));
  const ownTemplates = [...templateNames]
    .flatMap((name) => templates.get(name) ?? [])
    .filter(({ library }) => !library);

  const stemOf = (path: string): string => basename(path, extname(path));
  const stems = new Set(importableNames(library).map(stemOf));
  const isInstance = (path: string): boolean => templateNames.has(`${basename(path).split("_")[0]}.ad.njk`);
  const paths = files.map(({ file }) => file.path);
  const copies = paths.filter((path) => stems.has(stemOf(path)) || isInstance(path));
  // The bodies for a copy of HttpServer.ad may lie in a folder HttpServer/, as the library's do.
  const copiedStems = new Set(copies.map(stemOf));
  const bodies = paths.filter((path) => isUnit(path) && copiedStems.has(basename(dirname(path))));
  return new Set([...copies, ...bodies, ...ownTemplates.map(({ path }) => path)]);
}

/** By path inside their folder. The project's replace those of its dependencies, and these the bundled ones. */
export function readTemplates(reader: Reader, dependencyRoots: readonly string[]): Map<string, SourceFile> {
  const templates = new Map<string, SourceFile>();
  const folders = [
    [INSTALLATION.templates, "library"],
    ...[...dependencyRoots, reader.root].map((root) => [join(root, TEMPLATE_FOLDER), "project"] as const),
  ] as const;
  for (const [folder, owner] of folders) {
    for (const path of filesUnder(folder).filter((name) => name.endsWith(".njk"))) {
      const file = reader.text(path, owner);
      if (file) templates.set(file.library?.name ?? pathFrom(folder, path), file);
    }
  }
  return templates;
}

/** Any template may include any other, so a rendering depends on them all. */
export function renderingsOf(templates: ReadonlyMap<string, SourceFile>): Renderings {
  const texts = [...templates].map(([name, { owner, text }]) => `${name}\0${owner}\0${text}\0`);
  return new Memos<StoredRendering>(digestOf(texts.join("")));
}
