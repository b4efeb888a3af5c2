/** The flags that differ between systems and processors. */
import type { Compiler } from "./compiler.ts";
import { isArm32, isIntel32 } from "./targets.ts";

export interface SystemFlags {
  /** The language's guarantees rest on these too. */
  readonly compile: readonly string[];
  /** What the original toolchain's builds define on the system. */
  readonly macros: readonly string[];
  readonly link: readonly string[];
  /** Drops the functions that nothing calls. */
  readonly dropUnused: readonly string[];
  readonly strip: readonly string[];
  /** These follow all other libraries. */
  readonly libraries: readonly string[];
  /** Whether the linker can let the first of several definitions win, which the patches of a watch need. */
  readonly canPatch: boolean;
}

type CompilerTraits = Pick<Compiler, "target" | "version" | "isClang" | "isZig">;

const POSIX_MACROS = ["-DGCC_X86", "-DSPR_PTHREAD=1", "-DSPR_USE_PTHREAD_MUTEX_LOCKS=1"];
/** Makes a large frame touch each of its pages, so that it can't jump over the stack's guard. */
const STACK_PROBES = "-fstack-clash-protection";
/** As on Linux. Windows would give the main thread 2 MB. */
const WINDOWS_STACK_SIZE = 8 << 20;

export function systemFlags(compiler: CompilerTraits): SystemFlags {
  const flags = { linux: elf, other: elf, darwin, windows }[compiler.target.system](compiler);
  if (!compiler.isZig) return flags;
  // zig would add checks of its own to a development build, and leave out the tables for a trap's call stack.
  return {
    ...flags,
    compile: [...flags.compile, "-fno-sanitize=undefined", "-fasynchronous-unwind-tables"],
    strip: ["-s"],
    canPatch: false,
  };
}

function elf({ target }: CompilerTraits): SystemFlags {
  return {
    compile: [
      STACK_PROBES,
      // Without the tables a trap would have no call stack.
      ...(isArm32(target) ? ["-funwind-tables", "-Wno-psabi"] : []),
      // The older unit computes with more digits than a double has.
      ...(isIntel32(target) ? ["-msse2", "-mfpmath=sse"] : []),
    ],
    macros: [...POSIX_MACROS, "-DLINUX_SAPPEUR=1"],
    link: ["-Wl,--as-needed"],
    dropUnused: ["-Wl,--gc-sections"],
    strip: ["-s"],
    libraries: [],
    canPatch: true,
  };
}

function darwin({ isClang, version }: CompilerTraits): SystemFlags {
  // Apple's clang has probes of its own. Another knows these, but its driver does not pass the flag on for macOS.
  const clangProbes = version.startsWith("Apple") ? ["-fstack-check"] : ["-Xclang", STACK_PROBES];
  return {
    compile: isClang ? clangProbes : [STACK_PROBES],
    macros: POSIX_MACROS,
    link: [],
    dropUnused: ["-Wl,-dead_strip"],
    strip: ["-Wl,-S,-x"],
    libraries: [],
    canPatch: false,
  };
}

/** Compilers always probe the stack here. */
function windows({ isClang, isZig }: CompilerTraits): SystemFlags {
  return {
    // A large unit has more sections than the plain format can number.
    compile: isClang ? [] : ["-Wa,-mbig-obj"],
    macros: ["-DWIN32", "-DWIN32_X86", "-DWINDOWS_SPR", "-D_CONSOLE", "-D_CRT_SECURE_NO_WARNINGS"],
    // With -static the program needs none of the compiler's DLLs.
    link: ["-static", `-Wl,--stack,${WINDOWS_STACK_SIZE}`, ...(isZig ? [] : ["-Wl,--no-insert-timestamp"])],
    // GNU ld would drop the manifest, and little else.
    dropUnused: [],
    strip: ["-s"],
    libraries: ["-lws2_32"],
    canPatch: !isClang,
  };
}
