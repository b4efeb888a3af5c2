import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readExplanations } from "../../cli/commands/explain.ts";
import { CATALOGUE } from "../../diagnostics/catalogue.ts";
import { analyse } from "../../project/analyse.ts";
import { withMainClass } from "../support/case-file.ts";
import { sappeur } from "../support/commands.ts";
import { hasPosix } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const explanations = readExplanations();

test("each code is explained", () => assert.equal([...explanations.keys()].sort(), Object.keys(CATALOGUE).sort()));

for (const [code, text] of explanations) {
  const hasSetUp = /^```sh\n(?!sappeur )/m.test(text);
  if (hasSetUp && !hasPosix("a Unix shell")) continue;
  test(`the example of ${code} gives it`, async () => {
    const files = { "Main.ai": MAIN["Main.ai"] };
    let script = "";
    for (const [, language, file, example] of text.matchAll(/^```(\w+)(?: file="(.+)")?\n([\s\S]*?)^```$/gm)) {
      if (language === "sh") script = example;
      else files[file ?? "Main.ai"] = file ? example : `int Main::main() {\n${example}return 0; }`;
    }
    const cwd = folderWith(withMainClass(files));
    const [setup, command] = script.split(/^sappeur /m);
    if (setup) execFileSync("bash", ["-ec", setup], { cwd });
    const found = command
      ? [...(await sappeur(command.trim().split(" "), { cwd })).stderr.matchAll(/\[([\w-]+)\]$/gm)].map(
          ([, one]) => one,
        )
      : (await analyse(cwd)).diagnostics.map((one) => one.code);
    assert.equal([...new Set(found)], [code]);
  });
}

test("the command prints one, and suggests a near code", async () => {
  assert.match(
    (await sappeur(["explain", "by-value"])).stdout,
    /^by-value \(error\).*Example, in a method:\n {4}var .*Hint: /s,
  );
  assert.match((await sappeur(["explain", "byvalue"])).stderr, "Did you mean 'by-value'?");
});

test.run();
