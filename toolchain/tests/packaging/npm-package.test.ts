// Needs POSIX: it runs what npm links into .bin.
// Slow: it packs and installs the package.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { INSTALLATION } from "../../system/installation.ts";
import { folderWith } from "../support/project-fixture.ts";

test("the packed package installs offline, and its command, API, types and schema work", () => {
  const user = folderWith({ "package.json": '{ "type": "module" }' });
  const run = (command: string, args: string[], cwd = user) =>
    execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 180_000 });
  run("npm", ["pack", "--pack-destination", user], INSTALLATION.root);
  const archive = readdirSync(user).find((name) => name.endsWith(".tgz"));
  run("npm", ["install", "--offline", "--no-audit", "--no-fund", `./${archive}`]);

  const command = join(user, "node_modules/.bin/sappeur");
  run(command, ["new", "demo"]);
  assert.is(run(command, ["run"], join(user, "demo")), "Hello World\n");

  const manual = readFileSync(join(INSTALLATION.root, "docs/command-line.md"), "utf8");
  const example = /```js\n(.*?)```/s.exec(manual)[1];
  const report = 'console.log("result", ok, diagnostics.length, executable);';
  writeFileSync(join(user, "example.js"), example + report);
  const executable = /^result true 0 (.*)$/m.exec(run(process.execPath, ["example.js"]))[1];
  assert.is(run(executable, []), "Hello World\n");

  writeFileSync(join(user, "typed.ts"), `${example}\n// @ts-expect-error\nawait build({ release: "yes" });`);
  const tsc = join(INSTALLATION.root, "node_modules/.bin/tsc");
  run(tsc, ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"]);

  const schema = JSON.parse(readFileSync(join(user, "node_modules/sappeur/dist/schema.json"), "utf8"));
  assert.is(schema.additionalProperties, false);
  assert.equal(schema.properties.safety.enum, ["default", "strict", "forbid"]);
});

test.run();
