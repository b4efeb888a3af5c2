import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { defineCommands } from "../../cli/command-line.ts";
import { analyse } from "../../project/analyse.ts";
import { SETTINGS } from "../../project/config/settings.ts";
import { loadProject } from "../../project/load.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { sappeur } from "../support/commands.ts";
import { folderWith, load, MAIN } from "../support/project-fixture.ts";

const MISSPELT = { ...MAIN, "Main.ai": "int Main::main()\n{\n   var int count = 1;\n   return cuont;\n}\n" };
const manual = (page: string) => readFileSync(join(INSTALLATION.root, "docs", page), "utf8");

test("every command has an example in its help, and the manual has every command and flag", () => {
  for (const command of defineCommands([]).commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    assert.match(help, new RegExp(`Examples?:\\n  sappeur ${command.name()}`));
    assert.match(manual("command-line.md"), `\`sappeur ${command.name()} `);
    for (const { long } of command.options.filter(({ hidden }) => !hidden))
      assert.match(manual("command-line.md"), `\`${long}`);
  }
});

test("the manual lists every setting, and its example is valid", async () => {
  const page = manual("configuration.md");
  for (const name of Object.keys(SETTINGS.entries)) assert.match(page, name === "$schema" ? name : `| \`${name}\` `);
  const { problems } = await load({ "src/Main.ai": "", "sappeur.config.json": /```json\n(.*?)```/s.exec(page)[1] });
  assert.equal(problems, []);
});

const WRONG_CALLS = [
  [["biuld"], "Did you mean build?"],
  [["build", "-j", "0"], "whole number"],
  [["build", "--emit", "cpp"], "Allowed choices are lowered"],
  [["build", "--emit", "lowered", "-o", "program"], "cannot be used with"],
  [["run", ".", "input.txt"], "after '--'"],
  [["check", "--", "x"], "Nothing is run"],
  [["check", "nowhere"], "There is no folder 'nowhere'"],
  [["check", "Main.ai"], "is a file"],
  [["new", "."], "not an empty folder"],
];
for (const [args, mention] of WRONG_CALLS) {
  test(`a wrong call exits 2 with one message: ${args.join(" ")}`, async () => {
    const { status, stdout, stderr } = await sappeur(args, { cwd: folderWith(MAIN) });
    assert.equal([status, stdout], [2, ""]);
    assert.match(stderr, mention);
    assert.is(stderr.match(/error:/g).length, 1);
  });
}

test("check reports on stderr, without colour in a pipe, and writes nothing", async () => {
  const parent = folderWith({ "p/Main.ad": MISSPELT["Main.ad"], "p/Main.ai": MISSPELT["Main.ai"] });
  const { status, stdout, stderr } = await sappeur(["check", "p"], { cwd: parent, env: { FORCE_COLOR: "1", CI: "1" } });
  assert.equal([status, stdout], [1, ""]);
  assert.match(
    stderr,
    /^p[\\/]Main\.ai:4:11: error: .*\[unknown-name\]\n.*cuont;\n.*\^~+\n.*hint: .*count.*\n1 error\.\n$/,
  );
  assert.equal(readdirSync(join(parent, "p")).sort(), ["Main.ad", "Main.ai"]);
});

test("check --format json prints records on stdout alone", async () => {
  const { status, stdout, stderr } = await sappeur(["check", "--format", "json"], { cwd: folderWith(MISSPELT) });
  const { ok, diagnostics } = JSON.parse(stdout);
  assert.equal([status, stderr, ok], [1, "", false]);
  assert.equal(
    diagnostics.map(({ path, line, column, severity, code }) => [path, line, column, severity, code]),
    [["Main.ai", 4, 11, "error", "unknown-name"]],
  );
});

test("every form of a file gives the same text", async () => {
  const text = '// Größe\nint Main::main()\n{\n   return "x".sz;\n}\n';
  const forms = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ];
  for (const form of forms) {
    const { input } = await loadProject(folderWith({ ...MAIN, "Main.ai": form }));
    assert.is(input.projectFiles.at(-1).file.text, text);
  }
});

test("a new project is free of warnings, and so is its test", async () => {
  const parent = folderWith({});
  assert.is((await sappeur(["new", "demo"], { cwd: parent })).status, 0);
  const root = join(parent, "demo");
  assert.equal((await analyse(root)).diagnostics, []);
  writeFileSync(join(root, "sappeur.config.json"), '{ "sources": ["src", "tests"] }');
  assert.equal((await analyse(root)).diagnostics, []);
});

test("generate writes the listed instances, and removes them when they are no longer listed", async () => {
  const root = folderWith({ ...MAIN, "sappeur.config.json": '{ "instances": ["String_64"] }' });
  assert.is((await sappeur(["generate"], { cwd: root })).status, 0);
  assert.match(readFileSync(join(root, "generated/String_64.ad"), "utf8"), "class String_64");
  writeFileSync(join(root, "sappeur.config.json"), "{}");
  assert.is((await sappeur(["generate"], { cwd: root })).status, 0);
  assert.equal(readdirSync(join(root, "generated")), []);
});

test("run exits 125 on an error in the program, and build 1", async () => {
  const root = folderWith(MISSPELT);
  assert.equal(
    [(await sappeur(["run"], { cwd: root })).status, (await sappeur(["build"], { cwd: root })).status],
    [125, 1],
  );
});

test("--emit lowered prints the methods of each profile, needs no compiler and writes nothing", async () => {
  const root = folderWith({
    "Main.ad": "class Main { int _cells[4]; methods: int main(); void unused(); };",
    "Main.ai": `void Main::unused() { }
      int Main::main() { for(var int i = 0; _cells[i] == 0; i++) { } for(var int i = 0; i < 4; i++) { _cells[i] = i; } return 0; }`,
  });
  const emit = (...flags: string[]) =>
    sappeur(["build", "--emit", "lowered", ...flags], { cwd: root, env: { CXX: "no-such-compiler" } });
  const [development, release] = [await emit(), await emit("--release")];
  assert.equal([development.status, development.stderr, release.status], [0, "", 0]);
  assert.match(development.stdout, /^\/\/ Main.ai:2\nMain::main\(\) \{\n/);
  assert.match(development.stdout, /while \(\n +check hasElement\(this._cells, i\)\n +this._cells\[i\] == 0\n +\) \{/);
  assert.not.match(development.stdout, /hasRange|unused/);
  assert.match(release.stdout, "hasRange(this._cells.sz, i,");
  assert.equal(readdirSync(root).sort(), ["Main.ad", "Main.ai"]);
});

test("--emit lowered reports a program's errors, and prints nothing else", async () => {
  const { status, stdout, stderr } = await sappeur(["build", "--emit", "lowered"], { cwd: folderWith(MISSPELT) });
  assert.equal([status, stdout], [1, ""]);
  assert.match(stderr, "Main.ai:4:11: error:");
});

test("a missing compiler is one message and status 2", async () => {
  for (const command of ["run", "doctor"]) {
    const { status, stderr } = await sappeur([command], { cwd: folderWith(MAIN), env: { CXX: "no-such-compiler" } });
    assert.is(status, 2, stderr);
    assert.match(stderr, "no-such-compiler");
    assert.not.match(stderr, /\n\s+at /);
  }
});

test.run();
