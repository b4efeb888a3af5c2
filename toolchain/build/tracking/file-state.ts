import * as v from "valibot";
import { digestOf } from "../../system/digest.ts";
import { contentOf, statusOf } from "../../system/files/read-file.ts";
import { stampOf } from "../../system/files/stamps.ts";

/** A file as a compilation found it. Without a stamp, it was absent. */
export const FILE_STATE = v.object({ path: v.string(), stamp: v.optional(v.string()), digest: v.optional(v.string()) });
export type FileState = v.InferOutput<typeof FILE_STATE>;

export function stateOf(path: string): FileState {
  const stamp = stampOf(path);
  const content = stamp === undefined ? undefined : contentOf(path);
  return content ? { path, stamp, digest: digestOf(content) } : { path };
}

/** The content decides. An equal stamp only saves reading it. */
export function isUnchanged({ path, stamp, digest }: FileState): boolean {
  if (stamp === undefined) return !statusOf(path);
  return stampOf(path) === stamp || stateOf(path).digest === digest;
}

/** For a file of which it is unknown what the compiler saw. It matches no file. */
export function unknownState(path: string): FileState {
  return { path, stamp: "", digest: "" };
}

export function isUnknown({ stamp }: FileState): boolean {
  return stamp === "";
}
