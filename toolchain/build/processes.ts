import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { UsageError } from "../project/usage-error.ts";
import { stampOf } from "./files.ts";

/** How long a process may take to end after SIGTERM. */
export const GRACE_MS = 1000;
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

export interface StartedTool {
  /** Gives the tool its standard input, and waits for its end. An abort also ends what the tool has started. */
  finish(input: string | Buffer, signal?: AbortSignal): Promise<ToolResult>;
}

export async function runTool(command: readonly string[], cwd: string, signal?: AbortSignal): Promise<ToolResult> {
  signal?.throwIfAborted();
  return (await startTool(command, cwd)).finish("", signal);
}

/** In a process group of its own. */
export async function startTool(command: readonly string[], cwd: string): Promise<StartedTool> {
  // Loaded here, because a build with nothing to do runs no tool.
  const { $, quote } = await import("zx/core");
  const shell = findProgram("bash") ?? findProgram("/bin/bash");
  if (!shell) throw new UsageError("bash is not installed.", "The C++ compiler is started through it.");
  // Each option is given, since zx takes its defaults from ZX_* variables.
  const running = $({
    cwd,
    shell,
    quote,
    prefix: "exec ",
    postfix: "",
    preferLocal: false,
    timeout: 0,
    detached: true,
    nothrow: true,
    quiet: true,
    verbose: false,
    stdio: "pipe",
  })`${command}`;
  const { pid, child } = running;
  const letGo = pid ? guardGroup(pid) : undefined;
  let hasEnded = false;
  let killer: NodeJS.Timeout | undefined;
  const ended = running.finally(() => {
    hasEnded = true;
    clearTimeout(killer);
    letGo?.();
  });
  const abort = (): void => {
    if (pid && !hasEnded && signalGroup(pid, "SIGTERM"))
      killer = setTimeout(() => signalGroup(pid, "SIGKILL"), GRACE_MS);
  };
  return {
    async finish(input, signal) {
      if (signal?.aborted) abort();
      signal?.addEventListener("abort", abort);
      // A tool that has ended already shows that by its status.
      child?.stdin?.on("error", () => {}).end(input);
      const { exitCode, stdout, stdall, signal: endedBy } = await ended;
      signal?.removeEventListener("abort", abort);
      signal?.throwIfAborted();
      return {
        ok: exitCode === 0,
        stdout,
        output: endedBy ? `${stdall}${command[0]} was ended by ${endedBy}.\n` : stdall,
      };
    },
  };
}
