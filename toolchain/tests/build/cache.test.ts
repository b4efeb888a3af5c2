import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { recordSnapshot } from "../../build/cache/record-inputs.ts";
import { UpToDate } from "../../build/cache/up-to-date.ts";
import { withStatusesSeen } from "../../system/files/read-file.ts";
import { execute, sappeur, startSappeur } from "../support/commands.ts";
import { hasPosix, IS_THOROUGH } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const returning = (status: number) => `int Main::main() { return ${status}; }`;

test("a snapshot holds until anything that the build read or wrote changes", async () => {
  const root = folderWith({
    ...MAIN,
    "Main.ai": "int Main::main() { var String_4 s; return 0; }",
    "src/deep/notes.txt": "",
  });
  const changes = [
    () => writeFileSync(join(root, "src/deep/New.ad"), ""),
    () => writeFileSync(join(root, "sappeur.config.json"), "{}"),
    () => rmSync(join(root, "generated/String_4.ad")),
    () => rmSync(join(root, "build/development"), { recursive: true }),
    () => writeFileSync(join(root, "build/sappeur/development/up-to-date.json"), "null"),
    () => {
      const { mtime } = statSync(join(root, "Main.ai"));
      writeFileSync(join(root, "Main.ai"), "int Main::main() { var String_4 s; return 1; }");
      utimesSync(join(root, "Main.ai"), mtime, mtime);
    },
  ];
  for (const change of changes) {
    await sleep(30);
    const upToDate = new UpToDate(root, {}, "");
    const [result, seen] = await withStatusesSeen(() => buildProject(root));
    recordSnapshot(upToDate, result, "a warning", seen);
    assert.is(upToDate.lastOutcome()?.messages, "a warning");
    assert.is(new UpToDate(root, { output: "elsewhere" }, "").lastOutcome(), undefined);
    change();
    assert.is(upToDate.lastOutcome(), undefined, String(change));
  }
});

test("a save during the build leaves no snapshot", async () => {
  const root = folderWith(MAIN);
  await sleep(30);
  const upToDate = new UpToDate(root, {}, "");
  const onProgress = () => writeFileSync(join(root, "Main.ai"), returning(2));
  const [result, seen] = await withStatusesSeen(() => buildProject(root, { onProgress }));
  for (const statuses of [seen, undefined]) {
    recordSnapshot(upToDate, result, "", statuses);
    assert.is(upToDate.lastOutcome(), undefined);
  }
});

test("a kill at any moment, garbage in every file, or a full disk costs a rebuild at most", async () => {
  const cwd = folderWith(MAIN);
  const delays = IS_THOROUGH ? [0, 20, 60, 120] : [20, 120];
  for (const [at, delay] of delays.entries()) {
    rmSync(join(cwd, "build"), { recursive: true, force: true });
    const { child, ended } = startSappeur(["build"], { cwd });
    while (!readdirSync(cwd).includes("build")) await sleep(2);
    await sleep(delay);
    child.kill("SIGKILL");
    await ended;
    writeFileSync(join(cwd, "Main.ai"), returning(at));
    assert.is((await execute((await buildProject(cwd)).executable as string, [])).status, at);
  }
  for (const entry of readdirSync(join(cwd, "build"), { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) writeFileSync(join(entry.parentPath, entry.name), '{"product": 1');
  }
  assert.is((await sappeur(["run"], { cwd })).status, delays.length - 1);

  writeFileSync(join(cwd, "Main.ai"), returning(9));
  const full = await sappeur(["build", "--launcher", "prlimit --fsize=500"], { cwd });
  assert.is(full.status, 1);
  assert.is((await sappeur(["run"], { cwd })).status, 9);
});

if (hasPosix("a Unix shell")) {
  test("a changed static library is linked again", async () => {
    const root = folderWith({
      ...MAIN,
      "Main.ai": "int Main::main() { inline_cpp[[ int answer(); return answer(); ]] }",
      "sappeur.config.json": '{ "libs": ["-L.", "answer"] }',
    });
    for (const answer of [1, 2]) {
      execFileSync("sh", ["-c", "g++ -x c++ -c - -o a.o && ar rcs libanswer.a a.o"], {
        cwd: root,
        input: `int answer() { return ${answer}; }`,
      });
      assert.is((await execute((await buildProject(root)).executable as string, [])).status, answer);
    }
  });
}

test("the shared cache drops what was used longest ago, down to its bound", async () => {
  const home = folderWith({});
  mkdirSync(join(home, "sappeur"));
  for (const [age, name] of ["recent", "older", "oldest"].entries()) {
    writeFileSync(join(home, "sappeur", `${name}.o`), Buffer.alloc(2 ** 21));
    utimesSync(join(home, "sappeur", `${name}.o`), 1e9 - age, 1e9 - age);
  }
  await sappeur(["build"], { cwd: folderWith(MAIN), env: { XDG_CACHE_HOME: home, SAPPEUR_CACHE_MIB: "3" } });
  assert.equal(
    readdirSync(join(home, "sappeur")).filter((name) => /^(recent|old)/.test(name)),
    ["recent.o"],
  );
});

test("--explain gives reasons, --timings a trace, and compile_commands.json commands that work", async () => {
  const cwd = folderWith(MAIN);
  const explained = async (env = {}) => (await sappeur(["build", "--explain", "--timings"], { cwd, env })).stderr;
  assert.match(await explained(), "Compiled Main.cpp: it was not built before.");
  assert.match(await explained(), "Not linked");
  writeFileSync(join(cwd, "Main.ai"), returning(1));
  assert.match(await explained(), /^Compiled Main.cpp: its C\+\+ changed.\nLinked: /);
  const { traceEvents } = JSON.parse(readFileSync(join(cwd, "build/sappeur/development/timings.json"), "utf8"));
  assert.equal(
    traceEvents.map(({ name, ph }) => `${ph} ${name}`),
    ["X read and parse", "X check", "X generate C++", "X compile Main.cpp", "X link"],
  );
  const [{ directory, arguments: words }] = JSON.parse(readFileSync(join(cwd, "build/compile_commands.json"), "utf8"));
  assert.is((await execute(words[0], words.slice(1), { cwd: directory })).status, 0);
  assert.match(await explained({ CXXFLAGS: "-DOTHER" }), "Compiled Main.cpp: the flags changed.");
});

test.run();
