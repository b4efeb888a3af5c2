/** A source package may be built on any system, so its scripts hold the flags of each, and ask the compiler which apply. */
import { CLANG_ONLY, GCC_ONLY } from "../build/tools/flags.ts";
import { systemFlags } from "../build/tools/system-flags.ts";
import { targetOf } from "../build/tools/targets.ts";

/** The first whose mark is in the compiler's triple applies, and the last one otherwise. */
export const SYSTEMS = [
  { name: "windows", marks: ["mingw", "windows"], example: "x86_64-w64-mingw32" },
  { name: "darwin", marks: ["darwin", "macos"], example: "aarch64-apple-darwin" },
  { name: "arm32", marks: ["eabi"], example: "arm-linux-gnueabihf" },
  { name: "intel32", marks: ["i386", "i486", "i586", "i686"], example: "i686-linux-gnu" },
  { name: "unix", marks: [], example: "x86_64-linux-gnu" },
] as const;

/** Likewise, by the answer to --version. */
export const COMPILERS = [
  { name: "apple", marks: ["Apple"], version: "Apple clang" },
  { name: "clang", marks: ["clang"], version: "clang" },
  { name: "gcc", marks: [], version: "g++" },
] as const;

/** Lists of words, by the names FLAGS_system_compiler and LINK_system. */
export function flagsBySystem(needsMacros: boolean): Map<string, readonly string[]> {
  const lists = new Map<string, readonly string[]>();
  for (const system of SYSTEMS) {
    for (const { name, version } of COMPILERS) {
      const isClang = name !== "gcc";
      const flags = systemFlags({ target: targetOf(system.example), version, isClang, isZig: false });
      const macros = needsMacros ? flags.macros : [];
      lists.set(`FLAGS_${system.name}_${name}`, [...flags.compile, ...(isClang ? CLANG_ONLY : GCC_ONLY), ...macros]);
      lists.set(`LINK_${system.name}`, [...flags.link, ...flags.libraries]);
    }
  }
  return lists;
}
