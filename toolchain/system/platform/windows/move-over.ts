/**
 * Windows replaces no file that is running, or that a virus scanner or an editor has open. A running program can be
 * renamed, though, and the others soon let go.
 */
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { isFile, namesIn } from "../../files/paths.ts";
import { isSystemError } from "../../system-error.ts";

const IN_USE = ["EPERM", "EBUSY", "EACCES"];
const PAUSES_MS = [1, 5, 20, 50, 100, 200, 400, 800];
const SET_ASIDE = /^draft-replaced-[\da-f]{16}$/;

/** The folders that hold a program which was still running when it was set aside. */
const untidy = new Set<string>();

export function moveOver(from: string, to: string, rename: typeof fs.renameSync = fs.renameSync): void {
  const tryRenaming = (old: string, wanted: string): boolean => {
    try {
      rename(old, wanted);
      return true;
    } catch (error) {
      if (isSystemError(error) && IN_USE.includes(error.code ?? "")) return false;
      throw error;
    }
  };
  // Only a program is set aside. Any other file must not be missing for a moment, since another build may be reading it.
  const isProgram = /\.exe$/i.test(to) && isFile(to);
  const aside = join(dirname(to), `draft-replaced-${randomBytes(8).toString("hex")}`);
  const tryInTwoSteps = (): boolean => {
    if (!tryRenaming(to, aside)) return false;
    if (tryRenaming(from, to)) return true;
    rename(aside, to);
    return false;
  };
  const isMoved = PAUSES_MS.some((pause) => {
    if (tryRenaming(from, to) || (isProgram && tryInTwoSteps())) return true;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    return false;
  });
  if (!isMoved) rename(from, to);
  if (isProgram) removeSetAside(dirname(to));
}

function removeSetAside(folder: string): void {
  for (const name of namesIn(folder).filter((one) => SET_ASIDE.test(one))) {
    try {
      fs.unlinkSync(join(folder, name));
    } catch {
      if (!untidy.has(folder)) process.once("exit", () => removeSetAside(folder));
      untidy.add(folder);
    }
  }
}
