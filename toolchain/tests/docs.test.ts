import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { REPOSITORY } from "./support/commands.ts";
import { runCase } from "./support/run-case.ts";
import { sideBySide } from "./support/side-by-side.ts";

const pages = [
  "README.md",
  ...readdirSync(join(REPOSITORY, "docs"), { recursive: true }).map((name) => `docs/${name}`),
];
const add = sideBySide(test);

// An example is the titled blocks up to one titled "output".
for (const page of pages.filter((name) => name.endsWith(".md"))) {
  const text = readFileSync(join(REPOSITORY, page), "utf8");
  let files: Record<string, string> = {};
  for (const { 1: title, 2: content, index } of text.matchAll(/^```\w+ title="([^"]+)"\n([\s\S]*?)^```$/gm)) {
    if (title === "output") {
      const example = { files, stdout: content };
      add(`${page}:${text.slice(0, index).split("\n").length}`, () => runCase(example));
      files = {};
    } else files[title] = content;
  }

  test(`${page} has no example without output, and no dead link`, () => {
    assert.equal(Object.keys(files), []);
    const prose = text.replace(/^```[\s\S]*?^```$|`[^`]*`/gm, "");
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)#\s]+)[^)]*\)/g)].map(([, target]) => target);
    assert.equal(
      targets.filter((target) => !existsSync(join(REPOSITORY, dirname(page), target))),
      [],
    );
  });
}

test.run();
