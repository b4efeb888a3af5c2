import { randomUUID } from "node:crypto";
import type { ProcessStatus, ProcessTable } from "./process-table.ts";

const MARK_VARIABLE = "SAPPEUR_RUN";

/**
 * A program that shares our process group, with all that it has started there. A process whose parent has ended is
 * known by a mark in its environment.
 */
export class ProcessTree {
  private readonly mark = randomUUID();
  /** To be added to the program's environment. */
  readonly environment = { [MARK_VARIABLE]: this.mark };
  private members: readonly ProcessStatus[] = [];

  constructor(private readonly table: ProcessTable) {}

  setRoot(pid: number): void {
    this.members = [this.table.statusOf(pid) ?? []].flat();
  }

  /** Returns whether any process is left. */
  signal(signal: NodeJS.Signals | 0): boolean {
    this.members = this.findMembers();
    for (const { pid } of this.members) {
      try {
        process.kill(pid, signal);
      } catch {
        // It has just ended.
      }
    }
    return this.members.length > 0;
  }

  private findMembers(): ProcessStatus[] {
    const living = this.table.all().filter(({ hasEnded }) => !hasEnded);
    const ownGroup = this.table.statusOf(process.pid)?.group;
    const isKnown = ({ pid, startedAt }: ProcessStatus): boolean =>
      this.members.some((member) => member.pid === pid && member.startedAt === startedAt);
    const isMarked = ({ pid, group }: ProcessStatus): boolean =>
      group === ownGroup && this.table.environmentOf(pid).includes(`${MARK_VARIABLE}=${this.mark}`);
    const found = new Set(living.filter((one) => isKnown(one) || isMarked(one)));
    for (const { pid, group } of found) {
      for (const other of living) if (other.parent === pid && other.group === group) found.add(other);
    }
    return [...found];
  }
}
