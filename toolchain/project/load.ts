import { basename, posix } from "node:path";
import { hasErrors } from "../diagnostics/diagnostic.ts";
import type { LeftOutFile, ProgramInput } from "../semantics/input.ts";
import { wholeFileSpan } from "../syntax/source.ts";
import { type Configuration, loadConfiguration, NO_CONFIGURATION } from "./configuration.ts";
import { findProjectCpp, NO_CPP } from "./cpp-files.ts";
import { importedFiles } from "./imports.ts";
import { listLibrary, readTemplates } from "./library.ts";
import { listedInstances } from "./listed-instances.ts";
import { isDeclarations } from "./listing.ts";
import { type OldScripts, readOldScripts } from "./old-scripts.ts";
import type { Project, ProjectCpp } from "./project.ts";
import { Reader } from "./reader.ts";
import { SourceCache } from "./source-cache.ts";
import { findSources } from "./sources.ts";

/** Reads the project whose root is the absolute path `root`. What is wrong with it is in the result, never thrown. */
export async function loadProject(root: string, cache = new SourceCache()): Promise<Project> {
  cache.startLoad();
  const reader = new Reader(root, cache);
  const configuration = await loadConfiguration(reader);
  const scripts = configuration?.exists === false ? readOldScripts(reader) : undefined;
  const cpp = configuration ? findProjectCpp(reader, configuration, scripts !== undefined) : NO_CPP;
  const input = configuration && (await gatherInput(reader, configuration, scripts, cpp));
  const { settings } = configuration ?? NO_CONFIGURATION;
  const diagnostics = reader.problems.all;
  const name = settings.name ?? (basename(root) || "program");
  // Checking a program that lacks a file would bury the one real error under its consequences.
  return {
    root,
    name,
    settings,
    input: hasErrors(diagnostics) ? undefined : input,
    cpp,
    diagnostics,
    filesRead: cache.pathsRead(),
  };
}

async function gatherInput(
  reader: Reader,
  configuration: Configuration,
  scripts: OldScripts | undefined,
  cpp: ProjectCpp,
): Promise<ProgramInput> {
  const { settings, spanOf } = configuration;
  const templates = readTemplates(reader);
  if (scripts?.recipes.length || Object.keys(settings.expand).length > 0) {
    const { filesOfRecipes, filesOfSetting } = await import("./made-files.ts");
    reader.made = scripts ? filesOfRecipes(scripts.recipes, reader) : filesOfSetting(configuration, templates, reader);
  }
  const wholeFiles = new Set(Object.values(settings.expand).map((path) => posix.normalize(path)));
  const sources = findSources(reader.root, settings, [...reader.made.keys()]);
  const unitPaths = scripts?.units ?? sources.units;
  if (unitPaths.length === 0) reportNoUnits(reader, configuration, scripts);
  else {
    for (const index of sources.unmatched) {
      reader.problems.report("unmatched-source", spanOf(["sources", index]), "No .ad or .ai file matches this entry.");
    }
  }
  const library = listLibrary();
  const units = reader.trees(unitPaths);
  const imported = importedFiles(units, { reader, sources, library });
  const ownNames = new Set([...imported, ...unitPaths].map((path) => basename(path)));
  const libraryPaths = (replaced: boolean): string[] =>
    library.filter(({ name }) => ownNames.has(name) === replaced).map(({ path }) => path);

  let leftOut: LeftOutFile[] | undefined;
  const readLeftOut = (): LeftOutFile[] => {
    const unimported = reader.optionalTrees(sources.declarations.filter((path) => !imported.includes(path)));
    const replaced = reader.optionalTrees(libraryPaths(true).filter(isDeclarations), "library");
    return [
      ...unimported.map((parsed) => ({ parsed, why: "not-imported" as const })),
      ...replaced.map((parsed) => ({ parsed, why: "replaced" as const })),
    ];
  };
  return {
    projectFiles: [...reader.trees(imported), ...units],
    libraryFiles: reader.trees(libraryPaths(false), "library"),
    templates: new Map([...templates].filter(([, { path }]) => !wholeFiles.has(path))),
    listedInstances: listedInstances(configuration),
    foreignCpp: [cpp.includesHeader ?? [], cpp.sources].flat().flatMap((path) => reader.text(path)?.text ?? []),
    safety: settings.safety,
    projectSpan: wholeFileSpan(units[0]?.file.path ?? "."),
    leftOutFiles: () => (leftOut ??= readLeftOut()),
  };
}

function reportNoUnits(reader: Reader, { settings, spanOf }: Configuration, scripts: OldScripts | undefined): void {
  let hint: string | undefined;
  if (scripts) hint = "The 'compile' lines of the shell scripts choose the units, and none of those files exists.";
  else if (settings.sources) hint = "Paths in 'sources' start at the configuration's folder.";
  reader.problems.report("no-sources", spanOf(["sources"]), "The project has no .ai file.", { hint });
}
