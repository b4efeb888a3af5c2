import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { isInForeground, type ProcessTable } from "./process-table.ts";

/** Undoes what programs do to the terminal's modes, such as echo. In the background the modes are another job's. */
export class TerminalModes {
  private saved: string | undefined;

  constructor(private readonly table: ProcessTable) {}

  /** Only the first call in the foreground counts. */
  save(): void {
    if (this.saved === undefined && isInForeground(this.table)) this.saved = stty("-g");
  }

  restore(): void {
    if (this.saved && isInForeground(this.table)) stty(this.saved);
  }
}

function stty(argument: string): string | undefined {
  let terminal: number;
  try {
    terminal = openSync("/dev/tty", "r");
  } catch {
    // It has hung up.
    return undefined;
  }
  const { status, stdout } = spawnSync("stty", [argument], { stdio: [terminal, "pipe", "ignore"], encoding: "utf8" });
  closeSync(terminal);
  return status === 0 ? stdout.trim() : undefined;
}
