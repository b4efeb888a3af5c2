import { homedir } from "node:os";
import { win32 } from "node:path";
import { foldCase } from "../../files/paths.ts";
import type { Platform } from "../platform.ts";
import { needsResponseFile, quote, split } from "./command-lines.ts";
import { moveOver } from "./move-over.ts";
import { WINDOWS_PROCESSES } from "./processes.ts";
import { isExecutable, placesOf } from "./search.ts";

const COMPILERS = ["g++", "clang++"];

export function windows(): Platform {
  const isNullDevice = (path: string): boolean => /(?:^|[\\/])nul$/i.test(path);
  return {
    system: "windows",
    files: {
      nullDevice: "nul",
      clockTickMs: 16,
      cacheFolder: () => process.env.LOCALAPPDATA || win32.join(homedir(), "AppData", "Local"),
      systemFolders,
      // Editors and shells differ in the case of the drive letter.
      resolve: (base, path) => win32.resolve(base, path).replace(/^[a-z]:/, (drive) => drive.toUpperCase()),
      comparable: (path) => foldCase(path).replaceAll("/", "\\"),
      isNullDevice,
      isVirtual: (path) => isNullDevice(path) || path.startsWith("\\\\.\\"),
      descriptorAt: () => undefined,
      moveOver,
    },
    commands: { executableSuffix: ".exe", placesOf, isExecutable, split, quote, needsResponseFile },
    processes: WINDOWS_PROCESSES,
    packageManagers: () => (process.env.MSYSTEM && process.env.MINGW_PACKAGE_PREFIX ? ["msys2"] : ["winget", "msys2"]),
  };
}

/** The system has no headers. Each compiler brings its own, in folders beside its bin. */
function systemFolders(): string[] {
  const compilers = COMPILERS.flatMap((name) => placesOf(name, ".").find(isExecutable) ?? []);
  const besideCompilers = compilers.flatMap((path) =>
    ["bin", "include", "lib", "libexec", "x86_64-w64-mingw32"].map((name) => win32.resolve(path, "..", "..", name)),
  );
  return [process.env.SystemRoot ?? "C:\\Windows", ...besideCompilers];
}
