import { join } from "node:path";
import { digestOf, keyOf } from "../system/digest.ts";
import { visibleEntriesIn } from "../system/files/paths.ts";
import { contentOf } from "../system/files/read-file.ts";
import { settledStampOf } from "../system/files/stamps.ts";
import { INSTALLATION } from "../system/installation.ts";
import { Memos } from "../system/memos.ts";

interface StampedDigest {
  readonly stamps: string;
  readonly digest: string;
}

let last: StampedDigest | undefined;

/** The runtime's files, by their paths inside its folder. */
export function runtimeFiles(): string[] {
  const under = (folder: string, prefix: string): string[] =>
    visibleEntriesIn(folder).flatMap(({ name, path, isFolder }) => {
      if (isFolder) return under(path, `${prefix}${name}/`);
      return /\.(h|cpp)$/.test(name) ? prefix + name : [];
    });
  return under(INSTALLATION.runtime, "").sort();
}

export function readRuntimeFile(path: string): Buffer {
  return contentOf(join(INSTALLATION.runtime, path)) ?? Buffer.alloc(0);
}

export function readRuntime(): Map<string, Buffer> {
  return new Map(runtimeFiles().map((path) => [path, readRuntimeFile(path)]));
}

/** The content decides. Unchanged stamps only save reading it. */
export function runtimeDigest(paths: readonly string[]): string {
  const each = paths.map((path) => settledStampOf(join(INSTALLATION.runtime, path)));
  const stamps = keyOf(paths, each);
  const memos = new Memos<StampedDigest>("runtime digest");
  last ??= memos.get("");
  if (last?.stamps === stamps) return last.digest;
  const digest = keyOf(paths.map((path) => [path, digestOf(readRuntimeFile(path))]));
  if (!each.includes(undefined)) {
    last = { stamps, digest };
    memos.set("", last);
  }
  return digest;
}
