// Needs Linux: it unpacks with GNU tools, in bash.
// Slow: it builds and unpacks packages.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { quote } from "shlex";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute, REPOSITORY, sappeur } from "../support/commands.ts";
import { hasSlow } from "../support/peers.ts";
import { folderWith, load, MAIN } from "../support/project-fixture.ts";
import { sideBySide } from "../support/side-by-side.ts";
import { startWine } from "../support/wine.ts";

const LONG_NAME = `data/${"ä long name ".repeat(12)}.txt`;
const PROJECT = {
  ...MAIN,
  "Main.ai":
    "int Main::main() { var TcpStream unused; unused.endSending(); inline_cpp[[ puts(GREETING WHOM); ]] return 0; }",
  "ProjektIncludes.h": '#include "inner/whom.h"',
  "inner/whom.h": '#define WHOM "you"',
  "data/.env": "secret",
  [LONG_NAME]: "kept",
  "sappeur.config.json": JSON.stringify({
    name: "Greet",
    defines: { GREETING: `"it's $1 #; for "` },
    package: { version: "1.2", files: ["data"], service: { arguments: ['100% "$x"'] } },
  }),
};
const GREETING = "it's $1 #; for you\n";
const shell = (cwd: string, script: string) =>
  execFileSync("bash", ["-ec", script], { cwd, encoding: "utf8", stdio: "pipe" });

async function pack(flags: string[], root = folderWith(PROJECT)) {
  const out = folderWith({});
  const { status, stderr } = await sappeur(["package", root, "-o", out, ...flags]);
  assert.is(status, 0, stderr);
  shell(out, "sha256sum -c *.sha256");
  const [name] = readdirSync(out).sort();
  return { out, name, bytes: readFileSync(join(out, name)) };
}

const add = sideBySide(test);

add("an archive is the same from any folder and date, and its program runs", async () => {
  const other = folderWith(PROJECT);
  utimesSync(join(other, LONG_NAME), 1, 1);
  const [first, second] = [await pack([]), await pack([], other)];
  assert.ok(first.bytes.equals(second.bytes));
  assert.is(
    shell(first.out, "tar xf *.gz; cd greet-1.2; sha256sum --quiet -c SHA256SUMS; ls -A data | wc -l; ./Greet"),
    `1\n${GREETING}`,
  );
});

if (hasSlow("dpkg")) {
  add("dpkg installs the Debian package", async () => {
    const { out, name } = await pack(["--format", "deb", "--static"]);
    assert.match(name, /^greet_1\.2_\w+\.deb$/);
    const dpkg = "PATH=$PATH:/usr/sbin:/sbin dpkg --force-not-root,script-chrootless --root=$PWD/root --log=log";
    shell(
      out,
      `mkdir -p root/var/lib/dpkg/{updates,info}; touch root/var/lib/dpkg/status; ${dpkg} -i *.deb; ${dpkg} --verify`,
    );
    assert.is(shell(out, "root/usr/bin/Greet"), GREETING);
    assert.is(readFileSync(join(out, "root/usr/share/greet", LONG_NAME), "utf8"), "kept");
    assert.match(
      shell(out, "cat root/usr/lib/systemd/system/greet.service"),
      'ExecStart=/usr/bin/Greet "100%% \\"$$x\\""\n',
    );
  });
}

if (hasSlow("make", "cmake")) {
  add("the source package builds with make and with CMake, and names no folder of this machine", async () => {
    const { out } = await pack(["--format", "source"]);
    assert.is(shell(out, `tar xf *.gz; grep -rlF -e sappeur-projects -e ${quote(REPOSITORY)} greet-1.2 || true`), "");
    assert.is(shell(out, "cd greet-1.2; make -s CXXFLAGS=-O0; ./greet"), GREETING);
    assert.is(
      shell(out, "cmake -S greet-1.2 -B made -DCMAKE_BUILD_TYPE=None >&2; cmake --build made >&2; made/greet"),
      GREETING,
    );
  });
}

if (hasSlow("make", "cmake", "wine", "x86_64-w64-mingw32-g++")) {
  const COMPILER = "x86_64-w64-mingw32-g++";
  const onWindows = async (cwd: string, script: string) => {
    const wine = await startWine();
    const { stdout, stderr } = await execute("bash", ["-ec", script], { cwd, env: wine.env }).finally(wine.stop);
    return [stdout, stderr].join("");
  };

  add("a zip is the same from any folder, has no systemd unit, and its program runs on Windows", async () => {
    const flags = ["--target", "x86_64-w64-mingw32"];
    const [first, second] = [await pack(flags), await pack(flags)];
    assert.is(first.name, "greet-1.2-x86_64-windows.zip");
    assert.ok(first.bytes.equals(second.bytes));
    assert.is(
      await onWindows(first.out, "unzip -q *.zip; cd greet-1.2; sha256sum --quiet -c SHA256SUMS; ls; wine Greet.exe"),
      `Greet.exe\nSHA256SUMS\ndata\n${GREETING}`,
    );
  });

  add("the source package and sappeur cc build for Windows too", async () => {
    const { out } = await pack(["--format", "source"]);
    const cmake = `cmake -S greet-1.2 -B made -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_CXX_COMPILER=${COMPILER}`;
    shell(out, `tar xf *.gz; ${cmake} -DCMAKE_BUILD_TYPE=None; cmake --build made`);
    shell(out, `make -C greet-1.2 CXX=${COMPILER} CXXFLAGS=-O0`);
    assert.is(await onWindows(out, "wine made/greet.exe; wine greet-1.2/greet.exe"), GREETING.repeat(2));

    const cwd = folderWith({
      ...MAIN,
      "Main.ai": "int Main::main() { return 3; }",
      "c.cpp": "int main() { return 4; }",
    });
    for (const call of ["-c Main.ai", "Main.o", "c.cpp -o plain"]) {
      const { status, stderr } = await sappeur(["cc", ...call.split(" ")], { cwd, env: { CXX: COMPILER } });
      assert.is(status, 0, stderr);
    }
    assert.is(await onWindows(cwd, "wine a.exe || echo $?; wine plain.exe || echo $?"), "3\n4\n");
  });
}

