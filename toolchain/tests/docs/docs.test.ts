// Needs POSIX: the manual's examples are run by bash.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { quote } from "shlex";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute, REPOSITORY, SAPPEUR } from "../support/commands.ts";
import { missingPeers } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { isLeftUnbuilt, runCase } from "../support/run-case.ts";
import { sideBySide } from "../support/side-by-side.ts";

const pages = [
  "README.md",
  ...readdirSync(join(REPOSITORY, "docs"), { recursive: true }).map((name) => `docs/${name}`),
];
const add = sideBySide(test);

const bin = folderWith({});
writeFileSync(join(bin, "sappeur"), `#!/bin/sh\nexec ${[process.execPath, ...SAPPEUR].map(quote).join(" ")} "$@"\n`, {
  mode: 0o755,
});

/** Follows a page as a reader would: saves each step's files, then types its commands. */
async function follow(steps: { files: Record<string, string>; transcript: string }[]) {
  let cwd = folderWith({ "sappeur.config.json": "{}" });
  for (const { files, transcript } of steps) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    for (const [, command, shown] of transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { stdout } = await execute("bash", ["-c", `exec 2>&1; ${command}`], {
        cwd,
        env: { PATH: `${bin}:${process.env.PATH}` },
      });
      const lacking = /needs (the library \w+)|built without (\w+)|(\S+): command not found/.exec(stdout);
      if (lacking && !shown.includes(lacking[0])) return void missingPeers.add(lacking.findLast(Boolean));
      if (command.startsWith("cd ")) cwd = join(cwd, command.slice(3));
      const pattern = shown.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll("…", ".*");
      assert.match(stdout, new RegExp(`^${pattern}$`, "s"), `$ ${command}\n${stdout}`);
    }
  }
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path: string): string[] {
  const text = readFileSync(path, "utf8").replace(/^```[\s\S]*?^```$/gm, "");
  return [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(link: string, page: string): boolean {
  const [file, anchor] = link.split("#");
  const path = join(REPOSITORY, file ? join(dirname(page), file) : page);
  return existsSync(path) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

test("the README's table lists every page", () => {
  const readme = readFileSync(join(REPOSITORY, "README.md"), "utf8");
  const table = readme.slice(readme.indexOf("## Manual"));
  assert.equal(
    pages.filter((page) => /^docs\/[^/]+\.md$/.test(page) && !table.includes(`](${page})`)),
    [],
  );
});

for (const page of pages.filter((name) => name.endsWith(".md"))) {
  const text = readFileSync(join(REPOSITORY, page), "utf8");
  const steps = [];
  let files: Record<string, string> = {};
  for (const { 1: title, 2: content, index } of text.matchAll(
    /^```(?:console|\w+ title="([^"]+)")\n([\s\S]*?)^```$/gm,
  )) {
    if (title && title !== "output") {
      files[title] = content;
      continue;
    }
    const example = { files, stdout: content };
    if (title)
      add(`${page}:${text.slice(0, index).split("\n").length}`, () =>
        runCase(example, { isOnlyChecked: isLeftUnbuilt(example) }),
      );
    else steps.push({ files, transcript: content });
    files = {};
  }
  if (steps.length > 0) add(`the commands of ${page}`, () => follow(steps));

  test(`${page} has no example without output, and no dead link`, () => {
    assert.equal(Object.keys(files), []);
    const prose = text.replace(/^```[\s\S]*?^```$|`[^`]*`/gm, "");
    const links = [...prose.matchAll(/\]\((?!https?:)([^)\s]+)[^)]*\)/g)].map(([, link]) => link);
    assert.equal(
      links.filter((link) => !resolves(link, page)),
      [],
    );
  });
}

test.run();
