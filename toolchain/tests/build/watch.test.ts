// Needs Linux: it follows processes through /proc, and wraps the compiler in shell scripts.

import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { printing, watching } from "../support/watching.ts";

const declarations = (base: number) => `const int BASE = ${base}; class Main { methods: int main(); };`;
const template = (offset: number) => `int {{ name }}::get() { return {{ N }} + ${offset}; }`;
const isRunning = (pid: number) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
const QUIET_MS = 400;

for (const flags of IS_THOROUGH ? [[], ["--poll"]] : [[]]) {
  test(`watch --run ${flags} starts on an error, and follows .ai, .ad and .njk files and the configuration`, async () => {
    const files = {
      "Main.ad": declarations(1),
      "Main.ai": printing("unknown"),
      "templates/Pick.ad.njk": "{# params: N: int #}\nclass {{ name }} { methods: static int get(); };",
      "templates/Pick.ai.njk": template(0),
    };
    const { status } = await watching(files, ["--run", ...flags], async ({ save, prints, says }) => {
      await says("Nothing here is named unknown");
      save("Main.ai", printing("Pick_1::get() * BASE * 2"));
      await prints(2);
      save("Main.ad", declarations(5));
      await prints(10);
      save("templates/Pick.ai.njk", "{% if %}");
      await says("templates/Pick.ai.njk:1:");
      save("templates/Pick.ai.njk", template(2));
      await prints(30);
      save("sappeur.config.json", '{ "name": "renamed" }');
      await says("build/development/renamed");
    });
    assert.is(status, 130);
  });
}

test("a watch follows the header and the library outside the project that its first build fails on", () => {
  const outside = folderWith({ "answer.h": "#error unfinished\n" });
  const files = {
    "Main.ai": printing("n").replace("{", "{ var int n; inline_cpp[[ n = answer(); ]]"),
    "ProjektIncludes.h": `#include "${outside}/answer.h"\n`,
    "sappeur.config.json": JSON.stringify({ libs: [`${outside}/answer.o`] }),
  };
  return watching(files, ["--run"], async ({ prints, says }) => {
    await says("unfinished");
    writeFileSync(join(outside, "answer.h"), "int answer();\n");
    await says("answer.o");
    const input = "int answer() { return 42; }";
    execFileSync("g++", ["-x", "c++", "-c", "-", "-o", join(outside, "answer.o")], { input });
    await prints(42);
  });
});

test("the last of many quick writes counts, and a file that is empty in mid-save is no error", () =>
  watching({ "Main.ai": printing(0) }, ["--run"], async ({ save, prints, printed }) => {
    await prints(0);
    for (let value = 1; value <= 20; value++) {
      save("Main.ai", printing(value));
      await sleep(value % 4 === 0 ? 30 : 1);
    }
    await prints(20);
    await sleep(QUIET_MS);
    save("Main.ai", "");
    save("Main.ai", printing(21));
    await prints(21);
    assert.not.match(printed.stderr, "error");
  }));

test("added, renamed and deleted files are followed, also in a folder that is made again", () => {
  const files = { "Main.ad": "class Main { methods: int main(); int n(); };", "Main.ai": printing("n()") };
  return watching(files, ["--run"], async ({ root, save, prints, says }) => {
    await says("has no body");
    save("src/deep/A.ai", "int Main::n() { return 1; }");
    await prints(1);
    renameSync(join(root, "src/deep/A.ai"), join(root, "src/B.ai"));
    await prints(1);
    assert.equal(
      readdirSync(join(root, "build/sappeur/development/cpp")).filter((name) => name.startsWith("src")),
      ["src_B.cpp"],
    );
    rmSync(join(root, "src"), { recursive: true });
    await says("has no body");
    save("src/deep/A.ai", "int Main::n() { return 2; }");
    await prints(2);
    rmSync(join(root, "build"), { recursive: true });
    save("src/deep/A.ai", "int Main::n() { return 3; }");
    await prints(3);
  });
});

