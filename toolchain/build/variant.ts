import type { CppOptions } from "../codegen/cpp-program.ts";

export type Sanitizer = NonNullable<CppOptions["sanitize"]>;

/** A kind of build. Each has folders of its own, so that they don't outdate one another. */
export type Variant = Omit<CppOptions, "hasCppFiles">;

export interface VariantOptions extends Omit<Variant, "profile"> {
  readonly release?: boolean | undefined;
}

export function variantOf({ release, sanitize, leaks, trapUnsafe }: VariantOptions): Variant {
  return { profile: release ? "release" : "development", sanitize, leaks, trapUnsafe };
}

export function nameOf({ profile, sanitize, leaks, trapUnsafe }: Variant): string {
  return [profile, sanitize, leaks && "leaks", trapUnsafe && "trap-unsafe"].filter(Boolean).join("-");
}
