import { join } from "node:path";
import { BUILD_FOLDER, workRoot } from "../project/reading/layout.ts";
import { sharedCache } from "../system/shared-cache.ts";

/** Where one kind of build of one project goes. */
export interface Folders {
  /** Holds the program. */
  readonly program: string;
  /** Holds the rest, and only files of ours. */
  readonly work: string;
  readonly cpp: string;
  readonly objects: string;
  /** For the objects that other projects can use too. */
  readonly shared: string;
}

export function compileCommandsPath(root: string): string {
  return join(root, BUILD_FOLDER, "compile_commands.json");
}

export function packageFolder(root: string): string {
  return join(root, BUILD_FOLDER, "package");
}

export function foldersFor(root: string, variant: string): Folders {
  const work = join(workRoot(root), variant);
  const objects = join(work, "objects");
  return {
    program: join(root, BUILD_FOLDER, variant),
    work,
    cpp: join(work, "cpp"),
    objects,
    shared: sharedCache() ?? objects,
  };
}
