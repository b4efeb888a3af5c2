/** The process table by way of ps, for a system without Linux's /proc. */
import { spawnSync } from "node:child_process";
import type { ProcessStatus, ProcessTable } from "./process-table.ts";

/** The start comes last, since it has spaces in it. */
const COLUMNS = ["pid", "ppid", "pgid", "tpgid", "stat", "lstart"].flatMap((name) => ["-o", `${name}=`]);

export function ps(...args: string[]): string {
  return spawnSync("/bin/ps", args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }).stdout ?? "";
}

export function parseListing(listing: string): ProcessStatus[] {
  const rows = listing.matchAll(/^ *(\d+) +(\d+) +(\d+) +(-?\d+) +(\S+) +(.*?) *$/gm);
  return [...rows].map(([, pid, parent, group, foregroundGroup, state = "", startedAt]) => ({
    pid: Number(pid),
    startedAt,
    isStopped: state.startsWith("T"),
    hasEnded: state.startsWith("Z"),
    parent: Number(parent),
    group: Number(group),
    // Without a terminal it is 0 or -1.
    hasTerminal: Number(foregroundGroup) > 0,
    isInForeground: foregroundGroup === group,
  }));
}

export const PS_TABLE: ProcessTable = {
  isPassive: false,
  statusOf: (pid) => parseListing(ps(...COLUMNS, "-p", String(pid)))[0],
  all: () => parseListing(ps(...COLUMNS, "-A")),
  environmentOf: () => "",
  inheritedIgnores: () => [],
};
