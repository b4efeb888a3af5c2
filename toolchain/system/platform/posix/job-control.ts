import type { ChildProcess } from "node:child_process";
import { isInForeground, type ProcessTable } from "./process-table.ts";

/**
 * The shell sees only us, so until the program ends we stop when it stops, and not before: it may first want to
 * restore the screen, or may ignore Ctrl-Z.
 */
export function mirrorStops(child: ChildProcess, table: ProcessTable): void {
  const { pid } = child;
  if (pid === undefined || !table.isPassive || !table.statusOf(pid)) return;
  let isAskedToStop = false;
  const onStopRequest = (): void => {
    isAskedToStop = true;
    if (!isInForeground(table)) child.kill("SIGTSTP");
    onChildChange();
  };
  const onChildChange = (): void => {
    if (!table.statusOf(pid)?.isStopped || !(isAskedToStop || isInForeground(table))) return;
    isAskedToStop = false;
    process.off("SIGTSTP", onStopRequest);
    // This returns when we are continued.
    process.kill(process.pid, "SIGTSTP");
    process.on("SIGTSTP", onStopRequest);
    if (table.statusOf(pid)?.isStopped) child.kill("SIGCONT");
  };
  process.on("SIGTSTP", onStopRequest).on("SIGCHLD", onChildChange);
  child.once("exit", () => process.off("SIGTSTP", onStopRequest).off("SIGCHLD", onChildChange));
}
