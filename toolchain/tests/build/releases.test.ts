// Slow: it builds releases of several units.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { execute } from "../support/commands.ts";
import { folderWith } from "../support/project-fixture.ts";

const SPLIT = { release: true, splitsRelease: true };

test("a small method is inlined across units, and its edit reaches its callers", async () => {
  const getter = (factor: number) => `int Box::get() { return ${factor} * n; }`;
  const root = folderWith({
    "Main.ad": "class Box { int n; methods: int get(); }; class Main { methods: int main(); };",
    "Box.ai": getter(2),
    "Main.ai": "int Main::main() { var box = new Box; box.n = 3; return box.get(); }",
  });
  const { executable } = await buildProject(root, SPLIT);
  assert.is((await execute(executable, [])).status, 6);
  assert.not.match((await execute("objdump", ["--disassemble", "--demangle", executable])).stdout, /call.*<Box::get/);
  writeFileSync(join(root, "Box.ai"), getter(5));
  assert.is((await execute((await buildProject(root, SPLIT)).executable, [])).status, 15);
});

test.run();
