import { basename, dirname, join } from "node:path";
import {
  allUnitsOf,
  CATCHING_FLAGS,
  type CppProgram,
  type CppUnit,
  type KeptUnit,
  runtimePartsOf,
} from "../codegen/cpp-program.ts";
import { textLiteral } from "../codegen/text/cpp-literals.ts";
import type { Project } from "../project/project.ts";
import { digestOf, keyOf } from "../system/digest.ts";
import { contentOf } from "../system/files/read-file.ts";
import { INSTALLATION } from "../system/installation.ts";
import type { Folders } from "./folders.ts";
import type { LibraryFlags, NeededLibrary } from "./libraries/find-libraries.ts";
import { readRuntimeFile, runtimeDigest, runtimeFiles } from "./runtime-files.ts";
import type { PrestartedTools } from "./steps/prestarted-tools.ts";
import type { Compiler } from "./tools/compiler.ts";
import type { Flags } from "./tools/flags.ts";
import type { Launcher } from "./tools/launcher.ts";
import type { DryRun } from "./tracking/dry-run.ts";
import { absolutePath } from "./tracking/paths.ts";
import { COMPILE_VARIABLES, valuesKey } from "./tracking/variables.ts";
import type { Variant } from "./variant.ts";

/** One run of the C++ compiler. Its files are named by its key, so builds that run at once never disturb each other. */
export interface Job {
  /** For messages. */
  readonly name: string;
  /** Undefined for a unit that was not printed again. Such a job can only be found done. */
  readonly source: Buffer | undefined;
  readonly flags: readonly string[];
  /** Digests of all that the key is made of, by what a message calls it. */
  readonly keyParts: Readonly<Record<string, string>>;
  /** The path of its files, without an extension. */
  readonly stem: string;
  readonly makes: "object" | "header";
  /** Where the compiler looks for headers. */
  readonly searchPath: readonly string[];
  readonly precompiled?: Job | undefined;
}

export interface JobContext {
  readonly project: Project;
  readonly variant: Variant;
  readonly compiler: Compiler;
  /** Stands in front of the compiler, when it compiles. */
  readonly launcher: Launcher;
  readonly flags: Flags;
  readonly folders: Folders;
  readonly prestarted?: PrestartedTools | undefined;
}

export function sourcePath({ stem, makes }: Job): string {
  return `${stem}${makes === "header" ? ".h" : ".cpp"}`;
}

export function artifactPath({ stem, makes }: Job): string {
  return `${stem}${makes === "header" ? ".h.gch" : ".o"}`;
}

/** The folders of the runtime whose source files a program needs. */
export function runtimeParts(
  { profile, leaks }: Variant,
  units: readonly (CppUnit | KeptUnit)[],
  hasCppFiles: boolean,
): string[] {
  const wanted = { ".": true, foreign: hasCppFiles, development: profile === "development", leaks };
  const parts = Object.entries(wanted).flatMap(([part, isWanted]) => (isWanted ? part : []));
  const needed = new Set([...parts, ...units.flatMap(runtimePartsOf)]);
  // A project's C++ may call `spr::formatFloat` and `spr::parseDouble` without naming their namespace.
  if (needed.has("foreign")) needed.add("decimal");
  return [...needed].sort();
}

/** Its file in platform/ comes first, since that chooses what the system's headers declare. */
export function sourcesOfPart(
  folder: string,
  runtime: Pick<ReadonlySet<string>, "has" | "keys">,
  needed: readonly NeededLibrary[],
): string[] {
  const standIn = `${folder}/absent.cpp`;
  if (runtime.has(standIn) && !libraryOfPart(folder, needed)) return [standIn];
  const backEnd = `platform/${folder === "." ? "base" : folder}.cpp`;
  const own = [...runtime.keys()].filter(
    (path) => dirname(path) === folder && path.endsWith(".cpp") && path !== standIn,
  );
  return runtime.has(backEnd) ? [backEnd, ...own] : own;
}

function libraryOfPart(folder: string, needed: readonly NeededLibrary[]): LibraryFlags | undefined {
  return needed.find(({ library }) => folder === `bindings/${library}`)?.flags;
}

export function runtimePartName(folder: string): string {
  return folder === "." ? "runtime.cpp" : `runtime-${basename(folder)}.cpp`;
}

interface Source {
  readonly bytes?: Buffer;
  readonly digest: string;
}

function sourceOf(bytes: Buffer): Source {
  return { bytes, digest: digestOf(bytes) };
}

function sourceOfUnit(unit: CppUnit | KeptUnit): Source {
  return "text" in unit ? { bytes: Buffer.from(unit.text, "latin1"), digest: digestOf(unit.text) } : unit;
}

export class JobPlanner {
  /** Changes when the objects of this planner and of another could not be linked together. */
  readonly identity: string;
  private readonly searchPaths = new Map<DryRun, readonly string[]>();
  private readonly runtime = new Set(runtimeFiles());
  private readonly runtimeKey = runtimeDigest([...this.runtime]);

  constructor(private readonly context: JobContext) {
    const { compiler, launcher, flags, project } = context;
    const { plans, ...words } = flags;
    const tools = [compiler.identity, launcher.identity, plans.plain.identity, plans.foreign.identity];
    const cppFiles = project.cpp.sources.map((path) => [path, digestOf(contentOf(path) ?? "")]);
    this.identity = keyOf(tools, words, this.runtimeKey, project.cpp.includesHeaders, cppFiles);
  }

