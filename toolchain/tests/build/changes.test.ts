// Needs POSIX: it makes symbolic links.

import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Changes } from "../../build/watch/changes.ts";
import { folderWith } from "../support/project-fixture.ts";

const PATIENCE_MS = 20_000;
/** Lets the events of one step pass before the next. */
const QUIET_MS = 250;

const SCENARIOS: Record<string, (at: (name: string) => string) => (() => void)[]> = {
  "a chain of links that dangles at first": (at) => {
    symlinkSync(at("middle"), at("project/A.ai"));
    symlinkSync(at("far/A.ai"), at("middle"));
    return [
      () => writeFileSync(at("far/A.ai"), "1"),
      () => rmSync(at("far/A.ai")),
      () => writeFileSync(at("far/A.ai"), "2"),
      () => writeFileSync(at("far/A.ai"), "3"),
      () => {
        symlinkSync(at("far/B.ai"), at("next"));
        renameSync(at("next"), at("middle"));
      },
    ];
  },
  "a linked folder": (at) => {
    symlinkSync(at("far"), at("project/src"));
    return [
      () => renameSync(at("far"), at("away")),
      () => renameSync(at("away"), at("far")),
      () => rmSync(at("far"), { recursive: true }),
      () => {
        mkdirSync(at("far"));
        writeFileSync(at("far/B.ai"), "1");
      },
      () => writeFileSync(at("far/C.ai"), "2"),
    ];
  },
  "the folder of a header outside the project": (at) => [
    () => renameSync(at("include"), at("away")),
    () => renameSync(at("away"), at("include")),
    () => writeFileSync(at("include/a.h"), "2"),
  ],
};

async function missedSteps(name: string, poll: boolean) {
  const base = folderWith({ "project/Main.ai": "", "far/B.ai": "b", "include/a.h": "1" });
  const steps = SCENARIOS[name]((path) => join(base, path));
  let hasChanged = false;
  const onChange = () => {
    hasChanged = true;
  };
  const changes = new Changes(join(base, "project"), poll, { onChange, onError: console.error });
  await changes.cover([join(base, "project")], [join(base, "include/a.h")]);
  const missed: string[] = [];
  for (const step of steps) {
    hasChanged = false;
    step();
    for (const deadline = Date.now() + PATIENCE_MS; !hasChanged && Date.now() < deadline; ) await sleep(10);
    if (!hasChanged) missed.push(`${name}, poll ${poll}: ${step}`);
    await sleep(QUIET_MS);
  }
  await changes.close();
  return missed;
}

test("what goes and comes back behind a link or outside the project is noticed each time", async () => {
  const runs = Object.keys(SCENARIOS).flatMap((name) => [missedSteps(name, false), missedSteps(name, true)]);
  assert.equal((await Promise.all(runs)).flat(), []);
});

test.run();
