/** Tells whether a file has changed, without reading it where that can be avoided. */
import type { Stats } from "node:fs";
import { digestOf } from "../digest.ts";
import { HOST } from "../platform/host.ts";
import { contentOf, statusOf } from "./read-file.ts";

/** The kernel's file times lag the clock by up to a tick. */
export const CLOCK_TICK_MS = HOST.files.clockTickMs;
const LARGEST_DIGESTED_BYTES = 100_000;

/** Changes whenever the file is written or replaced, even if its old date is put back. Undefined when there is none. */
export function stampOf(path: string): string | undefined {
  const status = statusOf(path);
  return status?.isFile() ? stampFrom(status) : undefined;
}

function stampFrom({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
}

/** A file's stamp, an empty text for something else such as a folder, and null where there is nothing. */
export function presenceOf(path: string): string | null {
  return presenceFrom(statusOf(path));
}

export function presenceFrom(status: Stats | undefined): string | null {
  if (!status) return null;
  return status.isFile() ? stampFrom(status) : "";
}

/** The content decides, but reading a whole compiler would take too long. */
export function fingerprintOf(path: string): string | undefined {
  const size = statusOf(path)?.size ?? 0;
  return size > LARGEST_DIGESTED_BYTES ? stampOf(path) : digestOf(contentOf(path) ?? "");
}

/** Whether a tool that started at that time may have seen another version of the file. */
export function hasChangedSince(path: string, time: number): boolean {
  const status = statusOf(path);
  return status?.isFile() === true && status.ctimeMs > time - CLOCK_TICK_MS;
}

/** Undefined for a file that has just changed: some file systems keep times to two seconds only. */
export function settledStampOf(path: string): string | undefined {
  return settledStampFrom(statusOf(path));
}

export function settledStampFrom(status: Stats | undefined): string | undefined {
  return status?.isFile() && status.ctimeMs <= Date.now() - 2500 ? stampFrom(status) : undefined;
}
