import { chmodSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject, jobContextFor } from "../../build/build.ts";
import { flagWarnings } from "../../build/steps/flag-warnings.ts";
import { chooseLinker } from "../../build/tools/flags.ts";
import { variantOf } from "../../build/variant.ts";
import { warnOfArithmetic } from "../../project/config/arithmetic-flags.ts";
import { loadProject } from "../../project/load.ts";
import { withVariables } from "../support/environment.ts";
import { has, hasPosix } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

test("flags that change the arithmetic get a warning, and their opposites none", () => {
  const harmful = `-Ofast -ffast-math --fast-math -funsafe-math-optimizations -ffinite-math-only -fassociative-math
    -freciprocal-math -fno-signed-zeros -fno-honor-nans -ffp-model=fast -ffp-contract=fast -ffp-contract=on -mfpmath=387
    -fsingle-precision-constant -fno-wrapv -ftrapv -fstrict-overflow -funsigned-char -fno-signed-char`.split(/\s+/);
  const harmless = "-O3 -fno-fast-math -fwrapv -ffp-contract=off -mfpmath=sse -DOfast xOfast -march=native".split(" ");
  const isWarned = (flag: string) => warnOfArithmetic([flag], "here").length === 1;
  assert.equal([...harmful, ...harmless].filter(isWarned), harmful);
});

test("a release drops unused functions, unless it links code that might need them kept", async () => {
  const drops = async (files, options) => {
    const { flags } = await jobContextFor(await loadProject(folderWith({ ...MAIN, ...files })), variantOf(options));
    return flags.link.includes("-Wl,--gc-sections");
  };
  assert.ok(await drops({}, { release: true }));
  assert.not.ok(await drops({}, {}));
  assert.not.ok(await drops({ "sappeur.config.json": '{ "libs": ["m"] }' }, { release: true }));
});

if (hasPosix("a Unix shell")) {
  test("the warning names where the flag is from", async () => {
    const root = folderWith({
      ...MAIN,
      "more.rsp": "-ffinite-math-only",
      wrapper: '#!/bin/sh\nexec g++ "$@" -funsigned-char\n',
    });
    chmodSync(join(root, "wrapper"), 0o755);
    const project = await loadProject(root);
    const warningsWith = (variables: Record<string, string>) =>
      withVariables(variables, async () =>
        flagWarnings(await jobContextFor(project, variantOf({}))).map(
          ({ message }) => /^The flag (.*) goes/.exec(message)?.[1],
        ),
      );
    assert.equal(await warningsWith({}), []);
    if (has("clang++")) assert.equal(await warningsWith({ CXX: "clang++" }), []);
    assert.equal(await warningsWith({ CXX: "g++ -fno-wrapv", CXXFLAGS: "@more.rsp", LDFLAGS: "-Ofast" }), [
      "-ffinite-math-only from CXXFLAGS",
      "-Ofast from LDFLAGS",
      "-fno-wrapv from g++",
    ]);
    assert.equal(await warningsWith({ CXX: join(root, "wrapper") }), ["-funsigned-char from wrapper"]);
  });
}

test("the linker suits link-time optimisation, and gives way to the user's", () => {
  const chosen = (isClang: boolean, linkers: string, flags: string) =>
    chooseLinker({ isClang, linkers: linkers.split(" ") }, flags.split(" "));
  assert.is(chosen(false, "lld gold", "-O2"), "lld");
  assert.is(chosen(false, "lld gold", "-flto=auto"), "gold");
  assert.is(chosen(false, "lld", "-flto"), undefined);
  assert.is(chosen(false, "lld", "-flto -fno-lto"), "lld");
  assert.is(chosen(true, "mold lld", "-flto=thin"), "lld");
  assert.is(chosen(false, "mold", "-fuse-ld=bfd"), undefined);
});

test("an option that only the compiler's own linker has works, and a map file causes no further link", () =>
  withVariables({ LDFLAGS: "-Wl,--reduce-memory-overheads,--no-ld-generated-unwind-info,-Map,out.map" }, async () => {
    const root = folderWith(MAIN);
    const { executable, compilerOutput } = await buildProject(root);
    assert.ok(executable, compilerOutput);
    assert.not((await buildProject(root)).wasLinked);
  }));

test.run();
