import { type Entry, tarGz } from "./archives.ts";
import { type Contents, withChecksums } from "./contents.ts";
import type { Destination } from "./formats.ts";
import { systemdUnit } from "./systemd-unit.ts";
import { zip } from "./zip.ts";

export function binaryArchive(
  contents: Contents,
  program: Entry,
  destination: Destination,
  format: "tar" | "zip",
): Buffer {
  const { slug, version, data } = contents;
  const isLinux = destination === "linux" || destination === "musl";
  const entries = [{ ...program, isExecutable: true }, ...data, ...(isLinux ? systemdUnit(contents, "") : [])];
  return (format === "zip" ? zip : tarGz)(`${slug}-${version}`, withChecksums(entries));
}
