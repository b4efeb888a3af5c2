import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { UsageError } from "../project/usage-error.ts";
import { stampOf } from "./files.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface ToolResult {
  readonly ok: boolean;
  readonly stdout: string;
  /** Both streams, in the order of their writing. */
  readonly output: string;
}

/** The process groups that must not outlive us. Being groups of their own, they miss the terminal's Ctrl-C. */
const groups = new Set<number>();

export function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-leader, signal);
  } catch {
    return false;
  }
}

function endGroups(): void {
  for (const leader of groups) signalGroup(leader, "SIGTERM");
}

function onStopSignal(signal: NodeJS.Signals): void {
  // Whoever else listens decides what the signal means.
  if (process.listenerCount(signal) > 1) return;
  endGroups();
  listen("off");
  process.kill(process.pid, signal);
}

function listen(change: "on" | "off"): void {
  process[change]("exit", endGroups);
  for (const signal of STOP_SIGNALS) process[change](signal, onStopSignal);
}

/** Ends the group if we end first. Returns the function that lets go of it. */
export function guardGroup(leader: number): () => void {
  if (groups.size === 0) listen("on");
  groups.add(leader);
  return () => {
    if (groups.delete(leader) && groups.size === 0) listen("off");
  };
}

/** As a shell would find it, from the folder `base`. */
export function findProgram(name: string, base = "."): string | undefined {
  const folders = name.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => resolve(base, folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  if (stampOf(path) === undefined) return false;
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs a tool in a process group of its own, so that an abort also ends what the tool has started. */
export async function runTool(command: readonly string[], cwd: string, signal?: AbortSignal): Promise<ToolResult> {
  // Loaded here, because a build with nothing to do runs no tool.
  const { $, quote } = await import("zx/core");
  signal?.throwIfAborted();
  const shell = findProgram("bash") ?? findProgram("/bin/bash");
  if (!shell) throw new UsageError("bash is not installed.", "The C++ compiler is started through it.");
  // Each option is given, since zx takes its defaults from ZX_* variables.
  const running = $({
    ...{ cwd, shell, quote, prefix: "exec ", postfix: "", preferLocal: false, timeout: 0 },
    ...{ detached: true, nothrow: true, quiet: true, verbose: false, stdio: ["ignore", "pipe", "pipe"] },
  })`${command}`;
  const { pid } = running;
  const letGo = pid ? guardGroup(pid) : undefined;
  const abort = (): void => void (pid && signalGroup(pid, "SIGTERM"));
  signal?.addEventListener("abort", abort);
  try {
    const { exitCode, stdout, stdall, signal: endedBy } = await running;
    signal?.throwIfAborted();
    return {
      ok: exitCode === 0,
      stdout,
      output: endedBy ? `${stdall}${command[0]} was ended by ${endedBy}.\n` : stdall,
    };
  } finally {
    signal?.removeEventListener("abort", abort);
    letGo?.();
  }
}
