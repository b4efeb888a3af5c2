import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { exitStatusOf } from "../exit-status.ts";
import type { Processes, ProcessGroup, TerminalProgram } from "../platform.ts";
import { isIgnored, keepIgnoringSignals, withIgnoredSignals } from "./ignored-signals.ts";
import { mirrorStops } from "./job-control.ts";
import { isInForeground, type ProcessTable } from "./process-table.ts";
import { ProcessTree } from "./process-tree.ts";
import { TerminalModes } from "./terminal-modes.ts";

const FORWARDED_SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"] as const;
const KEYBOARD_SIGNALS: ReadonlySet<string> = new Set(["SIGINT", "SIGQUIT"]);

export class PosixProcesses implements Processes {
  readonly stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  readonly isIgnored = isIgnored;
  private readonly terminalModes: TerminalModes;

  constructor(private readonly table: ProcessTable) {
    this.terminalModes = new TerminalModes(table);
  }

  keepIgnoringSignals(): void {
    keepIgnoringSignals(this.table);
  }

  endBy(signal: NodeJS.Signals): void {
    process.kill(process.pid, signal);
  }

  startGroup([program = "", ...args]: readonly string[], options: SpawnOptions): ProcessGroup {
    const child = spawn(program, args, { ...options, shell: false, detached: true });
    return { child, send: (signal) => signalGroup(child, signal) };
  }

  runApart([program = "", ...args]: readonly string[]): void {
    const options = { stdio: "ignore", detached: true } as const;
    spawnSync(program, args, options);
  }

  async runInTerminal(command: readonly string[]): Promise<number> {
    let wasInterrupted = false;
    const forward = (signal: NodeJS.Signals): void => {
      // The terminal sends its signals to the program as well.
      if (KEYBOARD_SIGNALS.has(signal) && isInForeground(this.table)) wasInterrupted = true;
      else child.kill(signal);
    };
    for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
    const child = this.spawnProgram(command, {});
    try {
      return await exitStatusOf(child);
    } finally {
      this.terminalModes.restore();
      for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
      // A shell leaves a loop or a script only if Ctrl-C has killed the command that it waits for.
      if (wasInterrupted && child.signalCode === "SIGINT") this.endBy("SIGINT");
    }
  }

  async startInTerminal(command: readonly string[]): Promise<TerminalProgram> {
    const { table } = this;
    // Node.js makes a process group only along with a session, which would cut the program off from the terminal.
    const tree = table.statusOf(process.pid)?.hasTerminal ? new ProcessTree(table) : undefined;
    const child = this.spawnProgram(command, { detached: !tree, env: { ...process.env, ...tree?.environment } });
    await once(child, "spawn");
    const pid = child.pid as number;
    tree?.setRoot(pid);
    const send: TerminalProgram["send"] = (signal) => (tree ? tree.signal(signal) : signalGroup(child, signal));
    return {
      child,
      send,
      hearsKeyboard: () => isInForeground(table),
      resume: () => void (table.statusOf(pid)?.isStopped && send("SIGCONT")),
      restoreTerminal: () => this.terminalModes.restore(),
    };
  }

  /** With our streams, our terminal, and the signals that we ignore. */
  private spawnProgram(command: readonly string[], options: SpawnOptions): ChildProcess {
    const [executable = "", ...args] = withIgnoredSignals(command);
    this.terminalModes.save();
    const child = spawn(executable, args, { ...options, stdio: "inherit" });
    if (!options.detached) mirrorStops(child, this.table);
    return child;
  }
}

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  try {
    return pid !== undefined && process.kill(-pid, signal);
  } catch {
    return false;
  }
}
