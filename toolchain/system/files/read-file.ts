/** Reading files that may be missing. */
import { readFileSync, type Stats, statSync } from "node:fs";
import { isSystemError } from "../system-error.ts";

export type Statuses = ReadonlyMap<string, Stats | undefined>;

const NO_THROW = { throwIfNoEntry: false };

export function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (isSystemError(error) || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function contentOf(path: string): Buffer | undefined {
  return unlessUnreadable(() => readFileSync(path));
}

/** Undefined for a missing or torn file. */
export function readJson(path: string): unknown {
  return unlessUnreadable(() => JSON.parse(readFileSync(path, "utf8")));
}

let seen: Map<string, Stats | undefined> | undefined;

export function statusOf(path: string): Stats | undefined {
  let status: Stats | undefined;
  try {
    status = statSync(path, NO_THROW);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
  seen?.set(path, status);
  return status;
}

/** Also returns the last status that `work` has seen of each path, which spares a second look. One may run at a time. */
export async function withStatusesSeen<Result>(work: () => Promise<Result>): Promise<[Result, Statuses]> {
  const statuses = new Map<string, Stats | undefined>();
  seen = statuses;
  try {
    return [await work(), statuses];
  } finally {
    seen = undefined;
  }
}
