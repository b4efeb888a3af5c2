export interface ProcessStatus {
  readonly pid: number;
  /** Tells it from a later process with the same number. */
  readonly startedAt: string | undefined;
  readonly isStopped: boolean;
  readonly hasEnded: boolean;
  readonly parent: number;
  readonly group: number;
  readonly hasTerminal: boolean;
  /** Whether the keyboard's signals reach it. */
  readonly isInForeground: boolean;
}

/** What the system says about processes. Where it can't be asked, every answer is empty. */
export interface ProcessTable {
  /** Whether a question starts no process. The end of one is a SIGCHLD, so no handler of that could ask. */
  readonly isPassive: boolean;
  statusOf(pid: number): ProcessStatus | undefined;
  all(): ProcessStatus[];
  /** A text in which the process's variables stand as NAME=VALUE. */
  environmentOf(pid: number): string;
  /** The signals that our caller meant us to ignore, as far as the table shows them. */
  inheritedIgnores(): NodeJS.Signals[];
}

export function isInForeground(table: ProcessTable): boolean {
  return table.statusOf(process.pid)?.isInForeground ?? false;
}
