import { accessSync, constants, mkdirSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { BUILD_FOLDER } from "../project/reading/layout.ts";
import { HOST } from "../system/platform/host.ts";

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

export function workRoot(root: string): string {
  return join(root, BUILD_FOLDER, "sappeur");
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

/** Undefined when it can't be written. */
export function sharedCache(): string | undefined {
  const configured = process.env.XDG_CACHE_HOME;
  try {
    const parent = configured && isAbsolute(configured) ? configured : HOST.files.cacheFolder();
    const folder = resolve(parent, "sappeur");
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}
