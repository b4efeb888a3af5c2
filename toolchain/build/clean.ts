import { existsSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { namesIn } from "../project/listing.ts";
import { BUILD_FOLDER } from "../project/project.ts";
import { workRoot } from "./folders.ts";
import type { Job } from "./jobs.ts";
import { LINK_RECORDS } from "./link.ts";

/** A build that is running beside this one may still need a younger file. */
const UNUSED_FOR_MS = 10 * 60 * 1000;

/** Removes our programs and work files from build/, and leaves the user's. Returns whether there were any. */
export function removeBuildOutput(root: string): boolean {
  const work = workRoot(root);
  if (!existsSync(work)) return false;
  for (const variant of namesIn(work)) {
    const folder = join(root, BUILD_FOLDER, variant);
    for (const name of namesIn(join(work, variant, LINK_RECORDS))) rmSync(join(folder, name), { force: true });
    removeIfEmpty(folder);
  }
  rmSync(work, { recursive: true, force: true });
  removeIfEmpty(join(root, BUILD_FOLDER));
  return true;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds files of the user's, or is a link.
  }
}

/** Removes the files of jobs that no build has used for a while. */
export function removeUnusedObjects(folder: string, jobs: readonly Job[]): void {
  const inUse = new Set(jobs.flatMap((job) => [job.stem, job.precompiled?.stem]));
  for (const name of namesIn(folder)) {
    const stem = join(folder, name.split(".")[0] ?? name);
    if (inUse.has(stem)) continue;
    const status =
      statSync(`${stem}.json`, { throwIfNoEntry: false }) ?? statSync(join(folder, name), { throwIfNoEntry: false });
    if (status && Date.now() - status.mtimeMs > UNUSED_FOR_MS) rmSync(join(folder, name), { force: true });
  }
}
