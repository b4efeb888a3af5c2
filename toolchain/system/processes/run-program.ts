/** Starts the user's program as a shell would have: with our streams, our terminal, and the signals that we ignore. */
import { setTimeout as sleep } from "node:timers/promises";
import { exitStatusOf } from "../platform/exit-status.ts";
import { HOST } from "../platform/host.ts";
import type { SendSignal } from "../platform/platform.ts";
import { GRACE_MS, guard } from "./guard.ts";

const POLL_MS = 2;

/** Hands the program our signals, and returns its status. */
export function runProgram(command: readonly string[]): Promise<number> {
  return HOST.processes.runInTerminal(command);
}

export interface RunningProgram {
  /**
   * Resolves when the program and all that it started are gone, so that its ports are free. After Ctrl-C, which has
   * reached the program too, it first gets time to end by itself.
   */
  stop(isAfterInterrupt?: boolean): Promise<void>;
}

/** `onExit` is not called for a program that was stopped. */
export async function startProgram(
  command: readonly string[],
  onExit: (status: number) => void,
): Promise<RunningProgram> {
  const program = await HOST.processes.startInTerminal(command);
  let isStopping = false;
  let isGone = false;
  const send: SendSignal = (signal) => !isGone && program.send(signal);
  const letGo = guard(send);
  const ended = exitStatusOf(program.child).then((status) => {
    // Once a group is empty, its number may be given to another process.
    isGone = !send(0);
    if (isGone) letGo();
    if (isStopping) return;
    program.restoreTerminal();
    onExit(status);
  });
  return {
    async stop(isAfterInterrupt = false) {
      if (isGone) return;
      isStopping = true;
      if (isAfterInterrupt && program.hearsKeyboard()) await repeatUntilGone(send, 0);
      if (send("SIGTERM")) program.resume();
      await repeatUntilGone(send, 0);
      await repeatUntilGone(send, "SIGKILL");
      await ended;
      isGone = true;
      letGo();
      program.restoreTerminal();
    },
  };
}

async function repeatUntilGone(send: SendSignal, signal: NodeJS.Signals | 0): Promise<void> {
  const deadline = performance.now() + GRACE_MS;
  while (send(signal) && performance.now() < deadline) await sleep(POLL_MS);
}
