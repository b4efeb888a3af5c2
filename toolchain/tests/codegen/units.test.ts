import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { emitMethod } from "../../codegen/methods/emit-method.ts";
import { contextFor } from "../../codegen/scopes/context.ts";
import { assembleUnit } from "../../codegen/units/units.ts";
import { analyse } from "../../project/analyse.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { generateProgram } from "../fuzz/generator/program.ts";
import { batchOf } from "../fuzz/project.ts";
import { execute, REPOSITORY } from "../support/commands.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const RESULTS_ONLY = {
  "Main.ad": `${MAIN["Main.ad"]} class Item { int n; *Item all[]; methods: }; class Box { Item* item; methods: Item* get(); int a(); int b(); bool c(); };`,
  "Main.ai": `Item* Box::get() { return item; } int Box::a() { return get().n; } int Box::b() { return get().all.sz; }
bool Box::c() { return get() != NULL; } int Main::main() { var Box box; return box.a() + box.b() + box.c(); }`,
};
/** With plain names, since a clashing one is written as `::Name`, which would leave the namespaces below. */
const GENERATED = [0, 1, 2].map((seed) => ({ ...generateProgram(seed), renaming: new Map() }));
const PROGRAMS = {
  "classes that only a result names": folderWith(RESULTS_ONLY),
  "generated programs": folderWith(batchOf(GENERATED).files),
  Gauss: join(REPOSITORY, "projects/gauss"),
};

// Any method may be alone in a file or a patch. A namespace for each lets one run of the compiler try them all.
for (const [name, root] of Object.entries(PROGRAMS)) {
  test(`each method compiles with only the declarations that it asks for: ${name}`, async () => {
    const { program } = await analyse(root);
    const context = contextFor(program, { profile: "development", hasCppFiles: false });
    const assembled = [...program.bodies.values()].map((body, at) =>
      assembleUnit(`unit${at}`, [emitMethod(body, context)], context),
    );
    const stdin = [
      '#include "sappeur.h"',
      ...assembled.flatMap(({ text }) => text.match(/^#include "bindings.*/gm) ?? []),
      ...assembled.map((unit) => `namespace ${unit.name} {\n${unit.text}}`),
    ].join("\n");
    const { stderr } = await execute(
      "g++",
      ["-std=gnu++17", "-fsyntax-only", `-I${INSTALLATION.runtime}`, "-x", "c++", "-"],
      { stdin },
    );
    assert.is(stderr, "", stderr.slice(0, 2000));
  });
}

test.run();
