/** Which kind of package suits which system. */
import type { Target } from "../build/tools/targets.ts";
import { UsageError } from "../system/usage-error.ts";

export type Format = "tar" | "zip" | "deb" | "source";

/** What a program needs of the machine that runs it, beside the processor. */
export type Destination = "linux" | "musl" | "macos" | "windows" | "other";

export function destinationOf({ system, isMusl }: Target): Destination {
  if (system === "linux") return isMusl ? "musl" : "linux";
  return system === "darwin" ? "macos" : system;
}

export function formatFor(destination: Destination, wanted: Format | undefined): Format {
  const usual = destination === "windows" ? "zip" : "tar";
  const hint = `Leave --format out, which gives a ${usual === "zip" ? ".zip" : ".tar.gz"}.`;
  if (wanted === "deb" && destination !== "linux")
    throw new UsageError("A Debian package can hold only a program for Linux with glibc.", hint);
  if (wanted === "zip" && destination !== "windows")
    throw new UsageError("A .zip is only for a Windows program.", hint);
  return wanted ?? usual;
}
