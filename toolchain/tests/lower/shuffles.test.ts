// Slow: it builds each program twice, once under the address sanitizer.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { shufflingProgram } from "../fuzz/shuffles.ts";
import { execute } from "../support/commands.ts";
import { programOf, unbalancedCounts } from "../support/compiled.ts";
import { folderWith } from "../support/project-fixture.ts";

const FIRST = Number(process.env.SAPPEUR_TEST_SEED ?? 0);
const COUNT = Number(process.env.SAPPEUR_TEST_PROGRAMS ?? 1);

for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
  test(`a release that moves pointers about frees none too early, and ends with the same counts: seed ${seed}`, async () => {
    const files = shufflingProgram(seed);
    assert.equal(unbalancedCounts(await programOf(files["Main.ad"], files["Main.ai"])), []);
    const root = folderWith({ ...files, "sappeur.config.json": JSON.stringify({ flags: ["-O0"] }) });
    const outputOf = async (options) => {
      const { executable, compilerOutput } = await buildProject(root, options);
      assert.ok(executable, compilerOutput);
      const { stdout, stderr, status } = await execute(executable, [], { env: { ASAN_OPTIONS: "detect_leaks=0" } });
      assert.is(status, 0, stderr);
      return stdout;
    };
    assert.is(await outputOf({ release: true, sanitize: "address" }), await outputOf({}));
  });
}

test.run();
