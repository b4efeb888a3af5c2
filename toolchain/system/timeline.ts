import { writeWhole } from "./files/atomic-write.ts";

interface TraceEvent {
  readonly name: string;
  readonly ph: "X";
  readonly pid: 1;
  readonly tid: number;
  /** In microseconds, as is `dur`. */
  readonly ts: number;
  readonly dur: number;
}

/** Since the start of the process. The first use of `performance` would cost a module's loading. */
const microseconds = (): number => Math.round(process.uptime() * 1e6);

/** When each step of a build ran. Steps that run at once get lanes of their own. */
export class Timeline {
  private readonly events: TraceEvent[] = [];
  private readonly busyLanes = new Set<number>();

  async time<Result>(name: string, step: () => Result | Promise<Result>): Promise<Result> {
    let tid = 1;
    while (this.busyLanes.has(tid)) tid++;
    this.busyLanes.add(tid);
    const ts = microseconds();
    try {
      return await step();
    } finally {
      this.busyLanes.delete(tid);
      this.events.push({ name, ph: "X", pid: 1, tid, ts, dur: microseconds() - ts });
    }
  }

  /** In the Trace Event Format, which Perfetto and chrome://tracing open. */
  write(path: string): string {
    writeWhole(path, JSON.stringify({ traceEvents: this.events, displayTimeUnit: "ms" }));
    return path;
  }
}
