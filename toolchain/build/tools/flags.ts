import { join } from "node:path";
import type { Profile } from "../../lower/options.ts";
import type { Settings } from "../../project/config/settings.ts";
import type { Project } from "../../project/project.ts";
import type { Need } from "../../semantics/whole-program/needs.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { installHint, PKG_CONFIG_PACKAGES } from "../../system/platform/install-hints.ts";
import { UsageError } from "../../system/usage-error.ts";
import type { Folders } from "../folders.ts";
import { findLibraries, type NeededLibrary, type Search } from "../libraries/find-libraries.ts";
import { expandArguments } from "../tracking/arguments.ts";
import { type DryRun, dryRun } from "../tracking/dry-run.ts";
import type { Sanitizer, Variant } from "../variant.ts";
import { type Compiler, splitWords } from "./compiler.ts";
import { pkgConfigName, runPkgConfig } from "./pkg-config.ts";
import { type SystemFlags, systemFlags } from "./system-flags.ts";

/** The language's guarantees rest on these. They follow the user's flags, so that none is switched off by accident. */
export const SEMANTICS = [
  "-fwrapv",
  "-fsigned-char",
  "-ffp-contract=off",
  "-fno-math-errno",
  // An endless loop stays one, and endless recursion overflows the stack.
  "-fno-finite-loops",
  "-fno-optimize-sibling-calls",
  "-pthread",
];
export const GCC_ONLY = [
  // Without it g++ drops the stores by which released fields read as NULL.
  "-fno-lifetime-dse",
  // Behind many checks g++ can take a hot loop for code that never runs, and would move it among the traps.
  "-fno-reorder-blocks-and-partition",
];
/** clang's default leaves no room for the calls that checks add to 256 levels of nesting. */
export const CLANG_ONLY = ["-fbracket-depth=2048"];

/** By itself, zig would give optimised code debug information, and take `assert` from it. */
const ZIG_OPTIMISED = ["-g0", "-UNDEBUG"];

const PROFILES: Readonly<Record<Profile, readonly string[]>> = { development: ["-O0", "-g"], release: ["-O3"] };

/** The library seldom changes, and nobody debugs it. Each method keeps its frame, for the call stack of a trap. */
const DEVELOPMENT_LIBRARY = ["-Og", "-fno-inline", "-g"];

/**
 * g++ lets inlining grow any unit as if it had 10,000 instructions. Across many small units that nearly doubles the code and
 * the time to compile it. It spends a smaller allowance on the hottest calls.
 */
const GCC_AMONG_UNITS = [
  "--param=large-unit-insns=4000",
  // Longer loops gain little by being written out in full.
  "--param=max-completely-peel-times=8",
];

const SANITIZERS: Readonly<Record<Sanitizer, readonly string[]>> = {
  // Code may reach an object whose destruction has begun, and finds NULL there; the vptr check would object.
  address: [
    "-fsanitize=address,undefined",
    "-fno-sanitize=vptr",
    "-fno-sanitize-recover=all",
    "-fno-omit-frame-pointer",
    "-g",
  ],
  thread: ["-fsanitize=thread", "-g"],
};

/** The runtime's folders in which the project's C++ finds headers. */
export const FOREIGN_FOLDERS = ["foreign", "platform/stand-ins"];

export interface Flags {
  readonly runtime: readonly string[];
  /** For generated code without inline C++ of the project's. */
  readonly plain: readonly string[];
  /** For the unit of the library, which other projects share. */
  readonly library: readonly string[];
  /** Added to those if the program has no other unit. */
  readonly onlyUnit: readonly string[];
  /** Added to those of any generated code if the program has several units. */
  readonly amongUnits: readonly string[];
  /** For the project's C++, but for the include folders. */
  readonly foreign: readonly string[];
  readonly includeDirs: readonly string[];
  readonly link: readonly string[];
  /** These follow the objects. */
  readonly libraries: readonly string[];
  /** The libraries that classes have declared. */
  readonly needed: readonly NeededLibrary[];
  readonly canPatch: boolean;
  /** The linker to try before the compiler's own. */
  readonly linker: string | undefined;
  /** What the compiler makes of the flags that are not ours, for generated code and for the project's C++. */
  readonly plans: { readonly plain: DryRun; readonly foreign: DryRun };
  /** The flags that come from elsewhere than the setting `flags`, by their origin. */
  readonly outside: Readonly<Record<string, readonly string[]>>;
}

