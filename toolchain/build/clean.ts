import { existsSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BUILD_FOLDER, workRoot } from "../project/reading/layout.ts";
import { isDraft } from "../system/files/atomic-write.ts";
import { namesIn } from "../system/files/paths.ts";
import { compileCommandsPath, packageFolder } from "./folders.ts";
import { LINK_RECORDS } from "./steps/link.ts";

/** Removes our programs, packages and work files from build/, and leaves the user's. Returns whether there were any. */
export function removeBuildOutput(root: string): boolean {
  const work = workRoot(root);
  if (!existsSync(work)) return false;
  for (const variant of namesIn(work)) {
    const folder = join(root, BUILD_FOLDER, variant);
    for (const name of namesIn(join(work, variant, LINK_RECORDS))) rmSync(join(folder, name), { force: true });
    for (const name of namesIn(folder).filter(isDraft)) rmSync(join(folder, name), { force: true });
    removeIfEmpty(folder);
  }
  const packages = packageFolder(root);
  for (const checksum of namesIn(packages).filter((name) => name.endsWith(".sha256")))
    for (const name of [checksum, checksum.replace(/\.sha256$/, "")]) rmSync(join(packages, name), { force: true });
  removeIfEmpty(packages);
  rmSync(compileCommandsPath(root), { force: true });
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