test("nothing starts a round but a change of content: not the build's own files, a read, or a date in the future", () =>
  watching({ "Main.ai": printing(1) }, [], async ({ root, save, says, printed }) => {
    await says("Built");
    readFileSync(join(root, "Main.ai"));
    utimesSync(join(root, "Main.ai"), 4e9, 4e9);
    chmodSync(join(root, "Main.ai"), 0o600);
    save("notes.txt", "x");
    await sleep(QUIET_MS);
    assert.not.match(printed.stderr, "Built");
    save("Main.ai", printing(2));
    assert.match(await says("\n").then(() => says("\n")), /^Built build\/development\/\S+ in [\d.]+ s: Main::main\.$/);
  }));

test("a header outside the project is followed", () => {
  const outside = folderWith({ "answer.def": "#define ANSWER 1" });
  const files = {
    "Main.ai": printing("n", "var int n; inline_cpp[[ n = ANSWER; ]]"),
    "ProjektIncludes.h": "#include <answer.def>",
    "sappeur.config.json": JSON.stringify({ includeDirs: [outside] }),
  };
  return watching(files, ["--run"], async ({ prints }) => {
    await prints(1);
    writeFileSync(join(outside, "answer.def"), "#define ANSWER 2");
    await prints(2);
  });
});

test("a restart ends the whole process group, even if it ignores TERM; an error leaves it running; stdin gets through", async () => {
  const server = (mark: number) => `int Main::main() { var Input input; var String_16 word; input.getString(word);
    inline_cpp[[ signal(SIGTERM, SIG_IGN); if (!fork()) { printf("%d <%d%c>\\\\n", getpid(), ${mark}, word.getAt(0)); fflush(stdout); } sleep(60); ]] return 0; }`;
  const grandchildren: number[] = [];
  await watching({ "Main.ai": server(1) }, ["--run"], async ({ child, save, prints, says }) => {
    child.stdin.write("a\n");
    grandchildren.push(Number(await prints("1a")));
    save("Main.ai", "int Main::main() { oops }");
    await says("The build failed");
    assert.ok(isRunning(grandchildren[0]));
    child.stdin.write("b\n");
    save("Main.ai", server(2));
    grandchildren.push(Number(await prints("2b")));
    assert.not(isRunning(grandchildren[0]));
  });
  assert.not(isRunning(grandchildren[1]));
});

test("a save during compilation cancels it, and Ctrl-C leaves no compiler behind", async () => {
  const tools = folderWith({
    slow: '#!/bin/bash\nif grep -q 777 Main.ai && [[ "$*" == */Main-* ]]; then echo $$ >> "$0.pids"; sleep 100; fi\nexec "$@"\n',
  });
  chmodSync(join(tools, "slow"), 0o755);
  const stalled = async (count: number) => {
    const pids = () =>
      existsSync(join(tools, "slow.pids")) ? readFileSync(join(tools, "slow.pids"), "utf8").trim().split("\n") : [];
    while (pids().length < count) await sleep(10);
    return Number(pids().at(-1));
  };
  await watching(
    { "Main.ai": printing(777) },
    ["--run", "--launcher", join(tools, "slow")],
    async ({ save, prints }) => {
      const first = await stalled(1);
      save("Main.ai", printing(2));
      await prints(2);
      assert.not(isRunning(first));
      save("Main.ai", printing(777));
      await stalled(2);
    },
  );
  assert.not(isRunning(await stalled(2)));
});

test("--check needs no C++ compiler", () =>
  watching(
    { "Main.ai": printing(1) },
    ["--check"],
    async ({ root, save, says }) => {
      await says("No errors.");
      save("Main.ai", printing("x"));
      await says("1 error.");
      assert.not(existsSync(join(root, "build")));
    },
    { CXX: "no-such-compiler" },
  ));

test.run();
