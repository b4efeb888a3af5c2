/** From loose files to a part, and from a part to a project that the usual build takes. */

import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.ts";
import { wholeFileSpan } from "../diagnostics/source.ts";
import { DEFAULT_SETTINGS } from "../project/config/settings.ts";
import { cppFilesOf, INCLUDES_HEADER } from "../project/inputs/cpp-files.ts";
import { libraryPathsFor } from "../project/inputs/gather-input.ts";
import { importedFiles } from "../project/inputs/imports.ts";
import {
  libraryCopiesAmong,
  listLibrary,
  readTemplates,
  renderingsOf,
  TEMPLATE_FOLDER,
} from "../project/inputs/library.ts";
import type { Project } from "../project/project.ts";
import { filesUnder, isDeclarations, isSource } from "../project/reading/layout.ts";
import { libraryTrees } from "../project/reading/library-index.ts";
import { Reader } from "../project/reading/reader.ts";
import { SourceCache } from "../project/reading/source-cache.ts";
import type { ProgramInput } from "../semantics/model/input.ts";
import { ENTRY } from "../semantics/model/known-names.ts";
import { distinctFiles, filesIn, isFile, pathFrom, withSlashes } from "../system/files/paths.ts";
import type { DriverCall } from "./arguments.ts";
import type { Part } from "./objects.ts";

/** Declarations and templates are looked for beside the units and in the -I folders. */
export function readPart(
  units: readonly string[],
  call: DriverCall,
): { part: Part; diagnostics: readonly Diagnostic[] } {
  const reader = new Reader(process.cwd(), new SourceCache());
  const paths = units.map((path) => resolve(path));
  const includeDirs = [...new Set([...paths.map(dirname), ...call.includeDirs])];
  const declarations = distinctFiles(includeDirs.flatMap(filesIn).filter(isDeclarations));
  const sources = { units: paths, declarations, unmatched: [], isExcluded: () => false };
  const imported = importedFiles(reader.trees(paths), {
    reader,
    sources,
    library: listLibrary(),
    onOffer: declarations,
  });
  const templates = includeDirs
    .flatMap((folder) => filesUnder(join(folder, TEMPLATE_FOLDER)))
    .filter((path) => path.endsWith(".njk"));
  const read = hasErrors(reader.problems.all) ? [] : [...paths, ...imported, ...templates];
  return { part: partOf(read, call.flags, includeDirs), diagnostics: reader.problems.all };
}

export function partOf(paths: readonly string[], flags: string[], includeDirs: string[]): Part {
  return { files: Object.fromEntries(paths.map((path) => [path, readFileSync(path, "base64")])), flags, includeDirs };
}

/** Without `isWhole` it needs no Main, and may call what other units define. Its build goes into `scratch`. */
export function projectOf({ files, flags, includeDirs }: Part, isWhole: boolean, scratch: string): Project {
  const root = process.cwd();
  const cache = new SourceCache(
    new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text, "base64")])),
  );
  const reader = new Reader(root, cache);
  const paths = Object.keys(files);
  const projectFiles = reader.trees(paths.filter(isSource));
  const templates = readTemplates(reader.within(scratch), []);
  for (const path of paths.filter((one) => one.endsWith(".njk"))) {
    const file = reader.text(path);
    if (file) templates.set(withSlashes(path).split(`/${TEMPLATE_FOLDER}/`).at(-1) ?? "", file);
  }
  const includesHeaders = includeDirs
    .map((folder) => join(folder, INCLUDES_HEADER))
    .filter(isFile)
    .slice(0, 1);
  const sources = paths.filter((path) => !isSource(path) && !path.endsWith(".njk"));
  const cpp = { includesHeaders, sources, includeDirs, libraries: [] };
  const library = listLibrary();
  const input: ProgramInput = {
    projectFiles,
    templates,
    renderings: renderingsOf(templates),
    listedInstances: [],
    safety: "default",
    leftOutFiles: () => [],
    libraryFiles: libraryTrees(libraryPathsFor(projectFiles, library).kept, reader),
    libraryCopies: libraryCopiesAmong(projectFiles, templates, library),
    foreignCpp: cppFilesOf(cpp).flatMap((path) => reader.text(path)?.text ?? []),
    entryClass: isWhole ? ENTRY.className : undefined,
    projectSpan: wholeFileSpan(pathFrom(root, paths[0] ?? root)),
  };
  const diagnostics = reader.problems.all;
  return {
    root,
    outputRoot: scratch,
    name: "program",
    diagnostics,
    tests: [],
    dependencyRoots: [],
    filesRead: paths,
    // What -O asks for is a release build, whose level is its own.
    settings: { ...DEFAULT_SETTINGS, flags: flags.filter((flag) => !flag.startsWith("-O")) },
    input: hasErrors(diagnostics) ? undefined : input,
    cpp,
  };
}