  /** The objects of a whole program, in the order of linking. */
  wholeProgram(cpp: CppProgram): Job[] {
    const units = allUnitsOf(cpp);
    const { project, variant } = this.context;
    const cppFiles = project.cpp.sources.map((path) => this.cppFile(path, cpp));
    const parts = runtimeParts(variant, units, cppFiles.length > 0);
    return [...units.map((unit) => this.unit(unit, cpp)), ...cppFiles, ...parts.map((part) => this.runtimePart(part))];
  }

  unit(unit: CppUnit | KeptUnit, cpp: CppProgram): Job {
    const { flags } = this.context;
    const isAlone = cpp.units.length + cpp.kept.length === 1;
    if (!unit.foreign) return this.plainUnit(unit, cpp.flags, isAlone);
    const added = [...cpp.flags, ...(isAlone ? [] : flags.amongUnits)];
    return this.foreign(unit.name, sourceOfUnit(unit), { ...cpp, flags: added, headers: [] }, flags.includeDirs);
  }

  /** For a unit without the project's C++. */
  plainUnit(unit: CppUnit | KeptUnit, programFlags: readonly string[], isAlone: boolean): Job {
    const { flags, folders } = this.context;
    const { name, shared } = unit;
    const all = [
      ...(shared ? flags.library : flags.plain),
      ...programFlags,
      ...(isAlone ? flags.onlyUnit : flags.amongUnits),
    ];
    return this.job(name, sourceOfUnit(unit), all, shared ? folders.shared : folders.objects);
  }

  runtimePart(folder: string): Job {
    const { flags, folders } = this.context;
    const paths = sourcesOfPart(folder, this.runtime, flags.needed);
    const source = Buffer.from(paths.map((path) => `#include "${path}"\n`).join(""));
    const own = folder === "catching" ? CATCHING_FLAGS : (libraryOfPart(folder, flags.needed)?.compile ?? []);
    return this.job(runtimePartName(folder), sourceOf(source), [...flags.runtime, ...own], folders.shared);
  }

  private cppFile(path: string, cpp: CppProgram): Job {
    const { flags, folders } = this.context;
    // The headers beside it come before another dependency's of the same names, but after ours.
    const beside = flags.includeDirs.toSpliced(flags.includeDirs.indexOf(folders.cpp) + 1, 0, dirname(path));
    return this.foreign(basename(path), sourceOf(inPlaceOf(path)), cpp, [...new Set(beside)]);
  }

  private foreign(name: string, source: Source, cpp: CppProgram, includeDirs: readonly string[]): Job {
    const { flags, folders, project } = this.context;
    const all = [...flags.foreign, ...cpp.flags, ...includeDirs.map((folder) => `-I${folder}`)];
    const job = this.job(name, source, all, folders.objects, flags.plans.foreign, [
      project.cpp.includesHeaders,
      cpp.headers,
      valuesKey(COMPILE_VARIABLES),
    ]);
    // These follow the -I folders of the other flags, and precede the compiler's own.
    const searchPath = [...includeDirs, ...job.searchPath, ...includeDirs];
    return { ...job, searchPath, precompiled: this.standardHeaders(cpp) };
  }

  /** A release's only such unit would wait longer for the header than it saves. Launchers and zig can't use one. */
  private standardHeaders({ units, kept }: CppProgram): Job | undefined {
    const { variant, launcher, flags, compiler, folders } = this.context;
    const isUsedOnce =
      variant.profile === "release" && [...units, ...kept].filter(({ foreign }) => foreign).length <= 1;
    if (isUsedOnce || launcher.command.length > 0 || compiler.isZig) return undefined;
    const all = [...flags.foreign, ...(compiler.isClang ? ["-Xclang", "-fno-pch-timestamp"] : [])];
    const source = readRuntimeFile("foreign/standard-headers.h");
    return {
      ...this.job("standard-headers.h", sourceOf(source), all, folders.shared, flags.plans.foreign),
      makes: "header",
    };
  }

  private job(
    name: string,
    source: Source,
    flags: readonly string[],
    folder: string,
    plan: DryRun = this.context.flags.plans.plain,
    headers: unknown = [],
  ): Job {
    const { compiler, launcher } = this.context;
    const keyParts = {
      "the compiler": keyOf(compiler.identity, launcher.identity),
      "the runtime": this.runtimeKey,
      "the flags": keyOf(flags, plan.identity),
      "its C++": keyOf(source.digest, headers),
    };
    const stem = join(folder, `${name.replace(/\.\w+$/, "")}-${keyOf(keyParts)}`);
    return { name, source: source.bytes, flags, keyParts, stem, makes: "object", searchPath: this.searchPathOf(plan) };
  }

  private searchPathOf(plan: DryRun): readonly string[] {
    const { root } = this.context.project;
    const known = this.searchPaths.get(plan);
    if (known) return known;
    const folders = plan.searchPath.map((folder) => absolutePath(root, folder));
    // A header that is named by -include is looked for in the working directory first.
    const searchPath = [...(plan.root ? [root] : []), INSTALLATION.runtime, ...folders, INSTALLATION.runtime];
    this.searchPaths.set(plan, searchPath);
    return searchPath;
  }
}

/** A copy is compiled, so that its includes find our headers and not the stale ones that lie beside it in output/. */
function inPlaceOf(path: string): Buffer {
  const content = contentOf(path) ?? Buffer.alloc(0);
  const hasMark = content.subarray(0, 3).equals(Buffer.from("\ufeff"));
  return Buffer.concat([Buffer.from(`#line 1 ${textLiteral(path)}\n`), content.subarray(hasMark ? 3 : 0)]);
}
