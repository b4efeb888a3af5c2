// Needs POSIX: it runs make with a shell.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { quote } from "shlex";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute, SAPPEUR, sappeur } from "../support/commands.ts";
import { hasSlow } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const FILES = {
  "Main.ad": "class Main { methods: int main(); };",
  "Main.ai": 'Import { "Main.ad", "Sum.ad" }\nint Main::main() { return Sum::of(2); }',
  "include/Sum.ad": "const int BASE = 10; class Sum { methods: static int of(int n); };",
  "Sum.ai": 'Import { "Sum.ad" }\nint Sum::of(int n) { inline_cpp[[ n = twice(n) + EXTRA; ]] return BASE + n; }',
  "ProjektIncludes.h": "int twice(int);",
  "twice.cpp": "int twice(int n) { return 2 * n; }",
  Makefile: [
    "FLAGS = -g -I include -DEXTRA=100 -UOTHER -Wc,-Wall -MD",
    "demo: Main.o Sum.o twice.o\n\t$(CC) $^ -L. -lm -Wl,-Map=demo.map -o $@",
    "%.o: %.ai\n\t$(CC) $(FLAGS) -c $< -o $@",
    "%.o: %.cpp\n\t$(CC) $(FLAGS) -c $<",
    "-include *.d\n",
  ].join("\n"),
};

if (hasSlow("make")) {
  test("a plain Makefile builds two units and a C++ file, and follows their declarations", async () => {
    const cwd = folderWith(FILES);
    const make = async () => {
      const { status, stderr } = await execute(
        "make",
        ["-j2", `CC=${[process.execPath, ...SAPPEUR, "cc"].map(quote).join(" ")}`],
        { cwd },
      );
      assert.is(status, 0, stderr);
      return (await execute(join(cwd, "demo"), [])).status;
    };
    assert.is(await make(), 114);
    assert.ok(existsSync(join(cwd, "demo.map")) && !existsSync(join(cwd, "build")));
    assert.match(readFileSync(join(cwd, "Sum.d"), "utf8"), /^Sum\.o: Sum\.ai .*include\/Sum\.ad.*ProjektIncludes\.h/s);

    writeFileSync(join(cwd, "include/Sum.ad"), FILES["include/Sum.ad"].replace("10", "20"));
    assert.match((await sappeur(["cc", "-Iinclude", "Main.ai", "Sum.o"], { cwd })).stderr, "different versions of");
    assert.is(await make(), 124);
  });
}

test("one call builds a release, and -E and --save-temps show the C++", async () => {
  const cwd = folderWith(FILES);
  await sappeur(["cc", "-O2", "-Iinclude", "-D", "EXTRA=1", "--save-temps", "Main.ai", "Sum.ai", "twice.cpp"], { cwd });
  assert.is((await execute(join(cwd, "a.out"), [])).status, 15);
  assert.match(readFileSync(join(cwd, "a-program.cpp"), "utf8"), "int Sum::of(int n)");
  assert.match((await sappeur(["cc", "-E", "-Iinclude", "Main.ai"], { cwd })).stdout, "return Sum::of(2);");
});

test("mistakes are reported where they are, and no source is overwritten", async () => {
  const cwd = folderWith(FILES);
  for (const [args, status, text] of [
    [["-c", "-Iinclude", "Sum.ai"], 1, /Sum\.ai:2:.*EXTRA/],
    [["-Iinclude", "Main.ai"], 1, /Main\.ai:2:.*undefined-method/],
    [["-c", "None.ai"], 2, /no file None\.ai/],
    [["-E", "Main.ai", "-o", "Sum.ai"], 2, /would overwrite/],
    [["--odd", "Main.ai"], 2, /-Wc,--odd/],
  ] as const) {
    const ended = await sappeur(["cc", ...args], { cwd });
    assert.is(ended.status, status, ended.stderr);
    assert.match(ended.stderr, text);
  }
});

test.run();
