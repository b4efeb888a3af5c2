import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Builder, buildProject } from "../../build/build.ts";
import { toRecord } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { SourceCache } from "../../project/reading/source-cache.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { WarmChecker } from "../../semantics/check-program.ts";
import { Timeline } from "../../system/timeline.ts";
import { execute } from "../support/commands.ts";
import { EditedProject } from "../support/edited-project.ts";
import { hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";

const EDITS = Number(process.env.SAPPEUR_TEST_EDITS ?? (IS_THOROUGH ? 20 : 6));

async function behaviourOf(root: string, { executable, diagnostics, compilerOutput }) {
  const problems = diagnostics.map((found) => toRecord(found, (path) => path));
  return {
    problems,
    compilerOutput,
    ...(executable && { generated: readdirSync(join(root, "generated")), ran: await execute(executable, []) }),
  };
}

/** Without `isWatched`, each round is a build of its own. A clean release has one unit. */
const WAYS = [
  { what: "a watch with g++", cxx: "g++", isWatched: true },
  ...(hasSlow("clang++") ? [{ what: "a watch with clang++", cxx: "clang++", isWatched: true }] : []),
  ...(IS_THOROUGH
    ? [
        { what: "separate builds", cxx: "g++" },
        { what: "releases of several units", cxx: "g++", release: true },
      ]
    : []),
];

for (const [seed, { what, cxx, isWatched, release }] of WAYS.entries()) {
  test(`after each random edit the program behaves as a clean build's, traps and their lines included: ${what}`, async () => {
    const project = new EditedProject(new Random(seed));
    const root = folderWith({ "sappeur.config.json": JSON.stringify({ cxx }), "templates/README": "" });
    const records = new CheckRecords(root, "program", "project");
    const warm = { records, cache: new SourceCache(), checker: new WarmChecker(), writeInstances: true };
    const builder = new Builder();
    let written: Record<string, string> = {};
    let patches = 0;
    for (let round = 0; round < (release ? EDITS / 2 : EDITS); round++) {
      const edit = round === 0 ? "none" : project.edit();
      const files = project.files();
      for (const name of Object.keys(written)) if (!(name in files)) rmSync(join(root, name));
      for (const [name, text] of Object.entries(files))
        if (text !== written[name]) writeFileSync(join(root, name), text);
      written = files;

      const copy = folderWith({});
      cpSync(root, copy, { recursive: true, filter: (path) => !["build", "generated"].includes(basename(path)) });
      const [result, clean] = await Promise.all([
        isWatched
          ? builder.build(await analyse(root, warm), {}, new Timeline())
          : buildProject(root, { release, splitsRelease: true }),
        buildProject(copy, { release }),
      ]);
      assert.equal(await behaviourOf(root, result), await behaviourOf(copy, clean), `Round ${round}, after: ${edit}`);
      patches += Number(result.rebuilt.some(({ name }) => name.endsWith("-patch.cpp")));
      await builder.prepare();
    }
    await builder.close();
    assert.ok(!isWatched || patches >= EDITS / 5, `Only ${patches} rounds were patched.`);
  });
}

test.run();
