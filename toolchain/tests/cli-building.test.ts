import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { INSTALLATION } from "../project/installation.ts";
import { sappeur } from "./cli-fixture.ts";
import { folderWith } from "./project-fixture.ts";

test("the guide works in a folder with an awkward name, and clean spares the user's files", () => {
  const name = `it's "my" $HOME; dir`;
  const parent = folderWith({});
  const root = join(parent, name);
  assert.is(sappeur(parent, ["new", name]).status, 0);
  const first = sappeur(join(root, "src"), ["run"]);
  assert.equal([first.status, first.stdout, first.stderr], [0, "Hello World\n", ""]);

  const guide = readFileSync(join(INSTALLATION.root, "docs/getting-started.md"), "utf8");
  const block = (title) => new RegExp(`title="${title}"\n(.*?)\`\`\``, "s").exec(guide)[1];
  writeFileSync(join(root, "src/Main.ai"), block("src/Main.ai"));
  assert.is(sappeur(parent, ["build", name, "-o", "squares"]).status, 0);
  assert.is(spawnSync(join(parent, "squares"), { encoding: "utf8" }).stdout, block("output"));

  writeFileSync(join(root, "src/Main.ai"), block("src/Main.ai").replace("<", "<="));
  const trapped = sappeur(root, ["run"]);
  assert.is(trapped.status, 70);
  assert.match(trapped.stderr, /Main\.ai:7: runtime error: .*out of bounds/);

  writeFileSync(join(root, "build/notes.txt"), "mine");
  assert.is(sappeur(root, ["clean"]).status, 0);
  assert.equal(readdirSync(join(root, "build")), ["notes.txt"]);
  assert.not(readdirSync(root).includes("generated"));
});

test("projects/hello greets", () => {
  const root = folderWith({});
  for (const name of ["Main.ad", "Main.ai"]) cpSync(join(INSTALLATION.root, "projects/hello", name), join(root, name));
  const { status, stdout } = sappeur(root, ["run", "--", "--help"]);
  assert.equal([status, stdout], [0, "Hello World\n"]);
});

test("doctor builds and runs a program, also outside a project", () => {
  const { status, stderr } = sappeur(folderWith({}), ["doctor"]);
  assert.is(status, 0, stderr);
  assert.match(stderr, "builds and runs");
});

test.run();
