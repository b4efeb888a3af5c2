import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";

/** As a shell reports it. */
export async function exitStatusOf(child: ChildProcess): Promise<number> {
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return code ?? statusAfter(signal);
}

export function statusAfter(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
