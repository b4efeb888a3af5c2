import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyse } from "../../project/analyse.ts";
import { parseHeadings, skippableBodiesOf } from "../../syntax/late-bodies.ts";
import { execute, REPOSITORY, SAPPEUR } from "../support/commands.ts";
import { folderWith } from "../support/project-fixture.ts";

/** A copy of the installed package, whose library may be edited. */
const installation = folderWith({});
const home = folderWith({});
const MAIN = "class Main { methods: int main(); };";

test.before(async () => {
  for (const name of ["stdlib-ad", "stdlib-ai"])
    cpSync(join(REPOSITORY, name), join(installation, name), { recursive: true });
  symlinkSync(join(REPOSITORY, "templates"), join(installation, "templates"), "junction");
  cpSync(dirname(SAPPEUR[0]), join(installation, "dist"), { recursive: true });
  await editLibrary("stdlib-ad/Spare.ad", "const int SPARE_ONE = 1;");
});

/** Only a file that has rested for a while is indexed. */
async function editLibrary(path: string, text: string) {
  writeFileSync(join(installation, path), text);
  await sleep(2600);
}

async function check(cwd: string) {
  const command = [join(installation, "dist/sappeur.js"), "check"];
  return (await execute(process.execPath, command, { cwd, env: { XDG_CACHE_HOME: home } })).stderr;
}

test("the index follows an edit of the library, and damaged memos do no harm", async () => {
  const cwd = folderWith({
    "Main.ad": MAIN,
    "Main.ai": 'int Main::main() { var String text = "a"; Console::print(text); return SPARE_ONE; }',
  });
  assert.is(await check(cwd), "No errors.\n");
  assert.is(await check(cwd), "No errors.\n");

  const memos = readdirSync(join(home, "sappeur")).filter((name) => name.endsWith(".memo"));
  assert.ok(memos.length > 2);
  for (const path of memos.map((name) => join(home, "sappeur", name)))
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("SPARE_ONE", "LOST").replaceAll("class", "glass"));
  assert.is(await check(cwd), "No errors.\n");

  await editLibrary("stdlib-ad/Spare.ad", "const int SPARE_ONES = 1;");
  assert.match(await check(cwd), "Did you mean 'SPARE_ONES'?");
});

test("a stored rendering serves only while its templates and the answers of its tests are the same", async () => {
  const cwd = folderWith({
    "Main.ad": `${MAIN} enum Kind { A };`,
    "Main.ai": "int Main::main() { var Box_Kind box; return box.number; }",
  });
  const save = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  mkdirSync(join(cwd, "templates"));
  save("templates/Box.ad.njk", '{# params: T: type #}\nclass {{ name }} { {% include "field.njk" %} methods: };');
  save("templates/field.njk", "{% if T is enum %}int number;{% endif %}");
  assert.is(await check(cwd), "No errors.\n");

  save("Main.ad", `${MAIN} class Kind { methods: };`);
  assert.match(await check(cwd), "1 error");

  save("templates/field.njk", "\nNothing number;");
  const rendered = await check(cwd);
  assert.match(rendered, "templates/field.njk:2");
  assert.is(await check(cwd), rendered);
});

test("bodies that are parsed late have the trees of a whole parse", async () => {
  const { project } = await analyse(folderWith({ "Main.ad": MAIN, "Main.ai": "int Main::main() { return 0; }" }));
  const written = (tree: unknown) =>
    JSON.stringify(tree, (key, value) => {
      if (typeof value === "bigint") return String(value);
      return key === "file" ? undefined : value?.kind === "block" ? [value.span, value.statements] : value;
    });
  for (const parsed of project.input.libraryFiles) {
    const late = parseHeadings(parsed.file, skippableBodiesOf(parsed) ?? []);
    assert.ok(written(late.declarations) === written(parsed.declarations), parsed.file.path);
  }
});

test.run();
