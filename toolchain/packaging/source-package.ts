/** The program as plain C++, for a machine without Node.js. */
import { readFileSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { macroFlags } from "../build/flags.ts";
import { readRuntime, runtimeParts } from "../build/jobs.ts";
import { generateCpp } from "../codegen/generate-cpp.ts";
import { INSTALLATION } from "../project/installation.ts";
import { isFile, isWithin, pathFrom } from "../project/listing.ts";
import { BUILD_FOLDER } from "../project/project.ts";
import type { Program } from "../semantics/program.ts";
import { type Entry, tarGz } from "./archives.ts";
import { cmakeLists, makefile, type Recipe } from "./build-scripts.ts";
import { type Contents, withChecksums } from "./contents.ts";

const OWN_CPP = "cpp/project";

/** `nativeInputs` are those of a release build: they show which of the project's headers and libraries are needed. */
export function sourceArchive(contents: Contents, program: Program, nativeInputs: readonly string[]): Buffer {
  const { project, slug, version, data } = contents;
  const { root, cpp, settings } = project;
  const variant = { profile: "release" } as const;
  const hasCppFiles = cpp.sources.length > 0;
  const { units, headers } = generateCpp(program, { ...variant, hasCppFiles });
  const parts = runtimeParts(variant, units, hasCppFiles);
  const isForeign = parts.includes("foreign");

  const moved = (path: string): string =>
    isWithin(root, path) ? `${OWN_CPP}/${pathFrom(root, path)}`.replace(/\/$/, "") : path;
  const isOwnInput = (path: string): boolean =>
    isWithin(root, path) &&
    pathFrom(root, path).split("/")[0] !== BUILD_FOLDER &&
    !isWithin(INSTALLATION.runtime, path) &&
    isFile(path);
  const entries: Entry[] = [
    ...[...units, ...headers].map(({ name, text }) => ({
      path: `cpp/${name}`,
      // The library's #line directives would name this machine's folders.
      content: Buffer.from(text.replaceAll(`"${INSTALLATION.root}/`, '"sappeur/'), "latin1"),
    })),
    // Beside the generated headers, their includes find those first.
    ...cpp.sources.map((path) => ({ path: `cpp/${basename(path)}`, content: readFileSync(path) })),
    ...[...readRuntime()]
      .filter(([path]) => extname(path) === ".h" || parts.includes(dirname(path)))
      .map(([path, content]) => ({ path: `cpp/runtime/${path}`, content })),
    ...nativeInputs.filter(isOwnInput).map((path) => ({ path: moved(path), content: readFileSync(path) })),
  ];
  const ownFolders = [...[cpp.includesHeader ?? [], cpp.sources].flat().map(dirname), ...cpp.includeDirs].map(moved);
  const recipe: Recipe = {
    name: slug,
    sources: entries.map(({ path }) => path).filter((path) => path.endsWith(".cpp") && !path.startsWith(OWN_CPP)),
    flags: [
      ...["-std=gnu++17", ...settings.flags],
      ...(isForeign ? ["-fno-strict-aliasing", ...macroFlags(settings, "release")] : ["-fno-exceptions"]),
    ],
    includeDirs: ["cpp/runtime", ...(isForeign ? new Set(["cpp/runtime/foreign", "cpp", ...ownFolders]) : [])],
    libraries: [...settings.flags, ...cpp.libraries.map(({ argument }) => argument.replace(/\/.*/s, moved))],
    packages: settings.pkgConfig,
  };
  return tarGz(`${slug}-${version}`, withChecksums([...entries, ...data, makefile(recipe), cmakeLists(recipe)]));
}
