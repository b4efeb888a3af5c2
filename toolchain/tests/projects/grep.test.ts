// Needs POSIX: it is compared with GNU grep.
// Slow: it builds a large program, and runs it against real peers.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { execute, REPOSITORY, sappeur } from "../support/commands.ts";
import { hasLibrary, hasSlow } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";

const PROJECT = join(REPOSITORY, "projects/grep");
const WORDS = ["pear", "Pear", "fig", "Äpfel", "äpfel", "12", " ", " ", "\n", "\n", "\r\n"];

if (hasSlow("grep") && (await hasLibrary("pcre2"))) {
  test("its own tests pass", async () => {
    const copy = folderWith({});
    cpSync(PROJECT, copy, { recursive: true });
    const { status, stdout, stderr } = await sappeur(["test", copy]);
    assert.is(status, 0, stdout + stderr);
  });

  test("it prints what GNU grep prints, with the same status, on any number of threads", async () => {
    const random = new Random(1);
    const paths = Array.from({ length: 100 }, (_, index) => `tree/${index % 7}/${index}.txt`).sort();
    const textOf = () => Array.from({ length: random.below(random.pick([3, 500])) }, () => random.pick(WORDS)).join("");
    const cwd = folderWith(Object.fromEntries(paths.map((path) => [path, textOf()])));
    const ours = await built(PROJECT);
    const outcome = async (program: string, args: string[]) => {
      const { stdout, status } = await execute(program, args, { cwd, env: { LC_ALL: "C.UTF-8" } });
      return { stdout, status };
    };
    const places = [
      [["tree"], paths],
      [[paths[5]], [paths[5]]],
      [
        ["absent", paths[5]],
        ["absent", paths[5]],
      ],
    ];
    for (const pattern of ["pear", "^$", "äpfel$", "[0-9]+ (fig|Pear)", "^.p", "plum", "("]) {
      for (const flags of [[], ["-in"], ["-v"], ["-c"], ["-cvi"]]) {
        for (const [given, spelledOut] of places) {
          assert.equal(
            await outcome(ours, [...flags, "-j", String(1 + random.below(9)), pattern, ...given]),
            await outcome("grep", ["-E", ...flags, pattern, ...spelledOut]),
            `${flags} ${pattern} ${given}`,
          );
        }
      }
    }
  });
}

test.run();
