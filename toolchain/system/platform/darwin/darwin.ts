import { homedir } from "node:os";
import { join } from "node:path";
import { foldCase } from "../../files/paths.ts";
import type { Platform } from "../platform.ts";
import { POSIX_COMMANDS, POSIX_FILES } from "../posix/posix.ts";
import { PosixProcesses } from "../posix/processes.ts";
import { PS_TABLE, ps } from "../posix/ps.ts";

/** The SDK, and the packages of Homebrew and MacPorts. */
const DEVELOPER_FOLDERS = ["/Library/Developer", "/Applications/Xcode.app", "/System", "/opt/homebrew", "/opt/local"];

export function darwin(): Platform {
  return {
    system: "darwin",
    files: {
      ...POSIX_FILES,
      cacheFolder: () => join(homedir(), "Library", "Caches"),
      systemFolders: () => [...POSIX_FILES.systemFolders(), ...DEVELOPER_FOLDERS],
      // A volume may be formatted otherwise, where this costs at most a needless look at a file.
      comparable: foldCase,
    },
    commands: POSIX_COMMANDS,
    processes: new PosixProcesses({
      ...PS_TABLE,
      environmentOf: (pid) => ps("-E", "-ww", "-o", "command=", "-p", String(pid)),
    }),
    packageManagers: () => ["xcode", "brew"],
  };
}
