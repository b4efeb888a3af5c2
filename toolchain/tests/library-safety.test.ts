import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { INSTALLATION } from "../project/installation.ts";
import { filesUnder } from "../project/listing.ts";

test("the library is strict: each inline block fills an unsafe block, under a comment on why it is safe", () => {
  const { declarations, implementations, templates } = INSTALLATION;
  let blocks = 0;
  for (const path of [declarations, implementations, templates].flatMap((folder) => filesUnder(folder))) {
    const text = readFileSync(path, "utf8");
    const justified = text.match(/\/\/ Safe: .*\s+(?:\/\/.*\s+)*unsafe\s+\{\s+inline_cpp\[\[/g) ?? [];
    assert.is(text.split("inline_cpp").length - 1, justified.length, path);
    blocks += justified.length;
  }
  assert.ok(blocks > 0);
});

test.run();
