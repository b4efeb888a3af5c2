import { contentOf } from "../../files/read-file.ts";
import type { Platform } from "../platform.ts";
import { numberIn, POSIX_COMMANDS, POSIX_FILES } from "../posix/posix.ts";
import { PosixProcesses } from "../posix/processes.ts";
import { managersOf } from "./distributions.ts";
import { PROC_TABLE } from "./proc.ts";

export function linux(): Platform {
  // Where /dev/stdout and /dev/fd/N lead.
  const ownDescriptor = new RegExp(`^/proc/${process.pid}/(?:task/\\d+/)?fd/(\\d+)$`);
  return {
    system: "linux",
    files: { ...POSIX_FILES, descriptorAt: (path) => numberIn(ownDescriptor, path) },
    commands: { ...POSIX_COMMANDS, awaitingArguments: (program) => ["xargs", "-0", "-r", program] },
    processes: new PosixProcesses(PROC_TABLE),
    packageManagers: () => managersOf(String(contentOf("/etc/os-release") ?? contentOf("/usr/lib/os-release") ?? "")),
  };
}