if (hasSlow("aarch64-linux-gnu-g++", "qemu-aarch64")) {
  add("a program for aarch64 runs under qemu, and traps at its line", async () => {
    const main =
      "int Main::main() { var PrintfClass out; var char c = '\\xFF'; out.fstr(\"$\").sa(c + 0).pr();\nreturn 1 / (c + 1); }";
    const { status, stdout, stderr } = await sappeur([
      "run",
      folderWith({ ...MAIN, "Main.ai": main }),
      "--target",
      "aarch64-linux-gnu",
    ]);
    assert.equal([status, stdout], [70, "-1\n"], stderr);
    assert.match(stderr, "Main.ai:2: runtime error: division by zero");
  });
}

add("what can't be packed is refused with its cause", async () => {
  const withFiles = (files: string[]) =>
    folderWith({ ...MAIN, "sappeur.config.json": JSON.stringify({ package: { files } }) });
  for (const [args, cause] of [
    [[withFiles(["none"])], "none, in the setting 'package.files', does not exist"],
    [[withFiles([".."])], "leads out of the project"],
    [[withFiles([]), "--target", "vax-linux-gnu"], "vax-linux-gnu-g++ was not found"],
  ] as const) {
    const { status, stderr } = await sappeur(["package", ...args]);
    assert.is(status, 2);
    assert.match(stderr, cause);
  }
});

add("a folder and an npm package lend their classes and templates, but not their Main", async () => {
  const top = folderWith({
    "app/sappeur.config.json": '{ "dependencies": ["../shapes"] }',
    "app/Main.ad": MAIN["Main.ad"],
    "app/Main.ai":
      'Import { "Main.ad", "Square.ad" }\nint Main::main() { var Box_int box; box.value = Square::area(3); return box.value; }',
    "shapes/sappeur.config.json": '{ "dependencies": ["@local/boxes", "../app"] }',
    "shapes/src/Square.ad": `class Square { methods: static int area(int side); }; ${MAIN["Main.ad"]}`,
    "shapes/src/Square.ai": `int Square::area(int side) { return side * side; } ${MAIN["Main.ai"]}`,
    "node_modules/@local/boxes/templates/Box.ad.njk":
      "{# params: T: type #}\nclass {{ name }} { {{ T }} value; methods: };",
  });
  const { status, stderr } = await sappeur(["run", join(top, "app")]);
  assert.is(status, 9, stderr);
  const { problems } = await load({ ...MAIN, "sappeur.config.json": '{\n"dependencies": ["./none"] }' });
  assert.equal(problems, ["sappeur.config.json:2 missing-dependency"]);
});

const WITH_CPP_DEPENDENCY = {
  "app/sappeur.config.json": '{ "dependencies": ["../dice"] }',
  "app/Main.ad": MAIN["Main.ad"],
  "app/Main.ai": "int Main::main() { var int n = Dice::roll(); inline_cpp[[ n += ownPart() + SIDES; ]] return n; }",
  "app/projektincludes.h": '#include "sides.h"\nint ownPart();',
  "app/ProjektCPP.cpp": '#include "sides.h"\nint ownPart() { return SIDES; }',
  "app/sides.h": "#define SIDES 20",
  "dice/Dice.ad": "class Dice { methods: static int roll(); };",
  "dice/Dice.ai": "int Dice::roll() { var int n = 0; inline_cpp[[ n = rollDie(); ]] return n; }",
  "dice/ProjektIncludes.h": "int rollDie();",
  "dice/ProjektCPP.cpp": '#include "sides.h"\nint rollDie() { return SIDES; }',
  "dice/sides.h": "#define SIDES 6",
};

add("a dependency's C++ is built with its own headers, followed, and audited", async () => {
  const top = folderWith(WITH_CPP_DEPENDENCY);
  const cwd = join(top, "app");
  const first = await sappeur(["run"], { cwd });
  assert.is(first.status, 46, first.stderr);
  writeFileSync(join(top, "dice/sides.h"), "#define SIDES 8");
  assert.is((await sappeur(["run"], { cwd })).status, 48);
  const { stdout } = await sappeur(["audit"], { cwd });
  for (const name of ["ProjektIncludes.h", "ProjektCPP.cpp", "sides.h"]) assert.match(stdout, `dice/${name}:1`);
});

if (hasSlow("make")) {
  add("the source package holds a dependency's C++", async () => {
    const { out } = await pack(["--format", "source"], join(folderWith(WITH_CPP_DEPENDENCY), "app"));
    assert.is(shell(out, "tar xf *.gz; grep -rlF sappeur-projects app-*/ || true"), "");
    assert.is(shell(out, "cd app-*/; make -s CXXFLAGS=-O0; ./app || echo $?"), "46\n");
  });
}

test.run();
