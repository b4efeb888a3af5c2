// Slow: it builds each example.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decodePng } from "../stdlib/images/encoders.ts";
import { REPOSITORY, sappeur } from "../support/commands.ts";
import { hasLibrary } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

/** Returns a way to run the example in a folder with these files. It first passes its own tests. */
async function example(name: string, files = {}) {
  const cwd = folderWith(files);
  cpSync(join(REPOSITORY, "projects", name), cwd, { recursive: true });
  const { status, stderr } = await sappeur(["test"], { cwd });
  assert.is(status, 0, stderr);
  return { cwd, run: (...args: string[]) => sappeur(["run", "--", ...args], { cwd }) };
}

test("n-body gives the known energies", async () => {
  const { run } = await example("n-body");
  assert.match((await run("1000")).stdout, /-0\.169075164\n.*-0\.169087605\n/);
});

test("word-count ranks words, and names a file that it can't read", async () => {
  const { run } = await example("word-count", { text: "b A a, c B a" });
  assert.match((await run("--top", "2", "text")).stdout, /^\s*3\s+a\n\s*2\s+b\n$/);
  assert.match((await run("src")).stderr, "src: a folder");
});

test("renderer draws the same picture on any number of threads, as PPM and as PNG", async () => {
  const { cwd, run } = await example("renderer");
  for (const threads of ["1", "5"]) await run(threads, "64", "48", threads);
  assert.ok(readFileSync(join(cwd, "1")).equals(readFileSync(join(cwd, "5"))));
  assert.ok(new Set(readFileSync(join(cwd, "1"))).size > 50);
  if (!(await hasLibrary("png"))) return;
  await run("1.png", "64", "48");
  const { bytes } = decodePng(readFileSync(join(cwd, "1.png")));
  assert.ok(Buffer.concat([Buffer.from("P6\n64 48\n255\n"), bytes]).equals(readFileSync(join(cwd, "1"))));
});

test("interpreter runs its sample, goes on after bad lines, and loses nothing", async () => {
  const { cwd } = await example("interpreter");
  const sample = await sappeur(["run", "--leaks", "--", "sample.script"], { cwd });
  assert.is(sample.stdout, "Fibonacci: 1 1 2 3 5 8 13 21 34 55\nlevel is a palindrome\nlever is not\n2.5\n");
  assert.is(sample.stderr, "Nothing was lost in a cycle.\n");

  const stdin = ["fun again() {", "again() }", "again()", 'part("pear", 2, 5)', "1 +", "6 * 7"].join("\n");
  const session = await sappeur(["run", "--leaks"], { cwd, stdin });
  assert.is(session.stdout, "42\n");
  assert.match(
    session.stderr,
    /^line 2: .*too deeply\nline 4: .*out of bounds.*\nline 5: syntax error.*\nNothing was lost/,
  );
});

test.run();
