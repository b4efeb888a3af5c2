// Slow: it builds a large program, and runs it against real peers.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { execute, sappeur } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { hasLibrary, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";

const PROJECT = join(import.meta.dirname, "regex");
/** In the order of the REGEX_ constants' bits. */
const FLAGS = ["i", "m", "s"];
const ATOMS = ["a", "b", "ä", "😀", " ", ".", "\\n", "\\d", "\\w", "\\W", "\\s", "[ab]", "[^a]", "[a-zÄ]", "\\p{Lu}"];
const ASSERTIONS = ["^", "$", "\\b", "(?<=a)", "(?<!ä)"];
const REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}"];

const random = new Random(1);
const some = (most: number, make: () => string) => Array.from({ length: random.below(most + 1) }, make).join("");

/** JavaScript has rules of its own for a repeated group that captures or is empty, so those are left out. */
function patternOf(depth: number, mayCapture: boolean): string {
  const item = (): string => {
    const kind = random.below(depth > 0 ? 10 : 6);
    if (kind < 3) return random.pick(ATOMS);
    if (kind < 5) return random.pick(ATOMS) + random.pick(REPEATS);
    if (kind < 6) return random.pick(ASSERTIONS);
    if (kind < 7) return `(?:${random.pick(ATOMS)}(?:${patternOf(depth - 1, false)}))${random.pick(REPEATS)}`;
    if (kind < 8) return `${random.pick(["(?=", "(?!"])}${patternOf(depth - 1, false)})`;
    return `(${mayCapture ? "" : "?:"}${patternOf(depth - 1, mayCapture)})`;
  };
  return random.below(4) === 0 ? `${some(3, item)}|${some(3, item)}` : some(3, item);
}

function answerOfNode(options: number, pattern: string, text: string): string | undefined {
  const flags = `u${FLAGS.filter((_, bit) => options & (1 << bit)).join("")}`;
  const regex = new RegExp(pattern, `${flags}gd`);
  const matches = [...text.matchAll(regex)];
  // V8 lets an assertion match between the halves of a surrogate pair.
  if (matches.some(({ index }) => /[\ud800-\udbff]/.test(text[index - 1] ?? ""))) return undefined;
  const isWhole = new RegExp(`(?:${pattern})(?![^])`, `${flags}y`).test(text);
  const list = (items: string[]) => `[${items.join(", ")}]`;
  const parts = [matches.length > 0, isWhole, list(matches.map(([whole]) => whole)), text.replace(regex, "<$&>")];
  if (!/\((?!\?)/.test(pattern) && text !== "") parts.push(list(text.split(regex)));
  for (const span of matches.flatMap(({ indices }) => indices))
    parts.push(span ? `${Buffer.byteLength(text.slice(0, span[0]))}:${text.slice(...span)}` : "-1:");
  return parts.join(" ");
}

// A quick run has the recipe of docs/regex.md.
if (IS_THOROUGH && (await hasLibrary("pcre2"))) {
  const sanitize = TARGET ? undefined : "address";

  test("the tests of Regex pass", async () => {
    const copy = folderWith({});
    cpSync(PROJECT, copy, { recursive: true });
    const flags = TARGET ? ["--target", TARGET] : ["--sanitize", "address"];
    const { status, stdout, stderr } = await sappeur(["test", copy, ...flags]);
    assert.is(status, 0, stdout + stderr);
  });

  test("generated patterns find what Node's RegExp finds, compiled and interpreted", async () => {
    const cases = Array.from({ length: 20_000 }, () => {
      const [pattern, text] = [patternOf(2, true), some(10, () => random.pick([..."aaabbAäÄ😀1 \n"]))];
      // Where case is ignored, the two differ on what \p{Lu} means.
      const options = random.below(8) & (pattern.includes("\\p") ? ~1 : ~0);
      return { options, pattern, text, expected: answerOfNode(options, pattern, text) };
    }).filter(({ expected }) => expected !== undefined);
    assert.ok(cases.length > 19_000, `${cases.length}`);
    const hex = (text: string) => Buffer.from(text).toString("hex");
    const peer = await built(PROJECT, { sanitize });
    for (const prefix of ["", "(*NO_JIT)"]) {
      const lines = cases.map(({ options, pattern, text }) => `${options} ${hex(prefix + pattern)} ${hex(text)}\n`);
      const { stdout, stderr } = await execute(peer, [], { stdin: lines.join("") });
      assert.is(stderr, "", stderr);
      const answers = stdout.split("\n").map((line) => String(Buffer.from(line, "hex")));
      const differing = cases
        .map((one, index) => ({ ...one, prefix, actual: answers[index] }))
        .filter(({ actual, expected }) => actual !== expected);
      assert.equal(differing.slice(0, 5), [], `${differing.length} of ${cases.length} differ`);
    }
  });
}

test.run();
