import type { CppOptions } from "../codegen/cpp-program.ts";
import { UsageError } from "../system/usage-error.ts";

export type Sanitizer = NonNullable<CppOptions["sanitize"]>;

/** A kind of build. Each has folders of its own, so that they don't outdate one another. */
export interface Variant extends Omit<CppOptions, "hasCppFiles" | "takenNames"> {
  /** A triple such as aarch64-linux-gnu, for another machine than this one. */
  readonly target?: string | undefined;
  readonly static?: boolean | undefined;
  /** Without symbols, whose file names would differ from folder to folder. */
  readonly stripped?: boolean | undefined;
  /** Packaging has added Debian's hardening flags. */
  readonly hardened?: boolean | undefined;
  /** The program runs the project's tests. */
  readonly tests?: boolean | undefined;
}

export interface VariantOptions extends Omit<Variant, "profile"> {
  readonly release?: boolean | undefined;
}

export function variantOf(options: VariantOptions): Variant {
  const { release, sanitize, leaks, trapUnsafe, target, stripped, hardened, tests, splitsRelease } = options;
  if (options.static && sanitize)
    throw new UsageError("A sanitizer can't be linked statically.", "Leave one of the two out.");
  return {
    profile: release ? "release" : "development",
    sanitize,
    leaks,
    trapUnsafe,
    target,
    static: options.static,
    stripped,
    hardened,
    tests,
    splitsRelease,
  };
}

export function nameOf(variant: Variant): string {
  const { profile, sanitize, trapUnsafe, target } = variant;
  const marks = (["leaks", "static", "stripped", "hardened", "tests"] as const).filter((name) => variant[name]);
  return [profile, target, sanitize, ...marks, trapUnsafe && "trap-unsafe"].filter(Boolean).join("-");
}
