/** Keeps processes from outliving us. Those in groups of their own miss the terminal's Ctrl-C. */
import { HOST } from "../platform/host.ts";
import type { SendSignal } from "../platform/platform.ts";

/** How long a process may take to end after SIGTERM. */
export const GRACE_MS = 1000;

const guarded = new Set<SendSignal>();

function endGuarded(): void {
  for (const send of guarded) send("SIGTERM");
}

function onStopSignal(signal: NodeJS.Signals): void {
  // Whoever else listens decides what the signal means.
  if (process.listenerCount(signal) > 1) return;
  endGuarded();
  listen("off");
  HOST.processes.endBy(signal);
}

function listen(change: "on" | "off"): void {
  process[change]("exit", endGuarded);
  for (const signal of HOST.processes.stopSignals) process[change](signal, onStopSignal);
}

/** Ends the processes if we end first. Returns the function that lets go of them. */
export function guard(send: SendSignal): () => void {
  if (guarded.size === 0) listen("on");
  guarded.add(send);
  return () => {
    if (guarded.delete(send) && guarded.size === 0) listen("off");
  };
}
