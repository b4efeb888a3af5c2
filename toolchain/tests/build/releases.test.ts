// Slow: it builds releases of several units.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { generateCpp } from "../../codegen/generate-cpp.ts";
import { analyse } from "../../project/analyse.ts";
import { execute } from "../support/commands.ts";
import { largeProgram } from "../support/large-program.ts";
import { folderWith } from "../support/project-fixture.ts";

const SPLIT = { release: true, splitsRelease: true };

test("only a large release has several units, and an edit changes one of them", async () => {
  const unitsOf = async (parts: number, statements = "") => {
    const root = folderWith(largeProgram(parts, statements));
    return generateCpp((await analyse(root)).program, { profile: "release", hasCppFiles: false }).units;
  };
  assert.is((await unitsOf(3)).length, 1);
  const [before, after] = [await unitsOf(6), await unitsOf(6, "total++;\n")];
  assert.equal(
    after.filter(({ text }) => !before.some((unit) => unit.text === text)).map(({ name }) => name),
    ["Part1.cpp"],
  );
});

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
