// Slow: it builds a large program, and runs it against real peers.

import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { execute, sappeur } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const PROJECT = join(import.meta.dirname, "data");
const sample = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.sample(arbitrary, { seed: 1, numRuns: 3000 });

// A quick run has the recipes of docs/data-formats.md.
if (IS_THOROUGH) {
  test("the tests of CSV, dates, encodings, logs, Math and removeIf pass", async () => {
    const copy = folderWith({});
    cpSync(PROJECT, copy, { recursive: true });
    const flags = TARGET ? ["--target", TARGET] : ["--sanitize", "address"];
    const { status, stdout, stderr } = await sappeur(["test", copy, ...flags]);
    assert.is(status, 0, stdout + stderr);
  });

  const peer = await built(PROJECT);
  const answers = async (task: string, inputs: unknown[], env = {}) => {
    const { stdout, stderr } = await execute(peer, [task], { env, stdin: inputs.map((one) => `${one}\n`).join("") });
    assert.is(stderr, "", stderr);
    return stdout.split("\n").slice(0, -1);
  };

  test("broken and whole text is decoded as Node does it", async () => {
    const edges = [
      0, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbb, 0xbf, 0xc1, 0xc2, 0xd8, 0xdc, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xfe,
      0xff,
    ];
    const inputs = sample(fc.array(fc.constantFrom(...edges))).map((bytes) => Buffer.from(bytes));
    const hexOf = (text: string) => Buffer.from(text).toString("hex");
    const expected = inputs.map((bytes) => {
      const decoded = ["utf-8", "utf-16le"].map((name) => new TextDecoder(name).decode(bytes));
      const isValid = Buffer.from(String(bytes)).equals(bytes);
      return [isValid, bytes.toString("base64url"), ...[...decoded, bytes.toString("latin1")].map(hexOf)].join(" ");
    });
    assert.equal(
      await answers(
        "decode",
        inputs.map((bytes) => bytes.toString("hex")),
      ),
      expected,
    );
  });

  test("Math agrees with Node's, but for the last digits", async () => {
    const inputs = sample(fc.integer({ min: -4000, max: 4000 })).map((whole) => (whole / 1000) ** 3);
    const names = "sinh cosh tanh asinh acosh atanh expm1 log2 log10 log1p cbrt trunc".split(" ");
    const functions = [...names.map((name) => Math[name]), (x: number) => 2 ** x];
    for (const [line, answer] of (await answers("math", inputs)).entries()) {
      for (const [column, actual] of answer.split(" ").map(Number).entries()) {
        const expected = functions[column](inputs[line]);
        const isNear = Object.is(actual, expected) || Math.abs(actual - expected) <= Math.abs(expected) * 1e-14;
        assert.ok(isNear, `${names[column]}(${inputs[line]}) is ${actual}, not ${expected}`);
      }
    }
  });

  test("moments are written and read as Node does it", async () => {
    const inputs = sample(fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true }));
    assert.equal(
      await answers("moment", inputs.map(Number), { TZ: "Asia/Kolkata" }),
      inputs.map((date) => `${date.toISOString().replace(".000", "")} ${Number(date)} ${date.toUTCString()}`),
    );
  });

  // Only this machine's C library is known to read such a TZ.
  if (!TARGET) {
    test("a local time that is skipped moves forward, and a repeated one is the first", async () => {
      const utcOf = {
        "2026-03-29T01:59": "2026-03-29T00:59Z",
        "2026-03-29T02:30": "2026-03-29T01:30Z",
        "2026-03-29T03:00": "2026-03-29T01:00Z",
        "2026-10-25T02:30": "2026-10-25T00:30Z",
        "2026-10-25T03:00": "2026-10-25T02:00Z",
      };
      const found = await answers("local", Object.keys(utcOf), { TZ: "CET-1CEST,M3.5.0,M10.5.0/3" });
      assert.equal(found.map(Number), Object.values(utcOf).map(Date.parse));
    });
  }
}

test.run();
