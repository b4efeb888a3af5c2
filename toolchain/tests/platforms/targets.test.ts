// Needs Linux: it uses that system's cross compilers and tools.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readRuntime } from "../../build/runtime-files.ts";
import { crossCommand } from "../../build/tools/cross-compilers.ts";
import { refuseWhatIsLacking } from "../../build/tools/refusals.ts";
import { supportedTarget, targetOf } from "../../build/tools/targets.ts";
import { built, GAUSS } from "../support/built.ts";
import { execute, REPOSITORY, sappeur } from "../support/commands.ts";
import { MATRIX } from "../support/matrix.ts";
import { has, hasSlow } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const PROJECTS = join(REPOSITORY, "projects");
const MINGW = "x86_64-w64-mingw32";

function copyOf(project: string) {
  const copy = folderWith({});
  cpSync(project, copy, { recursive: true, filter: (path) => basename(path) !== "build" });
  return copy;
}

async function build(project: string, ...flags: string[]) {
  const cwd = copyOf(project);
  const { status, stderr } = await sappeur(["build", "-o", "program.out", ...flags], { cwd, timeLimit: 280_000 });
  assert.is(status, 0, stderr);
  assert.not.match(stderr, "warning");
  return join(cwd, "program.out");
}

test("each compiler's spelling of a target is understood", () => {
  for (const [triple, system, processor] of [
    ["x86_64-w64-mingw32", "windows", "x86_64"],
    ["x86_64-w64-windows-gnu", "windows", "x86_64"],
    ["arm64-apple-darwin23.4.0", "darwin", "aarch64"],
    ["aarch64-macos.13.0", "darwin", "aarch64"],
    ["x86_64-alpine-linux-musl", "linux", "x86_64"],
    ["x86_64-unknown-freebsd14.0", "other", "x86_64"],
  ]) {
    assert.equal([targetOf(triple).system, targetOf(triple).processor], [system, processor]);
  }
});

test("a target that is not supported is refused in one sentence", () => {
  for (const triple of [
    "wasm32-wasi",
    "i686-w64-mingw32",
    "x86_64-pc-windows-msvc",
    "x86_64-pc-windows-msvc19.33.0",
    "powerpc-macos",
    "linux",
    "../a-linux",
  ])
    assert.throws(() => supportedTarget(triple), /^The target \S+ is not supported; [^.]*\.$/);
});

test("a chosen g++ is kept only for a target that it is named for", () => {
  const isKept = (name: string, triple: string): boolean => {
    try {
      return crossCommand(targetOf(triple), [`/chosen/${name}`])[0] === `/chosen/${name}`;
    } catch (error) {
      assert.match(error.message, "not found");
      return false;
    }
  };
  assert.ok(isKept("aarch64-none-linux-gnu-g++", "aarch64-linux-gnu"));
  assert.ok(isKept(`${MINGW}-g++-win32`, MINGW));
  for (const triple of [MINGW, "x86_64-macos", "x86_64-linux-musl"])
    assert.not.ok(isKept("x86_64-conda-linux-gnu-c++", triple), triple);
});

test("zig gets its own spelling of a target", () => {
  const spelling = (triple: string) => crossCommand(targetOf(triple), ["zig", "c++"]).at(-1);
  assert.is(spelling("i686-unknown-linux-musl"), "x86-linux-musl");
  assert.is(spelling("arm64-apple-macos13.0"), "aarch64-macos.13.0");
});

test("a compiler that can't build the runtime, or probe the stack, is refused", () => {
  const clangFor = (triple: string) => () =>
    refuseWhatIsLacking({}, { command: ["clang++"], target: targetOf(triple), isClang: true, isZig: false });
  assert.throws(clangFor("x86_64-pc-windows-msvc"), /builds for x86_64-pc-windows-msvc, which is not supported/);
  assert.throws(clangFor("armv7-unknown-linux-gnueabihf"), /stack overflow/);
  assert.not.throws(clangFor("x86_64-w64-windows-gnu"));
});

