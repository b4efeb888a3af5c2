import { test } from "uvu";
import * as assert from "uvu/assert";
import { ALL_BUILDS, BUILDS, judge } from "./fuzz/compare.ts";
import { checkMutants } from "./fuzz/mutants.ts";
import { generateProgram } from "./fuzz/program.ts";
import { PROTECTIONS, without } from "./fuzz/protections.ts";
import { has } from "./support/peers.ts";

const programs = Array.from({ length: 20 }, (_, seed) => generateProgram(seed, seed % 4 === 0));

if (has("clang++")) {
  test("generated programs behave alike in every build, and never crash", async () => {
    const verdicts = await judge(programs, ALL_BUILDS);
    assert.equal(
      verdicts.flatMap(({ fault, program }) => (fault ? `${program.seed}: ${fault}` : [])),
      [],
    );
    assert.ok(verdicts.filter(({ trap }) => !trap).length >= programs.length / 3, "Most should run to their end.");
  });
}

if (has("clang++")) {
  test("they find the fault when owners are not held through calls", async () => {
    const verdicts = await judge(programs, without(PROTECTIONS["owners are held through calls"], BUILDS.slice(0, 1)));
    assert.match(verdicts.map(({ fault }) => fault).join(), "heap-use-after-free");
  });
}

test("mutated sources get diagnostics, or compile", async () => {
  assert.ok((await checkMutants(1000, 1)).accepted > 20);
});

test.run();
