// Needs Linux: it runs Windows' Node.js under Wine.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SAPPEUR } from "../support/commands.ts";
import { hasSlow, IS_THOROUGH, missingPeers } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { startWine, type Wine } from "../support/wine.ts";
import { CROSS_COMPILER, onWindows, startStandIn, Translator } from "./stand-in/stand-in.ts";

/** The node.exe of Node.js for Windows. */
const WINDOWS_NODE = process.env.SAPPEUR_TEST_WINDOWS_NODE ?? "";
const TIME_LIMIT_MS = 120_000;

const home = folderWith({});
const root = join(home, "Grüße an alle");
const save = (name: string, text: string) => writeFileSync(join(root, name), text);
let wine: Wine;
let compiler: ReturnType<typeof startStandIn>;

/** Its output goes to files, since Node.js under Wine can't write to a Unix pipe. */
function startOnWindows(args: string[], env: Record<string, string> = {}, cwd = root) {
  const streams = folderWith({ stdin: "" });
  const stdio = ["stdin", "stdout", "stderr"].map((name) =>
    openSync(join(streams, name), name === "stdin" ? "r" : "a"),
  );
  const own = { WINEPATH: onWindows(compiler.folder), XDG_CACHE_HOME: onWindows(join(home, "cache of Jörg")) };
  const child = spawn("wine", [WINDOWS_NODE, ...SAPPEUR.map(onWindows), ...args], {
    cwd,
    env: { ...process.env, CXX: undefined, ...wine.env, ...own, ...env },
    stdio,
    timeout: TIME_LIMIT_MS,
  });
  stdio.forEach(closeSync);
  const printed = () => ({
    stdout: readFileSync(join(streams, "stdout"), "utf8"),
    stderr: readFileSync(join(streams, "stderr"), "utf8"),
  });
  const until = async (name: "stdout" | "stderr", text: string) => {
    while (!printed()[name].includes(text)) {
      if (child.exitCode !== null || child.signalCode) throw new Error(`No "${text}" in ${JSON.stringify(printed())}`);
      await sleep(20);
    }
  };
  return { child, until, ended: once(child, "exit").then(([status]) => ({ status, ...printed() })) };
}

const onWindowsToEnd = (...call: Parameters<typeof startOnWindows>) => startOnWindows(...call).ended;

test("the stand-in for g++.exe translates paths both ways", () => {
  const translator = new Translator("/prefix/drive_c");
  assert.is(translator.toLinux(`-I${onWindows("/a b/c")}`), "-I/a b/c");
  assert.is(translator.toLinux("C:\\Temp\\a.o"), "/prefix/drive_c/Temp/a.o");
  assert.is(translator.toWindows("programs: =/a/:/b/\n /c/d.h \\\n"), "programs: =Z:/a/;Z:/b/\r\n Z:\\c\\d.h \\\r\n");
});

if (IS_THOROUGH && !existsSync(WINDOWS_NODE)) missingPeers.add("node.exe in SAPPEUR_TEST_WINDOWS_NODE");
else if (hasSlow("wine", CROSS_COMPILER, "unzip")) {
  test.before(async () => {
    wine = await startWine();
    compiler = startStandIn(wine.env.WINEPREFIX);
  });
  test.after(async () => {
    compiler.stop();
    await wine.stop();
  });

  test("a new project runs, and its second run starts no compiler", async () => {
    const created = await onWindowsToEnd(["new", "Grüße an alle"], {}, home);
    assert.match(created.stderr, 'cd "Grüße an alle"');
    assert.equal(await onWindowsToEnd(["run"]), { status: 0, stdout: "Hello World\n", stderr: "" });
    const { length } = compiler.calls;
    assert.equal(await onWindowsToEnd(["run"]), { status: 0, stdout: "Hello World\n", stderr: "" });
    assert.equal(compiler.calls.slice(length), []);
  });

  test("without a compiler, doctor names Windows' way to get one", async () => {
    const { status, stderr } = await onWindowsToEnd(["doctor"], { WINEPATH: "" });
    assert.is(status, 2);
    assert.match(stderr, /g\+\+ was not found.*winget install .*MSYS2/);
  });

  test("a test passes, and one that hangs is ended", async () => {
    save("tests/HangTest.ad", "class HangTest { methods: void testHang(); };");
    save("tests/HangTest.ai", "void HangTest::testHang() { while (true) {} }");
    const { status, stderr } = await onWindowsToEnd(["test", "--timeout", "3"]);
    assert.match(stderr, "FAIL HangTest::testHang: timed out");
    assert.match(stderr, "1 passed, 1 failed");
    assert.is(status, 1);
  });

  test("a watch replaces the program while it runs, names an error's file, and ends on Ctrl-C", async () => {
    const waiting = (word: string) =>
      `int Main::main() { Console::print("<${word}>"); Console::flush(); while (true) MonotonicClock::sleep(50); return 0; }`;
    save("src/Main.ai", waiting("first"));
    const watch = startOnWindows(["watch", "--run"]);
    try {
      await watch.until("stdout", "<first>");
      save("src/Main.ai", waiting("second"));
      await watch.until("stdout", "<second>");
      save("src/Main.ai", "int Main::main() { return missing; }");
      await watch.until("stderr", "src\\Main.ai:1:27: error");
    } finally {
      watch.child.kill("SIGINT");
    }
    assert.is((await watch.ended).status, 130);
    assert.equal(readdirSync(join(root, "build/development")), ["Grüße an alle.exe"]);
  });

  test("a package is a .zip whose program runs", async () => {
    save("src/Main.ai", "int Main::main() { return 7; }");
    const { status, stderr } = await onWindowsToEnd(["package"]);
    assert.is(status, 0, stderr);
    const out = folderWith({});
    const env = { ...process.env, ...wine.env };
    execFileSync("unzip", ["-qj", join(root, "build/package/gr-e-an-alle-0.1.0-x86_64-windows.zip"), "-d", out], {
      env,
    });
    const [ended] = await once(spawn("wine", [join(out, "Grüße an alle.exe")], { env, stdio: "ignore" }), "exit");
    assert.is(ended, 7);
  });

  test("a batch file may be the compiler, flags keep their backslashes, and a header is followed", async () => {
    const tools = folderWith({ "my cxx.cmd": "@g++.exe %*\r\n", "in clude/answer.h": "#define ANSWER 40" });
    const env = {
      CXX: onWindows(join(tools, "my cxx")),
      CXXFLAGS: `"-I${onWindows(join(tools, "in clude"))}" "-DMORE=(7&3)%2+1"`,
    };
    save("ProjektIncludes.h", '#include "answer.h"');
    save("src/Main.ai", "int Main::main() { var int n = 0; inline_cpp[[ n = ANSWER + MORE; ]] return n; }");
    const first = await onWindowsToEnd(["run"], env);
    assert.is(first.status, 42, first.stderr);
    writeFileSync(join(tools, "in clude/answer.h"), "#define ANSWER 50");
    assert.is((await onWindowsToEnd(["run"], env)).status, 52);
  });
}

test.run();
