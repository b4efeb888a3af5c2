import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join, relative, sep } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDepfile } from "../../build/tracking/depfile.ts";
import { commandsIn, includeFoldersIn } from "../../build/tracking/driver-output.ts";
import { pathFrom, withSlashes } from "../../system/files/paths.ts";
import { darwin } from "../../system/platform/darwin/darwin.ts";
import { HOST } from "../../system/platform/host.ts";
import { COMPILER_PACKAGES, installHint } from "../../system/platform/install-hints.ts";
import { managersOf } from "../../system/platform/linux/distributions.ts";
import { PROC_TABLE } from "../../system/platform/linux/proc.ts";
import { PS_TABLE, parseListing } from "../../system/platform/posix/ps.ts";
import { batchArguments, needsResponseFile, quote, split } from "../../system/platform/windows/command-lines.ts";
import { moveOver } from "../../system/platform/windows/move-over.ts";
import { placesOf } from "../../system/platform/windows/search.ts";
import { windows } from "../../system/platform/windows/windows.ts";
import { runTool } from "../../system/processes/tools.ts";
import { has } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

test("the path from a folder is the one that Node.js finds", () => {
  const pieces = fc
    .array(fc.constantFrom(sep, sep, ".", "..", "a", "b.c"), { maxLength: 6 })
    .map((all) => all.join(""));
  const agrees = (folder: string, rest: string) =>
    pathFrom(folder, folder + rest) === withSlashes(relative(folder, folder + rest));
  fc.assert(fc.property(pieces, pieces, agrees), { numRuns: 5000 });
});

test("a hint names the system's own way to install", () => {
  const hintOn = (osRelease: string) => installHint(COMPILER_PACKAGES, managersOf(osRelease));
  assert.match(hintOn('NAME="Mint"\nID=linuxmint\nID_LIKE="ubuntu debian"\n'), /: apt install g\+\+$/);
  assert.match(hintOn('ID="rocky"\nID_LIKE="rhel centos fedora"\n'), /: dnf install gcc-c\+\+$/);
  assert.match(hintOn("VERSION_ID=3.20\nID=alpine\n"), /: apk add g\+\+$/);
  assert.match(hintOn("ID=manjaro\nID_LIKE=arch\n"), /: pacman -S gcc$/);
  assert.is(hintOn("ID=nixos\n"), "Install it. Debian calls its package g++.");
  assert.match(installHint(COMPILER_PACKAGES, darwin().packageManagers()), /: xcode-select --install$/);
  assert.match(installHint({ apt: "libz-dev", brew: "zlib" }, darwin().packageManagers()), /: brew install zlib$/);
  assert.match(installHint(COMPILER_PACKAGES, ["winget", "msys2"]), /winget install \S+, or pacman -S mingw-\S+-gcc /);
});

test("Windows' words keep their backslashes, and quoting is the reverse of splitting", () => {
  assert.equal(split(String.raw` -IC:\O'Neil\x  "-LC:\a b\\" -DS=\"s\" "" \\host\share`), [
    String.raw`-IC:\O'Neil\x`,
    "-LC:\\a b\\",
    '-DS="s"',
    "",
    String.raw`\\host\share`,
  ]);
  assert.throws(() => split('"open'));
  const word = fc.string({ unit: fc.constantFrom("a", " ", "\\", '"', "ä", "\n") });
  fc.assert(fc.property(fc.array(word), (words) => assert.equal(split(words.map(quote).join(" ")), words)));
});

test("cmd.exe sees its own characters only within quotes, and never a % or a line end", () => {
  assert.is(
    batchArguments(["C:\\a b\\cxx.cmd", "-c", 'x"&y', "", "a b\\"])?.at(-1),
    String.raw`""C:\a b\cxx.cmd" -c "x""&y" "" "a b\\""`,
  );
  for (const word of ["a\nb", "%PATH%"]) assert.is(batchArguments(["cxx.cmd", word]), undefined);
  for (const word of ["a\nb", "%PATH%", "x".repeat(9000)]) {
    assert.ok(needsResponseFile(["g++.cmd", word]));
    assert.not.ok(needsResponseFile(["g++.exe", word]));
  }
});

