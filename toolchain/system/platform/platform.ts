/** All that differs between the systems on which the toolchain runs. The system that a program is built for is another matter. */
import type { ChildProcess, SpawnOptions } from "node:child_process";

export type PackageManager = "apt" | "dnf" | "apk" | "pacman" | "zypper" | "xcode" | "brew" | "winget" | "msys2";

/** Sends a signal to some processes, and returns whether there were any. */
export type SendSignal = (signal: NodeJS.Signals | 0) => boolean;

export interface Platform {
  readonly system: "linux" | "darwin" | "windows" | "posix";
  readonly files: Files;
  readonly commands: Commands;
  readonly processes: Processes;
  /** Those by which a user of this system would install something, the likeliest first. */
  packageManagers(): readonly PackageManager[];
}

export interface Files {
  readonly nullDevice: string;
  /** How far a file's times may lag the clock. */
  readonly clockTickMs: number;
  /** Where programs keep what they can make again. */
  cacheFolder(): string;
  /** Those of the system's headers and libraries, which nobody edits. */
  systemFolders(): readonly string[];
  /** An absolute path in its one spelling. ".." in it leads where the system would go. */
  resolve(base: string, path: string): string;
  /** Equal for absolute paths that differ only in what the system ignores. It has their length. */
  comparable(path: string): string;
  isNullDevice(path: string): boolean;
  /** Whether the path names a device or the kernel's state, and no stored file. */
  isVirtual(path: string): boolean;
  /** The descriptor of ours that a path without links stands for. */
  descriptorAt(path: string): number | undefined;
  /** Renames a file, also over a program that is running. */
  moveOver(from: string, to: string): void;
}

export interface Commands {
  readonly executableSuffix: string;
  /** Where a shell in the folder `base` would look for the program, in order. */
  placesOf(name: string, base: string): string[];
  isExecutable(path: string): boolean;
  /** Splits as this system's users expect, in CXXFLAGS for example. Throws if a quote is never closed. */
  split(text: string): string[];
  /** The reverse of `split`, for one word. */
  quote(word: string): string;
  /** Whether a command line can't carry the words, as when they are too many. */
  needsResponseFile(command: readonly string[]): boolean;
  /**
   * A command that waits, and runs the program with the arguments that come on its input, between NULs. Absent where
   * tools can't be left waiting.
   */
  readonly awaitingArguments?: (program: string) => string[];
}

export interface Processes {
  /** Those by which we are asked to end. */
  readonly stopSignals: readonly NodeJS.Signals[];
  /** The command calls this first. A program that uses the API keeps its own handling of signals. */
  keepIgnoringSignals(): void;
  isIgnored(signal: NodeJS.Signals): boolean;
  /** Ends us as the signal would have, had nobody listened. */
  endBy(signal: NodeJS.Signals): void;
  /** Without a shell, and out of the keyboard's reach. */
  startGroup(command: readonly string[], options: SpawnOptions): ProcessGroup;
  /** Runs a program to its end, without our streams. What it leaves running is not ended with us. */
  runApart(command: readonly string[]): void;
  /** Starts the user's program as a shell would have, hands it our signals, and returns its status. */
  runInTerminal(command: readonly string[]): Promise<number>;
  /** The same for a program that runs beside us. */
  startInTerminal(command: readonly string[]): Promise<TerminalProgram>;
}

/** A process with all that it starts. */
export interface ProcessGroup {
  readonly child: ChildProcess;
  readonly send: SendSignal;
}

export interface TerminalProgram extends ProcessGroup {
  /** Whether Ctrl-C reaches it as it does us. */
  hearsKeyboard(): boolean;
  /** Lets it run if it is stopped, so that it can act on a signal. */
  resume(): void;
  /** Undoes what it has done to the terminal. */
  restoreTerminal(): void;
}
