/** Which kind of package suits which system. */
import { UsageError } from "../system/usage-error.ts";

export type Format = "tar" | "zip" | "deb" | "source";

/** What a program needs of the machine that runs it, beside the processor. */
export type Destination = "linux" | "musl" | "macos" | "windows";

export function destinationOf(triple: string): Destination {
  if (/mingw|windows/.test(triple)) return "windows";
  if (/darwin|macos/.test(triple)) return "macos";
  return triple.includes("musl") ? "musl" : "linux";
}

export function formatFor(destination: Destination, wanted: Format | undefined): Format {
  const usual = destination === "windows" ? "zip" : "tar";
  const hint = `Leave --format out, which gives a ${usual === "zip" ? ".zip" : ".tar.gz"}.`;
  if (wanted === "deb" && destination !== "linux")
    throw new UsageError("A Debian package can hold only a program for Linux with glibc.", hint);
  if (wanted === "zip" && destination !== "windows")
    throw new UsageError("A .zip is only for a Windows program, which needs no permission to run.", hint);
  return wanted ?? usual;
}