test("Windows looks for a program by PATHEXT, and never in the working folder", () => {
  const env = { PATH: 'C:\\bin;;"D:\\a;b"', PATHEXT: ".EXE;.JS;.CMD" };
  assert.equal(placesOf("g++", "E:\\here", env), [
    "C:\\bin\\g++.exe",
    "C:\\bin\\g++.cmd",
    "D:\\a;b\\g++.exe",
    "D:\\a;b\\g++.cmd",
  ]);
  assert.equal(placesOf("ld.lld", "E:\\here", env)[0], "C:\\bin\\ld.lld.exe");
  assert.equal(placesOf("tools/cxx.BAT", "E:\\here", env), ["E:\\here\\tools\\cxx.BAT"]);
});

test("on Windows a path has one spelling, and letter case counts neither there nor on macOS", () => {
  const { resolve, comparable } = windows().files;
  assert.is(resolve("D:\\x", "c:/mingw/bin/../include/A.h"), "C:\\mingw\\include\\A.h");
  assert.is(comparable("C:/Ä/İ"), "c:\\ä\\İ");
  assert.is(darwin().files.comparable("/Users/Ä"), "/users/ä");
});

test("what compilers print on Windows and macOS is understood", () => {
  const depfile = "artifact: C:\\My\\ Files\\a.cpp \\\r\n C:/mingw/b.h D\\:/c.h\r\n";
  assert.equal(parseDepfile(depfile), ["C:\\My Files\\a.cpp", "C:/mingw/b.h", "D:/c.h"]);
  const planWith = (name: string) => commandsIn(` as -o "C:\\\\Temp\\\\${name}.o"\r\n`);
  assert.equal(planWith("ccAAAAAA"), planWith("ccBBBBBB"));
  const listing = "search starts here:\r\n C:/include\r\n /SDK/Frameworks (framework directory)\r\nEnd of search list.";
  assert.equal(includeFoldersIn(listing), ["C:/include", "/SDK/Frameworks"]);
});

test("on Windows a running program is set aside, and a file that is open is waited for", () => {
  const folder = folderWith({ "a.exe": "old", "a.o": "old", program: "new", object: "new" });
  const refuse = () => {
    throw Object.assign(new Error("in use"), { errno: -4048, code: "EPERM" });
  };
  moveOver(join(folder, "program"), join(folder, "a.exe"), (from, to) =>
    existsSync(to) ? refuse() : renameSync(from, to),
  );
  let refusals = 3;
  moveOver(join(folder, "object"), join(folder, "a.o"), (from, to) =>
    refusals-- > 0 ? refuse() : renameSync(from, to),
  );
  assert.equal(
    readdirSync(folder).map((name) => `${name} ${readFileSync(join(folder, name))}`),
    ["a.exe new", "a.o new"],
  );
});

test("the listing of macOS's ps is read", () => {
  const listing =
    "    1     0     1     0 Ss   Mon Jan  5 09:00:00 2026\n  812   790   812   812 T+   Mon Jan  5 09:10:11 2026  \n";
  const [first, second] = parseListing(listing);
  assert.equal([first.hasTerminal, first.isInForeground, first.isStopped], [false, false, false]);
  assert.equal(second, {
    pid: 812,
    startedAt: "Mon Jan  5 09:10:11 2026",
    isStopped: true,
    hasEnded: false,
    parent: 790,
    group: 812,
    hasTerminal: true,
    isInForeground: true,
  });
});

if (HOST.system === "linux" && has("ps")) {
  test("ps and /proc agree", () => {
    const [byPs, byProc] = [PS_TABLE.all().find(({ pid }) => pid === process.pid), PROC_TABLE.statusOf(process.pid)];
    assert.equal({ ...byProc, ...byPs, startedAt: "" }, { ...byProc, startedAt: "" });
    assert.equal(PS_TABLE.statusOf(process.pid)?.startedAt, byPs?.startedAt ?? "absent");
  });
}

if (has("g++")) {
  test("a command that is too long for the system goes through a response file", async () => {
    const padding = `-Wl,${"x".repeat(200_000)}`;
    const root = folderWith({ "a b.cpp": "TEXT" });
    const { output } = await runTool(["g++", padding, String.raw`-DTEXT="it's \\ here"`, "-E", "-P", "a b.cpp"], root);
    assert.is(output.trim(), String.raw`"it's \\ here"`);
  });
}

test.run();
