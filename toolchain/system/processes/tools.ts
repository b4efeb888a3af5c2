import type { ChildProcess, SpawnOptions, spawn } from "node:child_process";
import { basename, resolve } from "node:path";
import { HOST } from "../platform/host.ts";
import type { ProcessGroup } from "../platform/platform.ts";
import { describeSystemError } from "../system-error.ts";
import { GRACE_MS, guard } from "./guard.ts";
import { withResponseFile } from "./response-file.ts";

export interface ToolResult {
  readonly ok: boolean;
  readonly stdout: string;
  /** Both streams, in the order of their writing. */
  readonly output: string;
}

/** Where a shell in the folder `base` would look for the program, in order. */
export function placesOfProgram(name: string, base = "."): string[] {
  return HOST.commands.placesOf(name, base);
}

export function findProgram(name: string, base = "."): string | undefined {
  return placesOfProgram(name, base).find(HOST.commands.isExecutable);
}

/** The name by which it is called, such as g++ for C:\bin\g++.exe. */
export function nameOfProgram(path: string): string {
  return basename(path).replace(/\.(?:exe|cmd|bat)$/i, "");
}

export interface StartedTool {
  /** Gives the tool its standard input, and waits for its end. An abort also ends what the tool has started. */
  finish(input: string | Buffer, signal?: AbortSignal): Promise<ToolResult>;
}

/** Variables that a tool gets beside ours. */
export type Variables = Readonly<Record<string, string>>;

/** These would make a tool that is a shell script run start-up code, or run differently. */
const SHELL_START_UP = /^(?:BASH_ENV|ENV|SHELLOPTS|BASHOPTS|BASH_FUNC_.*)$/s;

export async function runTool(
  command: readonly string[],
  cwd: string,
  signal?: AbortSignal,
  variables?: Variables,
): Promise<ToolResult> {
  signal?.throwIfAborted();
  return (await startTool(command, cwd, variables)).finish("", signal);
}

/** Without a shell, and in a process group of its own. */
export async function startTool(command: readonly string[], cwd: string, variables?: Variables): Promise<StartedTool> {
  // Loaded here, because a build with nothing to do runs no tool.
  const { $, quote } = await import("zx/core");
  const [program = ""] = command;
  const { words, release } = withResponseFile(command);
  let group: ProcessGroup | undefined;
  // zx offers a line for a shell, which the words themselves replace.
  const spawnDirectly = (_line: string, _args: readonly string[], options: SpawnOptions): ChildProcess => {
    group = HOST.processes.startGroup(words, options);
    return group.child;
  };
  const inherited = Object.entries(process.env).filter(([name]) => !SHELL_START_UP.test(name));
  // Each option is given, since zx takes its defaults from ZX_* variables.
  const running = $({
    cwd,
    env: { ...Object.fromEntries(inherited), PWD: resolve(cwd), ...variables },
    spawn: spawnDirectly as typeof spawn,
    shell: true,
    quote,
    preferLocal: false,
    timeout: 0,
    detached: false,
    nothrow: true,
    quiet: true,
    verbose: false,
    stdio: "pipe",
  })`${command}`;
  const { child, send } = group ?? {};
  const letGo = send && guard(send);
  let hasEnded = false;
  let killer: NodeJS.Timeout | undefined;
  const ended = running.finally(() => {
    hasEnded = true;
    clearTimeout(killer);
    letGo?.();
    release();
  });
  const abort = (): void => {
    if (hasEnded) return;
    send?.("SIGTERM");
    killer = setTimeout(() => {
      send?.("SIGKILL");
      // A process that is out of our reach may still hold them open.
      for (const pipe of [child?.stdout, child?.stderr]) pipe?.destroy();
    }, GRACE_MS);
  };
  return {
    async finish(input, signal) {
      if (signal?.aborted) abort();
      signal?.addEventListener("abort", abort);
      // A tool that has ended already shows that by its status.
      child?.stdin?.on("error", () => {}).end(input);
      const { exitCode, stdout, stdall, signal: endedBy, cause } = await ended;
      signal?.removeEventListener("abort", abort);
      signal?.throwIfAborted();
      if (cause)
        return { ok: false, stdout, output: `${program} could not be started: ${describeSystemError(cause)}.\n` };
      return {
        ok: exitCode === 0,
        stdout,
        output: endedBy ? `${stdall}${program} was ended by ${endedBy}.\n` : stdall,
      };
    },
  };
}
