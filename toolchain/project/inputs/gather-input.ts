import { basename, join, posix } from "node:path";
import { wholeFileSpan } from "../../diagnostics/source.ts";
import type { LeftOutFile, ProgramInput } from "../../semantics/model/input.ts";
import { ENTRY, TEST_ENTRY } from "../../semantics/model/known-names.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import type { Configuration } from "../config/configuration.ts";
import { listedInstances } from "../config/listed-instances.ts";
import { findSources } from "../config/sources.ts";
import type { OldScripts } from "../legacy/scripts.ts";
import type { ProjectCpp } from "../project.ts";
import { filesUnder, isDeclarations, isSource, isUnit, TEST_FOLDER } from "../reading/layout.ts";
import { libraryTrees } from "../reading/library-index.ts";
import type { Reader } from "../reading/reader.ts";
import { cppFilesOf } from "./cpp-files.ts";
import { type Dependency, withoutMain } from "./dependencies.ts";
import { findTests, type TestMethod } from "./find-tests.ts";
import { importedFiles } from "./imports.ts";
import { type LibraryFile, libraryCopiesAmong, listLibrary, readTemplates, renderingsOf } from "./library.ts";
import { testEntryFiles } from "./test-entry.ts";

/** "tests" adds tests/ and starts at the tests. "editor" adds tests/ too, and needs no Main. */
export type Purpose = "program" | "tests" | "editor";

interface Context {
  readonly reader: Reader;
  readonly configuration: Configuration;
  readonly scripts: OldScripts | undefined;
  readonly cpp: ProjectCpp;
  readonly dependencies: readonly Dependency[];
  readonly purpose: Purpose;
}

/** Chooses and reads the files that the checker gets. */
export async function gatherInput(context: Context): Promise<{ input: ProgramInput; tests: TestMethod[] }> {
  const { reader, configuration, scripts, cpp, dependencies, purpose } = context;
  const { settings, spanOf } = configuration;
  const templates = readTemplates(
    reader,
    dependencies.map((one) => one.reader.root),
  );
  if (scripts?.recipes.length || Object.keys(settings.expand).length > 0) {
    const { filesOfRecipes, filesOfSetting } = await import("./expanded-files.ts");
    reader.expanded = scripts
      ? filesOfRecipes(scripts.recipes, reader)
      : filesOfSetting(configuration, templates, reader);
  }
  const own = findSources(reader.root, settings, [...reader.expanded.keys()]);
  const testPaths =
    purpose === "program"
      ? []
      : filesUnder(join(reader.root, TEST_FOLDER)).filter((path) => isSource(path) && !own.isExcluded(path));
  const unitPaths = [...new Set([...(scripts?.units ?? own.units), ...testPaths.filter(isUnit)])];
  if (unitPaths.length === 0 && purpose === "program") reportNoUnits(context);
  else {
    for (const index of own.unmatched)
      reader.problems.report("unmatched-source", spanOf(["sources", index]), "No .ad or .ai file matches this entry.");
  }

  const library = listLibrary();
  const borrowed = dependencies.flatMap(({ sources }) => reader.trees([...sources.declarations, ...sources.units]));
  const testDeclarations = testPaths.filter(isDeclarations);
  const declarations = [
    ...own.declarations,
    ...testDeclarations,
    ...dependencies.flatMap((one) => one.sources.declarations),
  ];
  const units = reader.trees(unitPaths);
  const named = importedFiles(units, { reader, sources: own, library, onOffer: declarations });
  const imported = [...new Set([...named, ...testDeclarations, ...(unitPaths.length === 0 ? own.declarations : [])])];
  // A file that both the project and its dependency bring in counts once, as the dependency's.
  const files = [...new Set([...reader.trees(imported), ...units, ...borrowed])];
  const guests = new Set([
    ...borrowed,
    ...reader.trees(testPaths.filter((path) => !own.units.includes(path) && !own.declarations.includes(path))),
  ]);
  const tests = findTests(reader.trees(testDeclarations), files, reader.problems);
  const libraryPaths = libraryPathsFor(files, library);
  const wholeFiles = new Set(Object.values(settings.expand).map((path) => posix.normalize(path)));

  let leftOut: LeftOutFile[] | undefined;
  const readLeftOut = (): LeftOutFile[] => {
    const isImported = new Set(imported);
    const unimported = reader.optionalTrees(own.declarations.filter((path) => !isImported.has(path)));
    const replaced = reader.optionalTrees(libraryPaths.replaced.filter(isDeclarations), "library");
    return [
      ...unimported.map((parsed) => ({ parsed, why: "not-imported" as const })),
      ...replaced.map((parsed) => ({ parsed, why: "replaced" as const })),
    ];
  };
  const input: ProgramInput = {
    projectFiles: [
      ...files.map((parsed) => (guests.has(parsed) ? withoutMain(parsed) : parsed)),
      ...(purpose === "tests" ? testEntryFiles(tests) : []),
    ],
    libraryFiles: libraryTrees(libraryPaths.kept, reader),
    libraryCopies: libraryCopiesAmong(files, templates, library),
    templates: new Map([...templates].filter(([, { path }]) => !wholeFiles.has(path))),
    renderings: renderingsOf(templates),
    listedInstances: [configuration, ...dependencies.map((one) => one.configuration)].flatMap(listedInstances),
    foreignCpp: cppFilesOf(cpp).flatMap((path) => reader.text(path)?.text ?? []),
    safety: settings.safety,
    entryClass:
      purpose === "tests"
        ? TEST_ENTRY
        : purpose === "program" || files.some(declaresMain)
          ? ENTRY.className
          : undefined,
    projectSpan: wholeFileSpan(units[0]?.file.path ?? "."),
    leftOutFiles: () => (leftOut ??= readLeftOut()),
  };
  return { input, tests };
}

/** A file of the program replaces the library's of the same name, if the first release had that. */
export function libraryPathsFor(
  files: readonly ParsedFile[],
  library: readonly LibraryFile[],
): { kept: string[]; replaced: string[] } {
  const names = new Set(files.map(({ file }) => basename(file.path)));
  const paths = (isReplaced: boolean): string[] =>
    library
      .filter(({ name, isReplaceable }) => (isReplaceable && names.has(name)) === isReplaced)
      .map(({ path }) => path);
  return { kept: paths(false), replaced: paths(true) };
}

function declaresMain({ declarations }: ParsedFile): boolean {
  return declarations.some((node) => node.kind === "class" && node.name.text === ENTRY.className);
}

function reportNoUnits({ reader, configuration: { settings, spanOf }, scripts }: Context): void {
  let hint: string | undefined;
  if (scripts) hint = "The 'compile' lines of the shell scripts choose the units, and none of those files exists.";
  else if (settings.sources) hint = "Paths in 'sources' start at the configuration's folder.";
  reader.problems.report("no-sources", spanOf(["sources"]), "The project has no .ai file.", { hint });
}
