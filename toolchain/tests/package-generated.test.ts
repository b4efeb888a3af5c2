import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { REFERENCE_FOLDER, referencePages } from "../../scripts/library-reference.ts";
import { STOCK_INSTANCES, stockInstances } from "../../scripts/stock-instances.ts";
import { INSTALLATION } from "../project/installation.ts";
import { instanceFiles } from "../project/instances.ts";

test("generated/ is what the templates give today; 'npm run generate' renews it", async () => {
  const folder = join(INSTALLATION.root, "generated");
  const fresh = instanceFiles(await stockInstances());
  for (const name of STOCK_INSTANCES) assert.ok(fresh.has(`${name}.ad`) && fresh.has(`${name}.ai`), name);
  assert.equal(readdirSync(folder).sort(), [...fresh.keys()].sort());
  for (const [name, bytes] of fresh) assert.fixture(readFileSync(join(folder, name), "utf8"), bytes.toString());
});

test("docs/reference/ is what the library's comments give today", async () => {
  const pages = await referencePages();
  assert.equal(readdirSync(REFERENCE_FOLDER).sort(), [...pages.keys()].sort());
  for (const [name, text] of pages) assert.fixture(readFileSync(join(REFERENCE_FOLDER, name), "utf8"), text);
});

test.run();
