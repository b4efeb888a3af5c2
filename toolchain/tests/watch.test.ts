import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "./project-fixture.ts";
import { startSappeur } from "./support/commands.ts";

const main = (factor: string) =>
  `int Main::main() { var PrintfClass out; out.fstr("<$>").sa(Pick_1::get() * BASE * ${factor}).pr(); return 0; }`;
const declarations = (base: number) => `const int BASE = ${base}; class Main { methods: int main(); };`;
const template = (offset: number) => `int {{ name }}::get() { return {{ N }} + ${offset}; }`;

for (const flags of [[], ["--poll"]]) {
  test(`watch --run ${flags} follows .ai, .ad and .njk files, and goes on after an error`, async () => {
    const root = folderWith({
      "Main.ad": declarations(1),
      "Main.ai": main("unknown"),
      "templates/Pick.ad.njk": "{# params: N: int #}\nclass {{ name }} { methods: static int get(); };",
      "templates/Pick.ai.njk": template(0),
    });
    const { child, until, ended } = startSappeur(["watch", "--run", ...flags], { cwd: root });
    const save = (name: string, text: string) => writeFileSync(join(root, name), text);
    await until("stderr", "Nothing here is named unknown");
    save("Main.ai", main("2"));
    await until("stdout", "<2>");
    save("Main.ad", declarations(5));
    await until("stdout", "<10>");
    save("templates/Pick.ai.njk", "{% if %}");
    await until("stderr", "templates/Pick.ai.njk:1:");
    save("templates/Pick.ai.njk", template(2));
    await until("stdout", "<30>");
    child.kill("SIGINT");
    assert.is((await ended).status, 130);
  });
}

test.run();
