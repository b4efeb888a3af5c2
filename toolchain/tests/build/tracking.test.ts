// Needs POSIX: it wraps the compiler in shell scripts, and makes symbolic links.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject, jobContextFor } from "../../build/build.ts";
import { recordSnapshot } from "../../build/cache/record-inputs.ts";
import { UpToDate } from "../../build/cache/up-to-date.ts";
import { commandFor, trackingFlags } from "../../build/steps/compile.ts";
import { findCompiler } from "../../build/tools/compiler.ts";
import { filesReadByCompiler } from "../../build/tracking/depfile.ts";
import { dryRun } from "../../build/tracking/dry-run.ts";
import { isUnchanged } from "../../build/tracking/file-state.ts";
import { headerStates } from "../../build/tracking/headers.ts";
import { thinArchiveMembers } from "../../build/tracking/thin-archive.ts";
import { lookBehind } from "../../build/tracking/wrappers.ts";
import { variantOf } from "../../build/variant.ts";
import { analyse } from "../../project/analyse.ts";
import { findProgram, runTool } from "../../system/processes/tools.ts";
import { execute } from "../support/commands.ts";
import { withVariables } from "../support/environment.ts";
import { has } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const GCC = findProgram("g++") as string;

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  if (text.startsWith("#!")) chmodSync(path, 0o755);
}

for (const compiler of ["g++", "clang++"].filter((name) => has(name))) {
  test(`the depfile of ${compiler} gives back names with odd characters`, async () => {
    const names = ["a b", "a\u3000b", "a\u00a0b", "a\tb", "a#b", "a$b", "a$$b", "a\\b", "a\\ b", "a:b", "a: b", "ü%"];
    const root = folderWith(Object.fromEntries(names.map((name, at) => [`${name}/${at}.h`, ""])));
    write(join(root, "all.cpp"), names.map((_, at) => `#include <${at}.h>\n`).join(""));
    const folders = names.map((name) => `-I${name}`);
    const { stdout } = await runTool([compiler, "-MM", "-MT", "product", ...folders, "all.cpp"], root);
    assert.equal(
      filesReadByCompiler(stdout, root).slice(1),
      names.map((name, at) => join(root, name, `${at}.h`)),
    );
  });

  test(`a Makefile's own dependency flags hide no header from ${compiler}'s depfile`, async () => {
    const root = folderWith({ ...MAIN, "system/a.h": "", "b.h": "", "all.cpp": '#include <a.h>\n#include "b.h"\n' });
    const { project } = await analyse(root);
    const variables = { CXX: compiler, CXXFLAGS: "-MMD -MP -MT other -isystem system" };
    const context = await withVariables(variables, () => jobContextFor(project, variantOf({})));
    const command = commandFor({ flags: context.flags.foreign, makes: "object" }, context);
    await runTool([...command, ...trackingFlags("out.d", context), "all.cpp"], root);
    const read = filesReadByCompiler(readFileSync(join(root, "out.d"), "utf8"), root);
    assert.equal(
      read.filter((path) => !path.startsWith("/usr/")),
      ["all.cpp", "system/a.h", "b.h"].map((name) => join(root, name)),
    );
  });
}

test("a compilation depends on each place where a header was looked for in vain", async () => {
  const root = folderWith({
    "first/unrelated.h": "",
    "second/lib/outer.h":
      '#include "inner.h"\n#define LATE <late.h>\n#if __has_include(<maybe.h>) || __has_include(LATE)',
    "second/lib/macros.h": '#if HAS(<angled.h>) || \\\n HAS("quoted.h")\n#define NAME "named.h"\n#include NAME',
    "third/inner.h": "",
    "last/unrelated.h": "",
  });
  await sleep(30);
  const states = headerStates({
    texts: [],
    headers: ["second/lib/outer.h", "second/lib/macros.h", "third/inner.h"].map((name) => join(root, name)),
    workingFolder: root,
    searchPath: ["missing", "first", "second", "third", "last"].map((name) => join(root, name)),
    startedAt: Date.now(),
    isCovered: () => false,
  });
  write(join(root, "last/inner.h"), "");
  assert.ok(states.every(isUnchanged));
  const plain = ["missing/inner.h", "first/lib/outer.h", "second/lib/inner.h", "last/maybe.h"];
  const throughMacros = ["first/late.h", "last/angled.h", "second/lib/quoted.h", "second/lib/named.h"];
  for (const name of [...plain, ...throughMacros]) {
    const made = mkdirSync(dirname(join(root, name)), { recursive: true }) ?? join(root, name);
    writeFileSync(join(root, name), "");
    assert.not(states.every(isUnchanged), name);
    rmSync(made, { recursive: true });
  }
});

test("a compilation depends on what its inline assembly embeds", async () => {
  const root = folderWith({ "direct.bin": "", "data/by macro.bin": "", "other.bin": "" });
  await sleep(30);
  const states = headerStates({
    texts: ['asm(".incbin \\"direct.bin\\"");', 'INCBIN(logo, "by macro.bin");'],
    headers: [],
    searchPath: [join(root, "data")],
    workingFolder: root,
    startedAt: Date.now(),
    isCovered: () => false,
  });
  assert.equal(
    states.map(({ path }) => path),
    [join(root, "direct.bin"), join(root, "data/by macro.bin")],
  );
});

