import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { filesIn, isFolder, isWithin, pathFrom } from "../system/files/paths.ts";
import { HOST } from "../system/platform/host.ts";
import { UsageError } from "../system/usage-error.ts";
import { configurationFilesIn } from "./config/files.ts";
import { defaultSources, findSources, SOURCE_FOLDER } from "./config/sources.ts";
import { isSkippedFolder, isUnit, TEST_FOLDER } from "./reading/layout.ts";

const NEW_PROJECT_HINT = "Name a folder with .ad and .ai files, or start a project with 'sappeur new NAME'.";

const isConfigured = (folder: string): boolean => configurationFilesIn(folder).length > 0;
const holdsUnits = (folder: string): boolean => filesIn(folder).some(isUnit);

/** The absolute root of the project `folder`, or without it, of the project around the working directory. */
export async function findProjectRoot(folder?: string, hintIfMissing = NEW_PROJECT_HINT): Promise<string> {
  const root = folder === undefined ? await projectAround(process.cwd()) : namedProject(folder, hintIfMissing);
  // In the spelling that the compiler's paths are given too.
  return HOST.files.resolve(root, ".");
}

function namedProject(folder: string, hintIfMissing: string): string {
  const root = resolve(folder);
  if (!existsSync(root)) throw new UsageError(`There is no folder '${folder}'.`, hintIfMissing);
  if (!isFolder(root)) throw new UsageError(`'${folder}' is a file.`, "Name the project's folder instead.");
  if (isConfigured(root) || defaultSources(root).length > 0) return root;
  throw new UsageError(`'${folder}' holds no Sappeur project.`, NEW_PROJECT_HINT);
}

export async function projectAround(start: string): Promise<string> {
  const folders = foldersUpFrom(start);
  const configured = folders.find(isConfigured);
  const plain = plainProjectAround(folders);
  if (configured && (!plain || isWithin(plain, configured) || (await owns(configured, plain)))) return configured;
  if (plain) return plain;
  throw new UsageError(`There is no Sappeur project in ${start} or above it.`, NEW_PROJECT_HINT);
}

/** The nearest project that needs no configuration to be one. */
function plainProjectAround(folders: readonly string[]): string | undefined {
  // Many people keep all their projects in ~/src, so a src/ counts only with a unit right in it or beside it.
  const isRoot = (folder: string): boolean => holdsUnits(folder) || holdsUnits(join(folder, SOURCE_FOLDER));
  const isOutput = (folder: string): boolean => isSkippedFolder(basename(folder), true) && isRoot(dirname(folder));
  const nearest = folders.find(
    (folder, height) => !isOutput(folder) && (height === 0 ? defaultSources(folder).length > 0 : isRoot(folder)),
  );
  if (!nearest) return undefined;
  const sourceFolder = foldersUpFrom(nearest).find((folder) => basename(folder) === SOURCE_FOLDER);
  return sourceFolder && isRoot(dirname(sourceFolder)) ? dirname(sourceFolder) : nearest;
}

/** Whether the files in `folder` belong to the configured project above it, and are not a program of their own. */
async function owns(root: string, folder: string): Promise<boolean> {
  const [top = ""] = pathFrom(root, folder).split("/");
  if (top === TEST_FOLDER || isSkippedFolder(top, true)) return true;
  // Loaded here, because a build that has nothing to do needs none of it.
  const [{ loadConfiguration }, { Reader }, { SourceCache }] = await Promise.all([
    import("./config/configuration.ts"),
    import("./reading/reader.ts"),
    import("./reading/source-cache.ts"),
  ]);
  const configuration = await loadConfiguration(new Reader(root, new SourceCache()));
  if (!configuration) return true;
  const { units, declarations } = findSources(root, configuration.settings);
  return [...units, ...declarations].some((path) => isWithin(folder, path));
}

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}
