import { join } from "node:path";
import type { Profile } from "../codegen/cpp-program.ts";
import { INSTALLATION } from "../project/installation.ts";
import type { Project } from "../project/project.ts";
import type { Settings } from "../project/settings.ts";
import { UsageError } from "../project/usage-error.ts";
import { type Compiler, splitWords } from "./compiler.ts";
import type { Folders } from "./folders.ts";
import { findProgram, runTool } from "./processes.ts";
import type { Sanitizer, Variant } from "./variant.ts";

/** The language's guarantees rest on these. They follow the user's flags, so that none is switched off by accident. */
export const SEMANTICS = [
  "-fwrapv",
  "-fsigned-char",
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fstack-clash-protection",
  // An endless loop stays one, and endless recursion overflows the stack.
  "-fno-finite-loops",
  "-fno-optimize-sibling-calls",
  "-pthread",
];
/** Without it g++ drops the stores by which released fields read as NULL. */
export const GCC_ONLY = ["-fno-lifetime-dse"];
/** clang's default leaves no room for the calls that checks add to 256 levels of nesting. */
export const CLANG_ONLY = ["-fbracket-depth=2048"];

const PROFILES: Readonly<Record<Profile, readonly string[]>> = { development: ["-O0", "-g"], release: ["-O3"] };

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

/** What the original toolchain's Makefiles define on Linux. */
const ORIGINAL_MACROS = ["-DGCC_X86", "-DSPR_PTHREAD=1", "-DLINUX_SAPPEUR=1", "-DSPR_USE_PTHREAD_MUTEX_LOCKS=1"];

export interface Flags {
  readonly runtime: readonly string[];
  /** For generated code without inline C++ of the project's. */
  readonly plain: readonly string[];
  /** For the project's C++, but for the include folders. */
  readonly foreign: readonly string[];
  readonly includeDirs: readonly string[];
  readonly link: readonly string[];
  /** These follow the objects. */
  readonly libraries: readonly string[];
}

export async function flagsFor(
  project: Project,
  variant: Variant,
  compiler: Compiler,
  folders: Folders,
): Promise<Flags> {
  const { settings, cpp } = project;
  const { profile, sanitize } = variant;
  const own = [...settings.flags, ...splitWords(process.env.CXXFLAGS, "The variable CXXFLAGS")];
  const sanitizer = sanitize ? SANITIZERS[sanitize] : [];
  const common = (level: readonly string[]): string[] => [
    ...["-std=gnu++17", ...level, ...sanitizer, ...own, ...SEMANTICS],
    ...(compiler.isClang ? CLANG_ONLY : GCC_ONLY),
    `-I${INSTALLATION.runtime}`,
  ];
  const isWholeProgram = profile === "release" && !compiler.isClang && cpp.sources.length === 0;
  const linker = compiler.linker ? [`-fuse-ld=${compiler.linker}`] : [];
  return {
    runtime: [...common(["-O2"]), "-fno-exceptions", "-fno-strict-aliasing"],
    plain: [...common(PROFILES[profile]), "-fno-exceptions", ...(isWholeProgram ? ["-fwhole-program"] : [])],
    // Existing inline C++ was never optimised, and may pun types.
    foreign: [
      ...common(PROFILES[profile]),
      "-fno-strict-aliasing",
      ...macroFlags(settings, profile),
      ...(await askPkgConfig("--cflags", project, variant)),
    ],
    // Ours come first: an old project's output/ holds stale files of the same names.
    includeDirs: [...new Set([join(INSTALLATION.runtime, "foreign"), folders.cpp, ...cpp.includeDirs])],
    link: [
      ...linker,
      ...sanitizer,
      ...own,
      "-pthread",
      "-Wl,--as-needed",
      ...(variant.static ? ["-static"] : []),
      ...(variant.stripped ? ["-s"] : []),
    ],
    libraries: [
      ...splitWords(process.env.LDFLAGS, "The variable LDFLAGS"),
      ...(await askPkgConfig("--libs", project, variant)),
    ],
  };
}

/** For the project's C++. */
export function macroFlags({ defines }: Settings, profile: Profile): string[] {
  const own = Object.entries(defines).map(
    ([name, value]) => `-D${name}=${typeof value === "boolean" ? Number(value) : value}`,
  );
  return [...ORIGINAL_MACROS, ...(profile === "development" ? ["-DSPR_DEBUG=1"] : []), ...own];
}

async function askPkgConfig(question: string, { settings, root }: Project, { target }: Variant): Promise<string[]> {
  if (settings.pkgConfig.length === 0) return [];
  const name = target ? `${target}-pkg-config` : "pkg-config";
  const tool = findProgram(name);
  if (!tool) throw new UsageError(`${name} was not found.`, "The setting 'pkgConfig' needs it.");
  const { ok, stdout, output } = await runTool([tool, question, "--short-errors", "--", ...settings.pkgConfig], root);
  if (ok) return splitWords(stdout, "pkg-config's answer");
  throw new UsageError(
    `pkg-config failed: ${output.trim()}`,
    "Install the development package, or correct 'pkgConfig'.",
  );
}