export async function flagsFor(
  project: Project,
  variant: Variant,
  compiler: Compiler,
  folders: Folders,
  needs: readonly Need[],
): Promise<Flags> {
  const { settings, cpp } = project;
  const { profile, sanitize } = variant;
  const CXXFLAGS = splitWords(process.env.CXXFLAGS, "The variable CXXFLAGS");
  const LDFLAGS = splitWords(process.env.LDFLAGS, "The variable LDFLAGS");
  const needed = await findLibraries(needs, searchFor(project, variant, compiler));
  const packageFlags = [...(await askPkgConfig("--cflags", project, variant)), ...ownLibraryFlags(needed)];
  const packageLibraries = await askPkgConfig("--libs", project, variant);
  const own = [...settings.flags, ...CXXFLAGS];
  const system = systemFlags(compiler);
  const semantics = [...SEMANTICS, ...system.compile];
  const planWith = (more: readonly string[]): Promise<DryRun> =>
    dryRun([...compiler.command, ...own, ...semantics, ...more], "compile", project.root);
  const plans = { plain: await planWith([]), foreign: await planWith(packageFlags) };
  const sanitizer = sanitize ? SANITIZERS[sanitize] : [];
  const common = (level: readonly string[]): string[] => [
    ...[
      "-std=gnu++17",
      ...(compiler.isZig && ![...level, ...own].includes("-g") ? ZIG_OPTIMISED : []),
      ...level,
      ...sanitizer,
      ...own,
      ...semantics,
    ],
    ...(compiler.isClang ? CLANG_ONLY : GCC_ONLY),
    `-I${INSTALLATION.runtime}`,
  ];
  const isWholeProgram = profile === "release" && !compiler.isClang && cpp.sources.length === 0;
  // clang would merge the calls of traps, whose lines are then lost.
  const optimisesLibrary = profile === "development" && !sanitize && !compiler.isClang;
  const libraries = [...LDFLAGS, ...packageLibraries];
  const linksOtherCode = cpp.sources.length + cpp.libraries.length + libraries.length > 0;
  const given = [...compiler.command, ...own, ...libraries, ...cpp.libraries.map(({ argument }) => argument)];
  return {
    runtime: [
      ...common(["-O2"]),
      "-fno-exceptions",
      "-fno-strict-aliasing",
      "-ffunction-sections",
      // MinGW would then store the zeros of large variables in the file.
      ...(compiler.target.system === "windows" ? [] : ["-fdata-sections"]),
      ...backEndFlags(settings),
    ],
    plain: [...common(PROFILES[profile]), "-fno-exceptions"],
    library: [...common(optimisesLibrary ? DEVELOPMENT_LIBRARY : PROFILES[profile]), "-fno-exceptions"],
    onlyUnit: isWholeProgram ? ["-fwhole-program"] : [],
    amongUnits: profile === "release" && !compiler.isClang ? GCC_AMONG_UNITS : [],
    // Existing inline C++ was never optimised, and may pun types.
    foreign: [
      ...common(PROFILES[profile]),
      "-fno-strict-aliasing",
      ...macroFlags(settings, profile, system),
      ...packageFlags,
    ],
    // Ours come first: an old project's output/ holds stale files of the same names.
    includeDirs: [
      ...new Set([...FOREIGN_FOLDERS.map((name) => join(INSTALLATION.runtime, name)), folders.cpp, ...cpp.includeDirs]),
    ],
    link: [
      ...sanitizer,
      ...own,
      "-pthread",
      ...system.link,
      // Drops the unused functions of the runtime. Other code might have sections that nothing refers to.
      ...(profile === "release" && !linksOtherCode ? system.dropUnused : []),
      ...(isStatic(variant, compiler) ? ["-static"] : []),
      ...(variant.stripped ? system.strip : []),
    ],
    libraries: [...libraries, ...needed.flatMap(({ flags }) => flags?.link ?? []), ...system.libraries],
    needed,
    canPatch: system.canPatch,
    linker: chooseLinker(compiler, [...expandArguments(given, project.root).words, ...plans.foreign.words]),
    plans,
    outside: { CXXFLAGS, LDFLAGS, "pkg-config": [...packageFlags, ...packageLibraries] },
  };
}

function isStatic(variant: Variant, { target }: Compiler): boolean {
  return variant.static === true || target.system === "windows" || (variant.target !== undefined && target.isMusl);
}

export function searchFor(
  { root, settings }: Pick<Project, "root" | "settings">,
  variant: Variant,
  compiler: Compiler,
): Search {
  const variables = ["CXXFLAGS", "LDFLAGS"].flatMap((name) => splitWords(process.env[name], `The variable ${name}`));
  const flags = [...settings.flags, ...variables];
  return { compiler, root, target: variant.target, isStatic: isStatic(variant, compiler), flags };
}

/** For the project's C++, which learns from SPR_WITH_NAME that a library is there. */
export function ownLibraryFlags(needed: readonly NeededLibrary[]): string[] {
  return needed.flatMap(({ library, isOfProject, flags }) =>
    isOfProject && flags ? [`-DSPR_WITH_${library.toUpperCase().replace(/\W/g, "_")}=1`, ...flags.compile] : [],
  );
}

/** The fastest that suits the flags, unless they name one themselves. */
export function chooseLinker(
  { linkers, isClang }: Pick<Compiler, "linkers" | "isClang">,
  flags: readonly string[],
): string | undefined {
  if (flags.some((flag) => /^(?:-fuse-ld|--ld-path)=/.test(flag))) return undefined;
  const usesLto = flags.findLast((flag) => /^-f(?:no-)?lto(?:=|$)/.test(flag))?.startsWith("-flto");
  if (!usesLto) return linkers[0];
  // lld has clang's link-time optimiser built in, and can't load the plug-in of g++.
  return isClang && linkers.includes("lld") ? "lld" : linkers.find((name) => name !== "lld");
}

export function backEndFlags({ backEnd }: Settings): string[] {
  return backEnd === "portable" ? ["-DSPR_PORTABLE_BACK_END"] : [];
}

/** For the project's C++. */
export function macroFlags({ defines }: Settings, profile: Profile, system: Pick<SystemFlags, "macros">): string[] {
  const own = Object.entries(defines).map(
    ([name, value]) => `-D${name}=${typeof value === "boolean" ? Number(value) : value}`,
  );
  return [...system.macros, ...(profile === "development" ? ["-DSPR_DEBUG=1"] : []), ...own];
}

async function askPkgConfig(question: string, { settings, root }: Project, { target }: Variant): Promise<string[]> {
  if (settings.pkgConfig.length === 0) return [];
  const answer = await runPkgConfig([question], settings.pkgConfig, target, root);
  if (!answer)
    throw new UsageError(
      `${pkgConfigName(target)} was not found.`,
      `The setting 'pkgConfig' needs it. ${installHint(PKG_CONFIG_PACKAGES)}`,
    );
  if (answer.flags) return answer.flags;
  throw new UsageError(
    `pkg-config failed: ${answer.output.trim()}`,
    "Install the development package, or correct 'pkgConfig'.",
  );
}
