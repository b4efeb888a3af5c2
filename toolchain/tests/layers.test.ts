import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withSlashes } from "../system/files/paths.ts";
import { execute, REPOSITORY } from "./support/commands.ts";
import { folderWith } from "./support/project-fixture.ts";

const FOLDERS = readdirSync(join(REPOSITORY, "toolchain"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !["runtime", "tests"].includes(entry.name))
  .map(({ name }) => name);

/** The files, of those given, whose imports the project's linter refuses. */
async function refused(files: Record<string, string>) {
  const root = folderWith({ ...files, "biome.json": readFileSync(join(REPOSITORY, "biome.json"), "utf8") });
  const options = ["--vcs-enabled=false", "--reporter=github", "--max-diagnostics=none"];
  const biome = join(REPOSITORY, "node_modules/@biomejs/biome/bin/biome");
  const { stdout } = await execute(process.execPath, [biome, "lint", ...options], { cwd: root });
  const reports = stdout
    .replaceAll("\\", "/")
    .matchAll(/(?:noRestrictedImports|noNodejsModules),file=[^,]*?(toolchain\/[^,]*)/g);
  return new Set([...reports].map(([, path]) => path));
}

const importing = (path: string) => `export { name } from "${path}";\n`;

test("of any two folders, at most one may import the other, however deep the file lies", async () => {
  const pairs = FOLDERS.flatMap((from) => FOLDERS.filter((to) => to !== from).map((to) => [from, to]));
  const probe = (from: string, to: string) => `toolchain/${from}/a/b/${to}.ts`;
  const found = await refused(
    Object.fromEntries(pairs.map(([from, to]) => [probe(from, to), importing(`../../../${to}/c/d.ts`)])),
  );
  assert.equal(
    pairs.filter(([from, to]) => !found.has(probe(from, to)) && !found.has(probe(to, from))),
    [],
  );
  assert.not.ok(found.has(probe("codegen", "lower")));
});

test("the core can't import what does IO", async () => {
  const files = {
    "toolchain/lower/passes/loops/node.ts": importing("node:fs"),
    "toolchain/codegen/text/zx.ts": importing("zx/core"),
    "toolchain/semantics/bodies/system.ts": importing("../../system/files/paths.ts"),
  };
  assert.equal([...(await refused(files))].sort(), Object.keys(files).sort());
});

const OF_ONE_SYSTEM =
  /process\.(?:platform|kill|getuid)|"node:child_process"|\b(?:homedir|renameSync)\b|["`]\/(?:proc|dev|bin)\b|"(?:bash|ps|xargs)"|"sh", "-c"|\b(?:apt|dnf|brew|winget) install/;
const EXEMPT = /^(?:tests|system\/platform|packaging\/debian)\//;

test("only system/platform knows the system that the toolchain runs on", () => {
  const folder = join(REPOSITORY, "toolchain");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).map(withSlashes);
  const offences = names
    .filter((name) => name.endsWith(".ts") && !EXEMPT.test(name))
    .flatMap((name) =>
      readFileSync(join(folder, name), "utf8")
        .split("\n")
        .filter((line) => OF_ONE_SYSTEM.test(line) && !/^import type|^\s*(?:\/[/*]|\*)/.test(line))
        .map((line) => `${name}: ${line.trim()}`),
    );
  assert.equal(offences, []);
});

test.run();