test("the members of a thin archive are found", () => {
  const root = folderWith({ "lib/keep": "" });
  const script =
    "echo 'int a;' | g++ -x c++ -c - -o 'a b.o'; cp 'a b.o' lib/c.o; ar rcsT lib/thin.a *.o lib/c.o; ar rcs whole.a *.o";
  execFileSync("sh", ["-ec", script], { cwd: root });
  assert.equal(thinArchiveMembers(join(root, "lib/thin.a")), [join(root, "a b.o"), join(root, "lib/c.o")]);
  assert.equal(thinArchiveMembers(join(root, "whole.a")), []);
});

test("an answer does not outlive the absence of a file that the command names", async () => {
  const root = folderWith({});
  const identity = async (...flags: string[]) => (await dryRun([GCC, ...flags], "compile", root)).identity;
  for (const flag of ["-specs=late.specs", "-fplugin=./late.so"]) {
    const seen = new Set([await identity(flag)]);
    for (const text of ["*cc1plus:\n+ -DA\n\n", "*cc1plus:\n+ -DB\n\n"]) {
      write(join(root, flag.replace(/.*=/, "")), text);
      seen.add(await identity(flag));
    }
    assert.is(seen.size, 3, flag);
  }
});

test("the variables of a wrapper are found in the usual scripting languages", () => {
  const root = folderWith({});
  const lookups = `os.environ["A"] os.environ.get('B') os.getenv("C") $ENV{D} ENV.fetch("E") process.env.F`;
  write(join(root, "cxx"), `#!/usr/bin/env python3\n${lookups}\n`);
  assert.equal(lookBehind(["./cxx"], root).variables.toSorted(), ["A", "B", "C", "D", "E", "ENV", "F"]);
});

test("a wrapper is asked again when, and only when, something that it reads has changed", async () => {
  const root = folderWith({ "flags.txt": "-DA", "outer.rsp": "@inner.rsp", "inner.rsp": "-Ione" });
  const [wrapper, log] = [join(root, "bin/cxx"), join(root, "calls.log")];
  write(
    wrapper,
    `#!/bin/sh\nlog=${log}\necho >> $log\nexec "$(dirname "$0")/real" $MORE $(cat ${root}/flags.txt) "$@"\n`,
  );
  write(join(root, "bin/real"), `#!/bin/sh\nexec ${GCC} "$@"\n`);
  const variables: Record<string, string> = { COMPILER_PATH: join(root, "helpers") };
  const identity = () =>
    withVariables(variables, async () => (await dryRun([wrapper, "@outer.rsp"], "compile", root)).identity);
  const changes = [
    () => {},
    () => write(join(root, "flags.txt"), "-DB"),
    () => write(join(root, "inner.rsp"), "-Itwo"),
    () => write(join(root, "bin/real"), `#!/bin/sh\nexec ${GCC} -DC "$@"\n`),
    () => write(join(root, "helpers/as"), "#!/bin/sh\n"),
    () => Object.assign(variables, { MORE: "-DD" }),
    () => Object.assign(variables, { CPLUS_INCLUDE_PATH: root }),
  ];
  const seen = new Set<string>();
  for (const change of changes) {
    change();
    const first = await identity();
    assert.not(seen.has(first), String(change));
    seen.add(first);
    write(log, "");
    assert.equal([await identity(), readFileSync(log, "utf8")], [first, ""]);
  }
});

if (has("ccache")) {
  test("the compiler behind a link to ccache counts", async () => {
    const root = folderWith({ "links/keep": "" });
    symlinkSync(findProgram("ccache") as string, join(root, "links/g++"));
    const variables = {
      PATH: `${root}/links:${root}/real:${process.env.PATH}`,
      CCACHE_DIR: join(root, "cache"),
      CXX: "",
    };
    const identity = () => withVariables(variables, async () => (await findCompiler({}, root)).identity);
    const before = await identity();
    write(join(root, "real/g++"), `#!/bin/sh\nexec ${GCC} -DNEWER "$@"\n`);
    assert.is.not(await identity(), before);
  });
}

test("libraries are followed through LIBRARY_PATH and linker scripts, by a build and by its snapshot", async () => {
  const libraries = folderWith({});
  const root = folderWith({
    ...MAIN,
    "Main.ai": "int Main::main() { inline_cpp[[ int answer(); return answer(); ]] }",
    "sappeur.config.json": '{ "libs": ["answer"] }',
  });
  const archive = (name: string, answer: number) => {
    mkdirSync(dirname(join(libraries, name)), { recursive: true });
    const input = `int answer() { return ${answer}; }`;
    execFileSync("sh", ["-c", 'g++ -x c++ -c - -o a.o && ar rcs "$0" a.o', name], { cwd: libraries, input });
  };
  const changes = [
    () => archive("late/libanswer.a", 0),
    () => archive("late/libanswer.a", 1),
    () => archive("early #1/libanswer.a", 2),
    () => {
      archive("hidden/real.a", 3);
      write(join(libraries, "early #1/libanswer.so"), `INPUT(${libraries}/hidden/real.a)\n`);
    },
    () => archive("hidden/real.a", 4),
  ];
  await withVariables({ LIBRARY_PATH: `${libraries}/early #1:${libraries}/late` }, async () => {
    for (const [answer, change] of changes.entries()) {
      change();
      await sleep(30);
      const upToDate = new UpToDate(root, {}, "");
      assert.is(upToDate.lastOutcome(), undefined);
      const result = await buildProject(root);
      assert.is((await execute(result.executable as string, [])).status, answer);
      recordSnapshot(upToDate, result, "");
      assert.ok(upToDate.lastOutcome());
    }
    assert.not((await buildProject(root)).wasLinked);
  });
});

test.run();
