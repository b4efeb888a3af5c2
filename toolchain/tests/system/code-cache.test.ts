import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compileWithCache } from "../../system/code-cache.ts";
import { sappeur } from "../support/commands.ts";
import { folderWith } from "../support/project-fixture.ts";

const PROJECT = {
  "Main.ad": "class Main { methods: int main(); };",
  "Main.ai": "int Main::main() { return 0; }",
  "sappeur.config.mjs": 'export default { name: "scripted" };',
};

test("the command's bytecode is kept, and a damaged one is replaced", async () => {
  const home = folderWith({});
  const cwd = folderWith(PROJECT);
  const check = async () =>
    assert.equal(await sappeur(["check"], { cwd, env: { XDG_CACHE_HOME: home } }), {
      stdout: "",
      stderr: "No errors.\n",
      status: 0,
    });
  await check();
  const folder = join(home, "sappeur");
  const path = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".bytecode")),
  );
  await check();

  const sound = readFileSync(path);
  for (const damaged of [Buffer.from(sound).fill(0xff, 1000), sound.subarray(0, 7)]) {
    writeFileSync(path, damaged);
    await check();
    assert.not.ok(readFileSync(path).equals(damaged));
    assert.ok(statSync(path).size > 100_000);
  }
});

test("the command works without a cache folder", async () => {
  const cwd = folderWith(PROJECT);
  assert.is((await sappeur(["check"], { cwd, env: { XDG_CACHE_HOME: join(cwd, "Main.ai") } })).status, 0);
});

test("bytecode serves only the script that it was made from, even if another has its length", () => {
  const path = join(folderWith({ "answer.js": "41" }), "answer.js");
  const { XDG_CACHE_HOME } = process.env;
  process.env.XDG_CACHE_HOME = folderWith({});
  const run = () => {
    const script = compileWithCache(path, "test");
    const save = process.listeners("exit").at(-1);
    process.off("exit", save);
    save(0);
    return [script.runInThisContext(), script.cachedDataRejected === false];
  };
  try {
    assert.equal(run(), [41, false]);
    assert.equal(run(), [41, true]);
    writeFileSync(`${path}.new`, "42");
    renameSync(`${path}.new`, path);
    assert.equal(run(), [42, false]);
  } finally {
    process.env.XDG_CACHE_HOME = XDG_CACHE_HOME;
  }
});

test.run();
