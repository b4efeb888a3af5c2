import { HOST } from "../../system/platform/host.ts";
import { installHint } from "../../system/platform/install-hints.ts";
import { findProgram, nameOfProgram } from "../../system/processes/tools.ts";
import { UsageError } from "../../system/usage-error.ts";
import { isIntel32, type Target, targetOf } from "./targets.ts";

const MINGW = "x86_64-w64-mingw32";
const MINGW_PACKAGES = {
  apt: "g++-mingw-w64-x86-64-posix",
  dnf: "mingw64-gcc-c++ mingw64-winpthreads-static",
  apk: "mingw-w64-gcc",
  pacman: "mingw-w64-gcc",
  zypper: "mingw64-cross-gcc-c++",
  brew: "mingw-w64",
  msys2: "gcc",
};

export function isZig(command: readonly string[]): boolean {
  return nameOfProgram(command[0] ?? "") === "zig";
}

/** A chosen compiler stays if it is clang or zig, or is named for the target. */
export function crossCommand(target: Target, chosen: readonly string[] | undefined): string[] {
  const name = nameOfProgram(chosen?.[0] ?? "");
  if (chosen && isZig(chosen)) return [...chosen, "-target", zigTriple(target)];
  if (chosen && name.includes("clang")) return [...chosen, `--target=${clangTriple(target)}`];
  if (chosen && isNamedFor(name, target)) return [...chosen];
  return installedCommand(target);
}

/** x86_64-linux-gnu-g++ has the processor of x86_64-w64-mingw32 and of x86_64-linux-musl, and builds for neither. */
function isNamedFor(name: string, target: Target): boolean {
  if (!name.startsWith(target.processor)) return false;
  const named = targetOf(name);
  return named.system === "other" || (named.system === target.system && (named.isMusl || !target.isMusl));
}

function installedCommand(target: Target): string[] {
  const gcc = `${target.system === "windows" ? MINGW : target.triple}-g++`;
  // Debian has two for Windows, and only this one has std::thread, which inline C++ may use.
  const found = findProgram(`${gcc}-posix`) ?? findProgram(gcc);
  if (found) return [found];
  const apples = target.system === "darwin" && HOST.system === "darwin" ? findProgram("clang++") : undefined;
  if (apples) return [apples, `--target=${clangTriple(target)}`];
  if (target.system !== "darwin" && !target.isMusl) {
    const packages =
      target.system === "windows" ? MINGW_PACKAGES : { apt: `g++-${target.triple.replaceAll("_", "-")}` };
    throw new UsageError(`The cross compiler ${gcc} was not found.`, installHint(packages));
  }
  const zig = findProgram("zig");
  if (zig) return [zig, "c++", "-target", zigTriple(target)];
  throw new UsageError(
    `Building for ${target.triple} needs zig, which was not found.`,
    "Get it from ziglang.org or your package manager, and put it on PATH.",
  );
}

/** Such as 13.0 in aarch64-macos.13.0 or arm64-apple-macos13.0: the oldest macOS that the program is to run on. */
function macosVersion({ triple }: Target): string | undefined {
  return /-macosx?\.?(\d[\d.]*)/.exec(triple)?.[1];
}

function clangTriple(target: Target): string {
  if (target.system === "darwin") return `${target.processor}-apple-macos${macosVersion(target) ?? "13.3"}`;
  return target.system === "windows" ? MINGW : target.triple;
}

/** zig names no vendor, and no generation of a processor. */
function zigTriple(target: Target): string {
  const { system, processor, triple } = target;
  if (system === "windows") return `${processor}-windows-gnu`;
  const family = isIntel32(target) ? "x86" : processor;
  if (system !== "darwin") return `${family}-${triple.slice(triple.indexOf("linux"))}`;
  return [`${processor}-macos`, macosVersion(target)].filter(Boolean).join(".");
}
