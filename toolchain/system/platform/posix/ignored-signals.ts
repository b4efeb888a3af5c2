/**
 * A signal that is ignored stays so in every program that is started, which is how nohup works. Node.js breaks that
 * chain twice: it resets all signals before any script runs, and again in each child. So which ones our caller meant
 * us to ignore is read from what it has left behind, and a program gets them back from a `trap` in front of it.
 */
import { basename } from "node:path";
import type { ProcessTable } from "./process-table.ts";

let ignored: readonly NodeJS.Signals[] = [];

export function keepIgnoringSignals(table: ProcessTable): void {
  // Most shells name the command that they start in `_`.
  const isUnderNohup = basename(process.env._ ?? "") === "nohup";
  ignored = [...new Set([...table.inheritedIgnores(), ...(isUnderNohup ? (["SIGHUP"] as const) : [])])];
  for (const signal of ignored) process.on(signal, () => {});
}

export function isIgnored(signal: NodeJS.Signals): boolean {
  return ignored.includes(signal);
}

/** The command that starts the program with the signals ignored. `sh -c` reads no start-up file. */
export function withIgnoredSignals(command: readonly string[]): readonly string[] {
  if (ignored.length === 0) return command;
  const names = ignored.map((signal) => signal.replace("SIG", ""));
  return ["/bin/sh", "-c", `trap '' ${names.join(" ")}; exec "$@"`, "sh", ...command];
}
