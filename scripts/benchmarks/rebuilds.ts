/** `npm run benchmark:builds -- [save|first|idle|check|large|memory …]`. docs/builds.md has the method. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { partPath, partSource, writeProgram } from "./large-program.ts";
import { inTurn, median, printRow, run, runMeasuringMemory, SAPPEUR } from "./measuring.ts";

const SMALL = 40;
const LARGE = 400;
const PAUSE_MS = 150;
const scratch = mkdtempSync(join(tmpdir(), "sappeur-benchmark-"));
const ours = (parts: number): string => join(scratch, `sappeur-${parts}`);
const theirs = (parts: number): string => join(scratch, `cpp-${parts}`);
const sappeur = (command: string, parts: number): string[] => [process.execPath, SAPPEUR, command, ours(parts)];

function compare(what: string, [own = [], other = []]: readonly number[][], unit = "ms"): void {
  printRow(
    what,
    `${median(own).toFixed(0)} ${unit}`,
    `${median(other).toFixed(0)} ${unit}`,
    median(own) / median(other),
  );
}

async function watching(
  parts: number,
  use: (save: (part: number, edits: number) => Promise<string>, pid: number) => Promise<void>,
): Promise<void> {
  writeProgram("sappeur", ours(parts), parts);
  const [program = "", ...args] = sappeur("watch", parts);
  const watch = spawn(program, [...args, "--run"], { stdio: ["ignore", "pipe", "ignore"] });
  const lines = createInterface({ input: watch.stdout })[Symbol.asyncIterator]();
  await lines.next();
  await use(async (part, edits) => {
    writeFileSync(partPath("sappeur", ours(parts), part), partSource("sappeur", part, edits));
    return `${(await lines.next()).value}\n`;
  }, watch.pid ?? 0);
  watch.kill();
  await once(watch, "exit");
}

async function saveToOutput(parts: number): Promise<void> {
  const cwd = theirs(parts);
  writeProgram("c++", cwd, parts);
  run(["ninja"], { cwd });
  await watching(parts, async (save) => {
    let expected = "";
    const partFor = (round: number): number => (round * 7) % 5;
    const timed =
      (work: (round: number) => Promise<void>) =>
      async (round: number): Promise<number> => {
        await sleep(PAUSE_MS);
        const start = performance.now();
        await work(round);
        return performance.now() - start;
      };
    const withSappeur = timed(async (round) => {
      expected = await save(partFor(round), round + 1);
    });
    const withNinja = timed(async (round) => {
      writeFileSync(partPath("c++", cwd, partFor(round)), partSource("c++", partFor(round), round + 1));
      run(["ninja"], { cwd });
      if (run(["./program"], { cwd }).stdout !== expected) throw new Error("The two programs disagree.");
    });
    compare(`Save to output, ${parts * 500} lines; ninja`, await inTurn(15, [withSappeur, withNinja]));
  });
}

const MEASURES: Record<string, () => Promise<void>> = {
  save: () => saveToOutput(SMALL),
  async first() {
    run(sappeur("build", SMALL));
    const withSappeur = (): number => {
      run(sappeur("clean", SMALL));
      return run(sappeur("build", SMALL)).milliseconds;
    };
    const withNinja = (): number => {
      run(["ninja", "-t", "clean"], { cwd: theirs(SMALL) });
      return run(["ninja"], { cwd: theirs(SMALL) }).milliseconds;
    };
    compare("First build; ninja", await inTurn(3, [withSappeur, withNinja]));
  },
  async idle() {
    run(sappeur("build", SMALL));
    const commands = [sappeur("build", SMALL), [process.execPath, "-e", "0"]];
    compare(
      "Nothing to do; `node -e 0`",
      await inTurn(
        15,
        commands.map((command) => () => run(command).milliseconds),
      ),
    );
  },
  async check() {
    const runs = await inTurn(
      3,
      [LARGE, SMALL].map((parts) => () => runMeasuringMemory(sappeur("check", parts))),
    );
    compare(
      "`check`, 200000 lines; 20000",
      runs.map((some) => some.map(({ milliseconds }) => milliseconds)),
    );
    compare(
      "Its memory",
      runs.map((some) => some.map(({ mebibytes }) => mebibytes)),
      "MiB",
    );
  },
  large: () => saveToOutput(LARGE),
  memory: () =>
    watching(SMALL, async (save, pid) => {
      const resident: number[] = [];
      for (let edit = 1; edit <= 500; edit++) {
        await save(edit % 7, edit);
        resident.push(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024);
      }
      compare("Memory of the watch after 500 edits; 50", [resident.slice(-5), resident.slice(45, 50)], "MiB");
    }),
};

try {
  for (const parts of [SMALL, LARGE]) writeProgram("sappeur", ours(parts), parts);
  writeProgram("c++", theirs(SMALL), SMALL);
  printRow("Measure; against", "Sappeur", "Against", "Ratio");
  const chosen = process.argv.slice(2);
  for (const [name, measure] of Object.entries(MEASURES))
    if (chosen.length === 0 || chosen.includes(name)) await measure();
} finally {
  rmSync(scratch, { recursive: true });
}
