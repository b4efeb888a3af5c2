/** Times `sappeur watch --run`, from a save to the program's new output. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { inTurn, type Rounds, run } from "../measuring.ts";
import { partFor, type Twins } from "./twins.ts";
import type { Edit } from "./working-copy.ts";

const PAUSE_MS = 150;

async function whileRunning<Result>(child: ChildProcess, work: () => Promise<Result>): Promise<Result> {
  const exit = once(child, "exit");
  try {
    return await work();
  } finally {
    child.kill();
    await exit;
  }
}

function watching(
  twins: Twins,
  use: (nextOutput: () => Promise<string>, pid: number) => Promise<Rounds>,
): Promise<Rounds> {
  const [program = "", ...args] = twins.sappeur("watch");
  const watch = spawn(program, [...args, "--run"], { stdio: ["ignore", "pipe", "ignore"] });
  const lines = createInterface({ input: watch.stdout })[Symbol.asyncIterator]();
  return whileRunning(watch, async () => {
    await lines.next();
    return use(async () => `${(await lines.next()).value}\n`, watch.pid ?? 0);
  });
}

function afterPause(work: (round: number) => Promise<void> | void): (round: number) => Promise<number> {
  return async (round) => {
    await sleep(PAUSE_MS);
    const start = performance.now();
    await work(round);
    return performance.now() - start;
  };
}

export function saveToOutput(twins: Twins, edit: Edit): Promise<Rounds> {
  run(twins.ninja());
  return watching(twins, (nextOutput) => {
    let output = "";
    const withSappeur = afterPause(async (round) => {
      twins.ours.edit(edit, partFor(round));
      output = await nextOutput();
    });
    const withNinja = afterPause((round) => {
      twins.theirs.edit(edit, partFor(round));
      run(twins.ninja());
      twins.expectOutput(output);
    });
    return inTurn(15, [withSappeur, withNinja]);
  });
}

export function withBusyCore(measure: () => Promise<Rounds>): Promise<Rounds> {
  // It ends by itself if the benchmark is killed.
  const spin = "const parent = process.ppid; while (process.ppid === parent);";
  return whileRunning(spawn(process.execPath, ["-e", spin], { stdio: "ignore" }), measure);
}

/** In MiB, after 500 edits and after 50. */
export function memoryOfWatch(twins: Twins): Promise<Rounds> {
  return watching(twins, async (nextOutput, pid) => {
    const resident: number[] = [];
    for (let round = 0; round < 500; round++) {
      twins.ours.edit("statement", partFor(round));
      await nextOutput();
      resident.push(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024);
    }
    return [resident.slice(-5), resident.slice(45, 50)];
  });
}
