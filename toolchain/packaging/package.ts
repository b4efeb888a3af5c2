import { readFileSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { type BuildOptions, type BuildResult, buildAnalysed, unbuilt } from "../build/build.ts";
import { packageFolder } from "../build/folders.ts";
import { findCompiler } from "../build/tools/compiler.ts";
import { analyse } from "../project/analyse.ts";
import { isFolder } from "../system/files/paths.ts";
import { contentAtRisk, isStream, writeUserFile } from "../system/files/write-file.ts";
import { UsageError } from "../system/usage-error.ts";
import { binaryArchive } from "./binary-archive.ts";
import { checksums, contentsOf } from "./contents.ts";
import { debianArchitecture } from "./debian/fields.ts";
import { hardened } from "./debian/hardening.ts";
import { debianPackage } from "./debian/package.ts";
import { destinationOf, type Format, formatFor } from "./formats.ts";
import { sourceArchive } from "./source-package.ts";

export interface PackageOptions extends BuildOptions {
  /** The default is the usual one on the program's system. */
  readonly format?: Format | undefined;
  onWarning(message: string): void;
}

/** Builds a release and packs it. `path` is undefined when the build has failed. */
export async function makePackage(
  root: string,
  options: PackageOptions,
): Promise<{ built: BuildResult; path?: string }> {
  const { output } = options;
  if (options.format === "source" && (options.static || options.target))
    throw new UsageError("A source package has no target, and is not linked.", "Give make a CXX or LDFLAGS instead.");
  const analysis = await analyse(root, { writeInstances: true });
  const { project, program } = analysis;
  const contents = contentsOf(project);
  if (!program) return { built: unbuilt(analysis) };

  const compiler = await findCompiler(project.settings, root, options.target);
  const { triple, processor } = compiler.target;
  const destination = destinationOf(compiler.target);
  const format = formatFor(destination, options.format);
  const isDebian = format === "deb";
  const built = await buildAnalysed(
    isDebian ? { ...analysis, project: hardened(project, processor, options.static === true) } : analysis,
    { ...options, output: undefined, release: true, stripped: true, hardened: isDebian },
  );
  const { cpp } = built;
  if (!built.executable || !cpp) return { built };

  const { slug, version } = contents;
  const binary = readFileSync(built.executable);
  const inputs = built.nativeInputs;
  const entry = { path: basename(built.executable), content: binary };
  const stem = `${slug}-${version}-${processor}${destination === "linux" || destination === "other" ? "" : `-${destination}`}`;
  const formats = {
    tar: { name: `${stem}.tar.gz`, pack: () => binaryArchive(contents, entry, destination, "tar") },
    zip: { name: `${stem}.zip`, pack: () => binaryArchive(contents, entry, destination, "zip") },
    deb: {
      name: `${slug}_${version}_${debianArchitecture(triple)}.deb`,
      pack: () => debianPackage(contents, { binary, triple, inputs }, options.onWarning),
    },
    source: {
      name: `${slug}-${version}-source.tar.gz`,
      pack: () => sourceArchive(contents, cpp, inputs, built.libraries ?? []),
    },
  };
  const { name, pack } = formats[format];
  const content = await pack();
  const path =
    output && !isFolder(output) && !output.endsWith(sep) ? output : join(output ?? packageFolder(root), name);
  refuseToOverwrite(path, content);
  writeUserFile(path, content);
  if (!isStream(path)) writeUserFile(`${path}.sha256`, checksums("", [{ path: basename(path), content }]).content);
  return { built, path };
}

/** Only an archive of the same kind, or an empty file, is replaced. */
function refuseToOverwrite(path: string, archive: Buffer): void {
  const old = contentAtRisk(path);
  if (old.length === 0 || old.subarray(0, 3).equals(archive.subarray(0, 3))) return;
  throw new UsageError(
    `${path} exists and is not such a package, so it is not overwritten.`,
    "Choose another output file.",
  );
}
