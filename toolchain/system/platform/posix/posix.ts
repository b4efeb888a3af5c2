/** What any Unix has. Linux and macOS start from it. */
import { accessSync, constants, existsSync, realpathSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { quote, split } from "shlex";
import { isFile } from "../../files/paths.ts";
import type { Commands, Files, Platform } from "../platform.ts";
import { PosixProcesses } from "./processes.ts";
import { PS_TABLE } from "./ps.ts";

const NULL_DEVICE = "/dev/null";
/** Half of the smallest limit in use, macOS's before version 11. The environment counts too. */
const LONGEST_COMMAND = 128 * 1024;

export const POSIX_FILES: Files = {
  nullDevice: NULL_DEVICE,
  clockTickMs: 10,
  cacheFolder: () => join(homedir(), ".cache"),
  systemFolders: () => ["/usr", "/lib", "/lib32", "/lib64", "/bin", "/sbin", "/include"],
  resolve: resolveThroughLinks,
  comparable: (path) => path,
  isNullDevice: (path) => path === NULL_DEVICE,
  isVirtual: (path) => /^\/(?:dev|proc)\//.test(path),
  descriptorAt: (path) => numberIn(/^\/dev\/fd\/(\d+)$/, path),
  moveOver: renameSync,
};

export const POSIX_COMMANDS: Commands = {
  executableSuffix: "",
  placesOf(name, base) {
    const folders = name.includes("/") ? [""] : (process.env.PATH ?? "").split(":");
    return folders.map((folder) => resolve(base, folder, name));
  },
  isExecutable,
  split,
  quote,
  needsResponseFile: (command) => Buffer.byteLength(command.join(" ")) > LONGEST_COMMAND,
};

export function posix(): Platform {
  return {
    system: "posix",
    files: POSIX_FILES,
    commands: POSIX_COMMANDS,
    processes: new PosixProcesses(PS_TABLE),
    packageManagers: () => [],
  };
}

export function numberIn(pattern: RegExp, text: string): number | undefined {
  const digits = pattern.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** After a link, ".." is the parent of its target. */
function resolveThroughLinks(base: string, path: string): string {
  const whole = isAbsolute(path) ? path : `${base}/${path}`;
  const [, upToParent, rest = ""] = /^(.*\/\.\.)(\/.*)?$/s.exec(whole) ?? [];
  if (upToParent === undefined || !existsSync(upToParent)) return resolve(whole);
  return resolve(realpathSync.native(upToParent), `.${rest}`);
}

function isExecutable(path: string): boolean {
  if (!isFile(path)) return false;
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
