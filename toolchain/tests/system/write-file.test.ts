// Needs Linux: it checks owners, modes, links and descriptors.

import * as fs from "node:fs";
import { join } from "node:path";
import { quote } from "shlex";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeUserFile } from "../../system/files/write-file.ts";
import { execute, REPOSITORY, SAPPEUR, start } from "../support/commands.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const isRoot = process.getuid?.() === 0;
const read = (...parts: string[]) => fs.readFileSync(join(...parts), "utf8");
const shell = (cwd: string, script: string) =>
  execute("bash", ["-ec", `sappeur() { ${[process.execPath, ...SAPPEUR].map(quote).join(" ")} "$@"; }; ${script}`], {
    cwd,
  });

/** Runs statements that may call `write` in a process of their own, after the shell commands `before`. */
function inProcess(cwd: string, before: string, statements: string) {
  const module = JSON.stringify(join(REPOSITORY, "toolchain/system/files/write-file.ts"));
  const script = `import(${module}).then(({ writeUserFile: write }) => { ${statements} })`;
  const command = [process.execPath, "--import", import.meta.resolve("tsx"), "-e", script].map(quote).join(" ");
  return shell(cwd, `${before}; TSX_DISABLE_CACHE=1 ${command}`);
}

test("a file keeps its owner, its mode and both kinds of link", () => {
  const root = folderWith({ "deep/single": "old", "deep/linked": "a long old text" });
  const [single, linked] = [join(root, "deep/single"), join(root, "deep/linked")];
  fs.symlinkSync("deep/single", join(root, "soft"));
  fs.symlinkSync("deep/later", join(root, "broken"));
  fs.linkSync(linked, join(root, "hard"));
  for (const path of [single, linked]) {
    if (isRoot) fs.chownSync(path, 1234, 4321);
    fs.chmodSync(path, 0o2750);
  }
  const marks = () => [single, linked].map((path) => fs.statSync(path)).map(({ uid, gid, mode }) => [uid, gid, mode]);
  const before = marks();
  for (const text of ["short", "a text that is longer than the first"]) {
    for (const name of ["soft", "broken", "hard"]) writeUserFile(join(root, name), text);
    assert.equal([read(single), read(linked), read(root, "deep/later")], [text, text, text]);
  }
  assert.equal(marks(), before);
  assert.equal(fs.readdirSync(join(root, "deep")).sort(), ["later", "linked", "single"]);
});

test("a folder, a cycle of links and a taken name are refused by the name that was given", () => {
  const root = folderWith({ "folder/file": "kept" });
  fs.symlinkSync("cycle", join(root, "cycle"));
  for (const [name, mustBeNew] of [
    ["folder", false],
    ["cycle", false],
    ["folder/file", true],
  ] as const) {
    const path = join(root, name);
    assert.throws(
      () => writeUserFile(path, "new", { mustBeNew }),
      (error) => error.path === path,
    );
  }
  assert.is(read(root, "folder/file"), "kept");
});

test("a write that runs out of room loses nothing, and leaves nothing", async () => {
  const root = folderWith({ single: "old", linked: "old" });
  fs.linkSync(join(root, "linked"), join(root, "hard"));
  const { stdout, stderr } = await inProcess(
    root,
    "ulimit -f 1",
    `for (const name of ["single", "linked", "new"])
    try { write(name, "x".repeat(5000)); } catch (error) { console.log(error.path, error.code); }`,
  );
  assert.is(stdout, "single EFBIG\nlinked EFBIG\nnew EFBIG\n", stderr);
  assert.equal(
    fs
      .readdirSync(root)
      .sort()
      .map((name) => read(root, name)),
    ["old", "old", "old"],
  );
});

test("a file in a closed folder is written in place, and a read-only one not at all", async () => {
  const root = folderWith({ open: "old", closed: "old" });
  const { stdout, stderr } = await inProcess(
    root,
    "chmod 666 open; chmod 444 closed; chmod 555 .; chmod 711 ..",
    `if (process.getuid() === 0) process.setuid(1234);
    write("open", "new"); try { write("closed", "new"); } catch (error) { console.log(error.code); }`,
  );
  fs.chmodSync(root, 0o700);
  assert.equal([stdout, read(root, "open"), read(root, "closed")], ["EACCES\n", "new", "old"], stderr);
});

test("the standard output is continued, be it a socket or a file", async () => {
  const root = folderWith({});
  fs.symlinkSync("/proc/self/fd/1", join(root, "out"));
  const large = await inProcess(root, "true", 'process.stdout.write("a"); write("out", "b".repeat(2e6));');
  assert.is(large.stdout.length, 2e6 + 1, large.stderr);
  await inProcess(root, "exec > log; echo first", 'write("out", "second");');
  assert.is(read(root, "log"), "first\nsecond");
});

test("a running program is replaced, even with a second name", async () => {
  const program = join(folderWith({ program: "" }), "program");
  writeUserFile(program, fs.readFileSync("/bin/sh"), { isProgram: true });
  fs.linkSync(program, `${program}-too`);
  const running = start(program, ["-c", "echo ready; read line"]);
  await running.until("stdout", "ready");
  writeUserFile(program, "new", { isProgram: true });
  running.child.stdin.end();
  await running.ended;
  assert.is(read(program), "new");
});

test("each command writes through links and into a FIFO", async () => {
  const root = folderWith({
    ...MAIN,
    "Main.ai": "int Main::main(){return   0;}",
    "sappeur.config.json": "{}",
    "tests/T.ad": "class T { methods: void testIt(); };",
    "tests/T.ai": "void T::testIt() { }",
    "other/plain.cpp": "int plain;",
  });
  const { stdout, stderr } = await shell(
    root,
    `mkfifo fifo; ln Main.ai other/hard; ln -s other/object link.o
    piped() { cat fifo > other/got & sappeur "$@" || { : > fifo; exit 1; }; wait; test -p fifo; head -c 5 other/got | tr -dc '[:alpha:]'; echo; }
    sappeur fmt Main.ai; cmp Main.ai other/hard
    piped test --junit fifo
    piped build -o fifo
    piped package -o fifo
    piped cc -c Main.ai -o link.o -MD -MF fifo
    piped cc -c other/plain.cpp -o link.o -MD -MF fifo
    test -L link.o; grep -c plain other/object; ls -d fifo*`,
  );
  assert.is(stdout.replace(/^[1-9]\d*$/m, "some"), "xml\nELF\n\nlink\nlink\nsome\nfifo\n", stderr);
});

test.run();
