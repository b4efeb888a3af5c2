import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { HOST } from "../../system/platform/host.ts";
import { built } from "../support/built.ts";
import { readCase, withMainClass } from "../support/case-file.ts";
import { execute, REPOSITORY } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const PROJECTS = join(REPOSITORY, "toolchain/tests/runtime/allocator");

/** In MiB: the most that each may hold at its peak, and at its end. The large structures take 64. */
const SCENARIOS: Record<string, { peak: number; end?: number }> = {
  drop: { peak: 76, end: 16 },
  "drop scattered": { peak: 76, end: 20 },
  phases: { peak: 84 },
  consume: { peak: 12 },
  "many sizes on many threads": { peak: 20 },
  "many threads": { peak: 12 },
  "drop for an ended thread": { peak: 76, end: 16 },
  "drop for a waiting thread": { peak: 76, end: 16 },
};

if (HOST.system === "linux" && !TARGET) {
  let program: Promise<string> | undefined;
  const scenarios = () => (program ??= built(join(PROJECTS, "memory"), { release: true }));

  for (const [scenario, { peak, end = peak }] of Object.entries(SCENARIOS)) {
    test(`memory stays flat: ${scenario}`, async () => {
      const { status, stdout, stderr } = await execute(await scenarios(), [scenario]);
      assert.is(status, 0, stderr);
      const mebibytesOf = (name: string) => Number(stdout.match(new RegExp(`${name}:\\s*(\\d+)`))?.[1]) / 1024;
      assert.ok(mebibytesOf("VmHWM") <= peak, `${mebibytesOf("VmHWM")} MiB at the peak`);
      assert.ok(mebibytesOf("VmRSS") <= end, `${mebibytesOf("VmRSS")} MiB at the end`);
    });
  }

  for (const limit of ["-v", "-d"]) {
    test(`under ulimit ${limit}, a program runs until the memory is used up, and then traps`, async () => {
      const script = `ulimit ${limit} 150000 && exec "$@"`;
      const limited = async (scenario: string) => execute("sh", ["-c", script, "sh", await scenarios(), scenario]);
      assert.is((await limited("drop")).status, 0);
      const { status, stderr } = await limited("exhaust");
      assert.is(status, 70);
      assert.match(stderr, /Main\.ai:\d+: runtime error: out of memory/);
    });
  }

  if (IS_THOROUGH) {
    test("threads that inline C++ starts may allocate, and so may the child of a fork that happens meanwhile", async () => {
      const { status, stdout } = await execute(await built(join(PROJECTS, "forks")), []);
      assert.equal([status, stdout], [0, "20\n"]);
    });

    test("the thread sanitizer finds no race in the allocator itself", async () => {
      const files = withMainClass(readCase("safety/threads-free-for-others.case").files);
      const root = folderWith({ ...files, "sappeur.config.json": '{ "flags": ["-DSPR_SANITIZES_POOLS"] }' });
      const { status, stdout, stderr } = await execute(await built(root, { release: true, sanitize: "thread" }), []);
      assert.equal([status, stdout, stderr], [0, "0 0\n", ""]);
    });
  }
}

test.run();
