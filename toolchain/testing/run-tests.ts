import { once } from "node:events";
import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import type { TestMethod } from "../project/inputs/find-tests.ts";
import { FINISHED_STATUS, THREW_STATUS } from "../project/inputs/test-entry.ts";
import type { Project } from "../project/project.ts";
import { LIBRARY, TEST_ENTRY } from "../semantics/model/known-names.ts";
import { HOST } from "../system/platform/host.ts";
import { GRACE_MS, guard } from "../system/processes/guard.ts";
import { type Ending, TestNotes } from "./test-notes.ts";

const TRAP_STATUS = 70;
const MOST_OUTPUT = 65_536;
/** The frames of a call stack that belong to the test's harness. */
const HARNESS_FRAME = new RegExp(
  String.raw`^ {2}at .*\b(?:${TEST_ENTRY}|${LIBRARY.traps.name}|${LIBRARY.expect.name})\b.*\n`,
  "gm",
);

export interface TestOptions {
  /** Only the tests whose Class::method holds this text. */
  readonly filter?: string | undefined;
  /** In seconds, for each test. */
  readonly timeout: number;
  readonly jobs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  onResult?(result: TestResult): void;
}

export interface TestResult {
  readonly test: TestMethod;
  /** Undefined for a test that has passed. */
  readonly failure: string | undefined;
  readonly output: string;
  readonly milliseconds: number;
}

export function nameOfTest({ className, methodName }: TestMethod): string {
  return `${className}::${methodName}`;
}

/** `command` starts the project's test program. Each test gets a process of its own, in the project's folder. */
export async function runTests(
  project: Project,
  command: readonly string[],
  options: TestOptions,
): Promise<TestResult[]> {
  const chosen = [...project.tests.entries()].filter(([, test]) => nameOfTest(test).includes(options.filter ?? ""));
  return pLimit(options.jobs ?? availableParallelism()).map(chosen, async ([at, test]) => {
    options.signal?.throwIfAborted();
    const start = performance.now();
    const ran = await runOne([...command, String(at)], project.root, options);
    options.signal?.throwIfAborted();
    const output = outputOf(ran);
    const result = { test, failure: failureOf(ran, options), output, milliseconds: performance.now() - start };
    options.onResult?.(result);
    return result;
  });
}

interface Ran {
  readonly status: number | NodeJS.Signals | "timed out";
  readonly stdout: string;
  readonly notes: TestNotes;
}

async function runOne(command: readonly string[], cwd: string, { timeout, signal }: TestOptions): Promise<Ran> {
  const env = { ...process.env, SAPPEUR_TRAP: undefined };
  const { child, send } = HOST.processes.startGroup(command, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  await once(child, "spawn");
  const letGo = guard(send);
  const kill = (): void => void send("SIGKILL");
  let [stdout, hasTimedOut] = ["", false];
  const notes = new TestNotes(MOST_OUTPUT);
  child.stdout?.setEncoding("utf8").on("data", (text) => {
    stdout = (stdout + text).slice(-MOST_OUTPUT);
  });
  child.stderr?.setEncoding("utf8").on("data", (text) => notes.read(text));
  let timer = setTimeout(() => {
    hasTimedOut = true;
    kill();
  }, timeout * 1000);
  signal?.addEventListener("abort", kill);
  // What the test has started would keep its pipes open, and may be out of our reach.
  child.on("exit", () => {
    kill();
    clearTimeout(timer);
    const closePipes = (): void => {
      for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
    };
    // After a turn of the event loop, in which what is left in them is read.
    timer = setTimeout(() => setImmediate(closePipes), GRACE_MS);
  });
  const [code, endedBy] = (await once(child, "close")) as [number | null, NodeJS.Signals];
  clearTimeout(timer);
  signal?.removeEventListener("abort", kill);
  letGo();
  return { status: hasTimedOut ? "timed out" : (code ?? endedBy), stdout, notes };
}

function failureOf(ran: Ran, { timeout }: TestOptions): string | undefined {
  const { status, notes } = ran;
  if (status === "timed out") return `timed out after ${timeout} s`;
  const { expected } = notes;
  const wish = expected && `expected ${expected.kind === "trap" ? "a trap" : "an error"} with "${expected.text}"`;
  if (status === FINISHED_STATUS) return wish && `${wish}, but none came`;
  const ending = endingOf(ran);
  if (!ending) return typeof status === "number" ? `ended the program with status ${status}` : `was ended by ${status}`;
  const isError = ending.kind === "error";
  if (!expected) return isError ? `threw an error: ${ending.text}` : ending.text;
  return fulfils(ending, expected) ? undefined : `${wish}, but got${isError ? " the error" : ""}: ${ending.text}`;
}

function endingOf({ status, notes: { stderr, thrown } }: Ran): Ending | undefined {
  if (status === THREW_STATUS && thrown.place) return { kind: "error", text: thrown.message };
  const text = status === TRAP_STATUS ? [...stderr.matchAll(/runtime error: (.*)/g)].at(-1)?.[1] : undefined;
  return text === undefined ? undefined : { kind: "trap", text };
}

/** A failed check is a trap too, but counts only where the test asks for just that. */
function fulfils(ending: Ending, expected: Ending): boolean {
  const isFailedCheck = ({ kind, text }: Ending): boolean => kind === "trap" && text.startsWith("expected");
  const fits = ending.kind === expected.kind && ending.text.includes(expected.text);
  return fits && (isFailedCheck(expected) || !isFailedCheck(ending));
}

function outputOf({ stdout, notes: { stderr, thrown } }: Ran): string {
  const printed = stdout + withoutEntryFrames(stderr);
  if (!thrown.place) return printed;
  const lineEnd = printed === "" || printed.endsWith("\n") ? "" : "\n";
  return `${printed}${lineEnd}${thrown.place}: error: ${thrown.message}\n`;
}

function withoutEntryFrames(stderr: string): string {
  return stderr
    .replace(/^(.*:\d+): runtime error: expected .*/m, "$1: the check that failed")
    .replace(HARNESS_FRAME, "");
}
