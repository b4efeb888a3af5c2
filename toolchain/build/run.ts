import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { GRACE_MS, guardGroup, signalGroup } from "./processes.ts";

const FORWARDED_SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"] as const;
const KEYBOARD_SIGNALS: ReadonlySet<string> = new Set(["SIGINT", "SIGQUIT"]);
const POLL_MS = 2;

/** As a shell reports it. */
async function statusOf(child: ChildProcess): Promise<number> {
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

/** Hands the program our standard streams and signals, and returns its status. */
export async function runProgram([executable = "", ...args]: readonly string[]): Promise<number> {
  const child = spawn(executable, args, { stdio: "inherit" });
  // The terminal sends its signals to the program as well.
  const forward = (signal: NodeJS.Signals): void =>
    void ((KEYBOARD_SIGNALS.has(signal) && isatty(0)) || child.kill(signal));
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    return await statusOf(child);
  } finally {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

export interface RunningProgram {
  /** Resolves when the program and all that it started are gone, so that its ports are free. */
  stop(): Promise<void>;
}

/** Starts the program in a process group of its own. `onExit` is not called for a program that was stopped. */
export async function startProgram(
  [executable = "", ...args]: readonly string[],
  onExit: (status: number) => void,
): Promise<RunningProgram> {
  const child = spawn(executable, args, { stdio: "inherit", detached: true });
  await once(child, "spawn");
  const leader = child.pid as number;
  const letGo = guardGroup(leader);
  let isStopping = false;
  let isGone = false;
  const ended = statusOf(child).then((status) => {
    // Once the group is empty, its number may be given to another process.
    isGone = !signalGroup(leader, 0);
    if (isGone) letGo();
    if (!isStopping) onExit(status);
  });
  return {
    async stop() {
      isStopping = true;
      for (const signal of isGone ? [] : (["SIGTERM", "SIGKILL"] as const)) {
        const deadline = performance.now() + GRACE_MS;
        if (!signalGroup(leader, signal)) break;
        while (signalGroup(leader, 0) && performance.now() < deadline) await sleep(POLL_MS);
      }
      await ended;
      letGo();
    },
  };
}
