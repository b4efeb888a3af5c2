/** The machine that a program is built for. It need not be the one on which the toolchain runs. */
import { UsageError } from "../../system/usage-error.ts";

export interface Target {
  /** As the compiler or the user has spelled it. */
  readonly triple: string;
  /** "other" is a POSIX system whose own compiler builds for it, with the portable back end. */
  readonly system: "linux" | "darwin" | "windows" | "other";
  readonly processor: string;
  readonly isMusl: boolean;
  readonly executableSuffix: string;
}

const SYSTEMS: readonly (readonly [Target["system"], RegExp])[] = [
  ["linux", /^linux/],
  ["darwin", /^(?:darwin|macos)/],
  ["windows", /^(?:mingw32|windows)$/],
];

export function targetOf(triple: string): Target {
  const [first = "", ...words] = triple.split("-");
  const [system = "other"] = SYSTEMS.find(([, name]) => words.some((word) => name.test(word))) ?? [];
  return {
    triple,
    system,
    processor: first === "arm64" ? "aarch64" : first,
    isMusl: words.some((word) => word.startsWith("musl")),
    executableSuffix: system === "windows" ? ".exe" : "",
  };
}

/** The target that --target names. */
export function supportedTarget(triple: string): Target {
  const target = targetOf(triple);
  if (/^[\w.]+(?:-[\w.]+)+$/.test(triple) && isSupported(target)) return target;
  throw new UsageError(
    `The target ${triple} is not supported; those that are include x86_64-w64-mingw32, aarch64-macos, x86_64-macos, ` +
      "x86_64-linux-musl, aarch64-linux-gnu and arm-linux-gnueabihf.",
  );
}

export function isSupported({ system, processor, triple }: Target): boolean {
  switch (system) {
    case "linux":
      return true;
    case "darwin":
      return processor === "x86_64" || processor === "aarch64";
    case "windows":
      return processor === "x86_64" && !/-(?:msvc|cygnus)/.test(triple);
    case "other":
      return false;
    default:
      return system satisfies never;
  }
}

export function isArm32({ processor }: Target): boolean {
  return /^(?:arm|thumb)/.test(processor);
}

export function isIntel32({ processor }: Target): boolean {
  return /^(?:i\d86|x86)$/.test(processor);
}
