/** The program as plain C++, for a machine without Node.js. */
import { readFileSync } from "node:fs";
import { extname, join, posix } from "node:path";
import { runtimeParts, sourcesOfPart } from "../build/jobs.ts";
import type { NeededLibrary } from "../build/libraries/find-libraries.ts";
import { readRuntime } from "../build/runtime-files.ts";
import { joinIncludes } from "../build/steps/joined-includes.ts";
import { backEndFlags, FOREIGN_FOLDERS, macroFlags, ownLibraryFlags } from "../build/tools/flags.ts";
import { type CppProgram, filesOf } from "../codegen/cpp-program.ts";
import { textLiteral } from "../codegen/text/cpp-literals.ts";
import type { Project } from "../project/project.ts";
import { BUILD_FOLDER } from "../project/reading/layout.ts";
import { isFile, isWithin, pathFrom, withSlashes } from "../system/files/paths.ts";
import { INSTALLATION } from "../system/installation.ts";
import { type Entry, tarGz } from "./archives.ts";
import { cmakeLists, makefile, type Recipe } from "./build-scripts.ts";
import { type Contents, withChecksums } from "./contents.ts";
import { flagsBySystem } from "./systems.ts";

/** `generated` and `nativeInputs` are those of a release build. The latter show which of the project's headers and libraries are needed. */
export function sourceArchive(
  contents: Contents,
  generated: CppProgram,
  nativeInputs: readonly string[],
  needed: readonly NeededLibrary[],
): Buffer {
  const { project, slug, version, data } = contents;
  const { root, cpp, settings } = project;
  const variant = { profile: "release" } as const;
  const hasCppFiles = cpp.sources.length > 0;
  const parts = runtimeParts(variant, generated.units, hasCppFiles);
  const isForeign = parts.includes("foreign");

  const moved = (path: string): string => placeOf(path, project) ?? path;
  const isOwnInput = (path: string): boolean =>
    placeOf(path, project) !== undefined &&
    !isWithin(join(root, BUILD_FOLDER), path) &&
    !isWithin(INSTALLATION.runtime, path) &&
    isFile(path);
  const joined = joinIncludes(cpp.includesHeaders.map((path) => posix.relative("cpp", moved(path))));
  const compiled: Entry[] = [
    ...[...filesOf(generated), ...joined].map(({ name, text }) => ({
      path: `cpp/${name}`,
      // The library's #line directives would name this machine's folders.
      content: Buffer.from(
        text.replaceAll(textLiteral(`${withSlashes(INSTALLATION.root)}/`).slice(0, -1), '"sappeur/'),
        "latin1",
      ),
    })),
    ...cpp.sources.map((path) => ({ path: moved(path), content: readFileSync(path) })),
  ];
  const runtime = readRuntime();
  const runtimeSources = parts.flatMap((part) => sourcesOfPart(part, runtime, needed));
  // The sources in platform/ include those of the system on which they are compiled.
  const runtimeFiles = [...runtime]
    .filter(([path]) => extname(path) === ".h" || path.startsWith("platform/") || runtimeSources.includes(path))
    .map(([path, content]) => ({ path: `cpp/runtime/${path}`, content }));
  const included = nativeInputs
    .filter((path) => isOwnInput(path) && !cpp.sources.includes(path))
    .map((path) => ({ path: moved(path), content: readFileSync(path) }));
  const recipe: Recipe = {
    name: slug,
    sources: [
      ...compiled.map(({ path }) => path).filter((path) => path.endsWith(".cpp")),
      ...runtimeSources.map((path) => `cpp/runtime/${path}`),
    ],
    flags: [
      ...["-std=gnu++17", ...settings.flags, ...backEndFlags(settings)],
      ...(isForeign
        ? ["-fno-strict-aliasing", ...macroFlags(settings, "release", { macros: [] })]
        : ["-fno-exceptions"]),
      ...ownLibraryFlags(needed).filter((flag) => flag.startsWith("-DSPR_WITH_")),
      ...generated.flags,
    ],
    includeDirs: [
      "cpp/runtime",
      ...(isForeign
        ? new Set([...FOREIGN_FOLDERS.map((name) => `cpp/runtime/${name}`), "cpp", ...cpp.includeDirs.map(moved)])
        : []),
    ],
    libraries: [
      ...settings.flags,
      ...cpp.libraries.map(({ argument }) => withSlashes(argument).replace(/(?:(?<=^|^-L)[a-z]:)?\/.*/is, moved)),
      ...needed.flatMap(({ flags }) => (flags && !flags.pkgConfig ? flags.link : [])),
    ],
    bySystem: flagsBySystem(isForeign),
    packages: [...settings.pkgConfig, ...needed.flatMap(({ flags }) => flags?.pkgConfig ?? [])],
  };
  const entries = [...compiled, ...runtimeFiles, ...included, ...data, makefile(recipe), cmakeLists(recipe)];
  return tarGz(`${slug}-${version}`, withChecksums(entries));
}

/** Where a path inside the project or a dependency goes in the archive. */
function placeOf(path: string, { root, dependencyRoots }: Project): string | undefined {
  const homes = [root, ...dependencyRoots].map((folder, at) => ({
    folder,
    name: at === 0 ? "project" : `dependency-${at}`,
  }));
  // One may lie inside another.
  const [home] = homes.filter(({ folder }) => isWithin(folder, path)).sort((a, b) => b.folder.length - a.folder.length);
  return home && `cpp/${home.name}/${pathFrom(home.folder, path)}`.replace(/\/$/, "");
}
