/** The process table, from /proc. */
import { constants as fileConstants } from "node:fs";
import { constants } from "node:os";
import { namesIn } from "../../files/paths.ts";
import { contentOf } from "../../files/read-file.ts";
import type { ProcessStatus, ProcessTable } from "../posix/process-table.ts";

const TRAPPABLE = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;
const SHELL = /^(?:a|ba|da|k|z)?sh$|\.sh$/;

interface LinuxStatus extends ProcessStatus {
  readonly name: string;
  readonly session: number;
}

export const PROC_TABLE: ProcessTable = {
  isPassive: true,
  statusOf: processStatus,
  all() {
    const pids = namesIn("/proc").map(Number).filter(Number.isInteger);
    return pids.flatMap((pid) => processStatus(pid) ?? []);
  },
  environmentOf: (pid) => readProcessFile(pid, "environ"),
  inheritedIgnores: () => [...ignoredByParent(), ...(hasInputOfNohup() ? (["SIGHUP"] as const) : [])],
};

function readProcessFile(pid: number, name: string): string {
  return contentOf(`/proc/${pid}/${name}`)?.toString("latin1") ?? "";
}

function processStatus(pid: number): LinuxStatus | undefined {
  // The name may itself hold spaces and parentheses.
  const [, name, fields] = /^\d+ \((.*)\) (.*)/s.exec(readProcessFile(pid, "stat")) ?? [];
  if (name === undefined || fields === undefined) return undefined;
  const [state, parent, group, session, terminal, foregroundGroup, ...rest] = fields.split(" ");
  return {
    pid,
    startedAt: rest[13],
    name,
    isStopped: state === "T",
    hasEnded: state === "Z" || state === "X",
    parent: Number(parent),
    group: Number(group),
    session: Number(session),
    hasTerminal: terminal !== "0",
    isInForeground: foregroundGroup === group,
  };
}

function ignoredByParent(): NodeJS.Signals[] {
  const [own, parent] = [processStatus(process.pid), processStatus(process.ppid)];
  if (!own || parent?.session !== own.session) return [];
  const mask = BigInt(`0x${/^SigIgn:\s*(\w+)/m.exec(readProcessFile(parent.pid, "status"))?.[1] ?? 0}`);
  const signals = TRAPPABLE.filter((signal) => (mask >> BigInt(constants.signals[signal] - 1)) & 1n);
  // Interactive shells, `time` and system() ignore signals for themselves alone, though never SIGHUP.
  const isScript = parent.group === own.group && SHELL.test(parent.name);
  if (!isScript) return signals.filter((signal) => signal === "SIGHUP");
  // bash always ignores SIGQUIT for itself.
  return signals.filter((signal) => signal !== "SIGQUIT" || signals.includes("SIGINT"));
}

/** nohup replaces a terminal by an input that can't be read. */
function hasInputOfNohup(): boolean {
  const inputFlags = /^flags:\s*(\d+)/m.exec(readProcessFile(process.pid, "fdinfo/0"))?.[1] ?? "0";
  return (Number.parseInt(inputFlags, 8) & fileConstants.O_WRONLY) !== 0;
}
