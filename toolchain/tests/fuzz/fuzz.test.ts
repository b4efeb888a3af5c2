import { test } from "uvu";
import * as assert from "uvu/assert";
import { hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { describe, SANITIZED, THREADED } from "./builds.ts";
import { judge } from "./compare.ts";
import type { BatchFeatures } from "./generator/features.ts";
import { generateProgram, type Program } from "./generator/program.ts";
import { checkMutants } from "./mutants.ts";
import { PROTECTIONS, without } from "./protections.ts";

const PROGRAMS_A_PAIRING = 8;
/** Its program has values, destructors, errors, variants and closures. */
const FIRST_SEED = 6;

function programsFrom(first: number, count: number, features: BatchFeatures = {}): Program[] {
  return Array.from({ length: count }, (_, at) => generateProgram(first + at, features));
}

if (hasSlow("clang++")) {
  for (const [at, { builds, hasThreads }] of [SANITIZED, THREADED].entries()) {
    test(`generated programs behave alike, and never crash: ${builds.map(describe).join(" and ")}`, async () => {
      const programs = programsFrom(FIRST_SEED + at * PROGRAMS_A_PAIRING, PROGRAMS_A_PAIRING, {
        hasThreads,
        hasCpp: !hasThreads,
        catchesTraps: true,
      });
      const verdicts = await judge(programs, builds);
      const faults = verdicts.flatMap(({ fault, program }) => (fault ? `${program.seed}: ${fault.detail}` : []));
      assert.equal(faults, []);
      assert.ok(verdicts.filter(({ trap }) => !trap).length >= programs.length / 3, "Many should run to their end.");
    });
  }

  test("they find the fault when owners are not held through calls", async () => {
    const verdicts = await without(PROTECTIONS["owners are held through calls"], (adapt) =>
      judge(programsFrom(0, 16), [adapt(SANITIZED.builds[0])]),
    );
    assert.match(verdicts.map(({ fault }) => fault?.detail).join(), "heap-use-after-free");
  });
}

test("mutated sources get diagnostics, or compile", async () => {
  const count = IS_THOROUGH ? 1000 : 80;
  assert.ok((await checkMutants(count, 1)).accepted > count / 50);
});

test.run();
