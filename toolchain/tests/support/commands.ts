import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const REPOSITORY = join(import.meta.dirname, "../../..");
/** Holds the runtime's objects and the bundled command, which all tests share. */
export const SHARED_CACHE = join(REPOSITORY, "node_modules/.cache/tests");
/** The arguments with which Node runs the command. The runner bundles it first, which starts far sooner than the source. */
export const SAPPEUR = [join(SHARED_CACHE, "bundle/sappeur.js")];
const TIME_LIMIT_MS = 120_000;

interface Options {
  cwd?: string;
  stdin?: string;
  timeLimit?: number;
  env?: Record<string, string | undefined>;
}

/** Starts a program, and collects what it prints. */
export function start(program: string, args: string[], { cwd, env, timeLimit = TIME_LIMIT_MS }: Options = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
    timeout: timeLimit,
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(([status, signal]) => ({ ...printed, status: status ?? signal }));
  /** Waits for the text, then forgets the stream up to its end. Returns what came before it. */
  const until = async (name: keyof typeof printed, text: string) => {
    while (!printed[name].includes(text)) {
      if (child.exitCode !== null || child.signalCode) throw new Error(`No "${text}" in ${JSON.stringify(printed)}`);
      await sleep(5);
    }
    const at = printed[name].indexOf(text);
    const before = printed[name].slice(0, at);
    printed[name] = printed[name].slice(at + text.length);
    return before;
  };
  return { child, printed, ended, until };
}

export function execute(program: string, args: string[], options: Options = {}) {
  const { child, ended } = start(program, args, options);
  child.stdin.end(options.stdin ?? "");
  return ended;
}

export function sappeur(args: string[], options: Options = {}) {
  return execute(process.execPath, [...SAPPEUR, ...args], options);
}

export function startSappeur(args: string[], options: Options = {}) {
  return start(process.execPath, [...SAPPEUR, ...args], options);
}
