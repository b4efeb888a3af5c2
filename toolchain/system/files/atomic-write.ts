/** Writes the toolchain's own files, such as those in build/. A user's file goes through write-file.ts. */
import { randomBytes } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HOST } from "../platform/host.ts";
import { contentOf } from "./read-file.ts";

/** Lets `make` write a draft, which takes the file's place only if `make` returns true. */
export async function replaceFile(path: string, make: (draft: string) => Promise<boolean>): Promise<boolean> {
  const draft = draftFor(path);
  try {
    const isMade = await make(draft);
    if (isMade) HOST.files.moveOver(draft, path);
    return isMade;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** No reader ever sees half of it. A file that has the content already is left alone. */
export function writeWhole(path: string, content: string | Buffer): void {
  if (contentOf(path)?.equals(Buffer.from(content))) return;
  const draft = draftFor(path);
  try {
    writeFileSync(draft, content);
    HOST.files.moveOver(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Whether a file of that name is what a build has left that was killed, or that replaced a running program. */
export function isDraft(name: string): boolean {
  return /^draft-(?:replaced-)?[\da-f]{16}\b/.test(name);
}

function draftFor(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  // A compiler for Windows would add .exe to a name without an ending.
  const ending = /\.(?:exe|gch)$/.exec(path)?.[0] ?? "";
  return join(dirname(path), `draft-${randomBytes(8).toString("hex")}${ending}`);
}
