/** Windows has no signals. Ctrl-C reaches every process of the console, and any other process can only be ended by force. */
import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { UsageError } from "../../usage-error.ts";
import { exitStatusOf, statusAfter } from "../exit-status.ts";
import type { Processes, ProcessGroup } from "../platform.ts";
import { batchArguments, isBatchFile, systemProgram } from "./command-lines.ts";
import { isExecutable, placesOf } from "./search.ts";

const KEYBOARD_SIGNALS = ["SIGINT", "SIGBREAK"] as const;

export const WINDOWS_PROCESSES: Processes = {
  // Node.js reports the closing of the console as SIGHUP.
  stopSignals: [...KEYBOARD_SIGNALS, "SIGHUP"],
  keepIgnoringSignals() {},
  isIgnored: () => false,
  endBy: (signal) => process.exit(statusAfter(signal)),

  // A detached process has no console, so each one that it starts would open a window. A hidden one has its own.
  startGroup: (command, options) => groupOf(start(command, { ...options, detached: false, windowsHide: true })),

  runApart: ([program = "", ...args]) => void spawnSync(program, args, { stdio: "ignore", windowsHide: true }),

  async runInTerminal(command) {
    const leaveToProgram = (): void => {};
    for (const signal of KEYBOARD_SIGNALS) process.on(signal, leaveToProgram);
    try {
      return await exitStatusOf(start(command, { stdio: "inherit" }));
    } finally {
      for (const signal of KEYBOARD_SIGNALS) process.off(signal, leaveToProgram);
    }
  },

  async startInTerminal(command) {
    const child = start(command, { stdio: "inherit" });
    await once(child, "spawn");
    return { ...groupOf(child), hearsKeyboard: () => true, resume() {}, restoreTerminal() {} };
  },
};

function start([name = "", ...args]: readonly string[], options: SpawnOptions): ChildProcess {
  // Node.js would look in the working folder first, and for no batch file.
  const places = placesOf(name, String(options.cwd ?? "."));
  const program = places.find(isExecutable) ?? places[0] ?? name;
  if (!isBatchFile(program) || !isExecutable(program)) return spawn(program, args, { ...options, shell: false });
  const line = batchArguments([program, ...args]);
  if (!line) throw new UsageError("The command line of a batch file can't hold a % or a line end");
  return spawn(systemProgram("cmd.exe"), line, { ...options, shell: false, windowsVerbatimArguments: true });
}

/** The tree is found from its root, so what outlives that is out of reach. */
function groupOf(child: ChildProcess): ProcessGroup {
  let isEnded = false;
  return {
    child,
    send(signal) {
      // Until then Node.js holds a handle, which keeps the number from being given to another process.
      if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return false;
      if (signal === 0 || isEnded) return true;
      isEnded = true;
      const args = ["/f", "/t", "/pid", String(child.pid)];
      const { status } = spawnSync(systemProgram("taskkill.exe"), args, { stdio: "ignore", windowsHide: true });
      if (status !== 0) child.kill();
      return true;
    },
  };
}