test("outside platform/, the runtime tests for no system and includes none of a system's headers", () => {
  const isOwnSwitch =
    /^(?:SPR_(?!ON_|PORTABLE)\w+|__OPTIMIZE__|__NO_INLINE__|__clang__|__SANITIZE_\w+|__has_feature(?:\(\w+\))?|__FILE_NAME__|__has_include\("ProjektIncludes.h"\))$/;
  const isOfSystem = /^(?:\w+\/|windows|winsock|unistd|pthread|dirent|poll|netdb|link|dlfcn)/;
  for (const [path, content] of [...readRuntime()].filter(([name]) => !/^(?:platform|bindings)\//.test(name))) {
    for (const [, condition] of String(content).matchAll(/^#\s*(?:el)?if(?:n?def)? (.*)/gm))
      for (const one of condition.split(/ (?:\|\||&&) /))
        assert.match(one.replace(/^!?defined\((\w+)\)$/, "$1"), isOwnSwitch, `${path} tests for ${condition}.`);
    // What every system has of <sys/> is given to inline C++.
    if (path === "foreign/standard-headers.h") continue;
    for (const [, header] of String(content).matchAll(/^#include <(.*)>/gm))
      assert.not.match(header, isOfSystem, `${path} includes ${header}.`);
  }
});

if (hasSlow("g++")) {
  test("the portable back end makes none of Linux's own calls", async () => {
    const copy = copyOf(GAUSS);
    const linuxCalls = /epoll_wait|sendfile|accept4|eventfd|sched_getaffinity/;
    assert.match(readFileSync(await built(copy), "latin1"), linuxCalls);
    const settings = folderWith({ "sappeur.config.json": '{ "backEnd": "portable" }' });
    cpSync(settings, copy, { recursive: true });
    assert.not.match(readFileSync(await build(copy, "--release"), "latin1"), linuxCalls);
  });
}

if (hasSlow(`${MINGW}-g++`)) {
  test("a Windows program needs only the system's own DLLs, and has no sanitizer", async () => {
    const { stdout } = await execute(`${MINGW}-objdump`, ["-p", await build(GAUSS, "--target", MINGW)]);
    const libraries = [...stdout.matchAll(/DLL Name: (\S+)/g)].map(([, name]) => name.toLowerCase());
    assert.equal(libraries.sort(), ["advapi32.dll", "kernel32.dll", "msvcrt.dll", "ws2_32.dll"]);
    const refused = await sappeur(["build", copyOf(GAUSS), "--target", MINGW, "--sanitize", "address"]);
    assert.match(refused.stderr, `has no address sanitizer for ${MINGW}.`);
  });
}

if (has("g++")) {
  test("a sanitizer whose library is missing is refused", async () => {
    const cwd = copyOf(join(PROJECTS, "hello"));
    const wrapper = folderWith({
      "no-tsan": '#!/bin/sh\ncase "$*" in *-fsanitize=thread*) exit 1;; esac\nexec g++ "$@"\n',
    });
    const env = { CXX: `sh ${join(wrapper, "no-tsan")}` };
    assert.match((await sappeur(["build", "--sanitize", "thread"], { cwd, env })).stderr, "has no thread sanitizer");
  });
}

if (hasSlow("zig")) {
  const CPU_TYPES = { "aarch64-macos": 0x0100_000c, "x86_64-macos": 0x0100_0007 };
  // The notes service needs SQLite and the grep PCRE2, which zig does not bring.
  const examples = readdirSync(PROJECTS).filter((name) => !["benchmarks", "notes", "grep"].includes(name));
  // zig takes minutes to build its C++ library for each target.
  for (const [target, cpuType] of Object.entries(CPU_TYPES).slice(0, MATRIX === "full" ? undefined : 1)) {
    for (const name of examples) {
      test(`${name} links for ${target}`, async () => {
        const program = readFileSync(await build(join(PROJECTS, name), "--target", target));
        assert.equal([program.readUInt32LE(0), program.readUInt32LE(4)], [0xfeed_facf, cpuType]);
      });
    }
  }

  test("a program for musl is one static file, and zig's sanitizers are refused", async () => {
    const hello = join(PROJECTS, "hello");
    const program = await build(hello, "--target", "x86_64-linux-musl", "--release");
    assert.match((await execute("readelf", ["--dynamic", program])).stdout, "no dynamic section");
    const refused = await sappeur(["build", copyOf(hello), "--target", "x86_64-linux-musl", "--sanitize", "address"]);
    assert.match(refused.stderr, "zig has no address sanitizer for x86_64-linux-musl.");
  });
}

test.run();
