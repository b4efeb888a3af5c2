import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { documentedFiles, REFERENCE_FOLDER, referencePages } from "../../../scripts/library-reference.ts";
import { STOCK_INSTANCES, stockInstances } from "../../../scripts/stock-instances.ts";
import { filesUnder } from "../../project/reading/layout.ts";
import { instanceFiles } from "../../project/writing/generated-folder.ts";
import { isWithin } from "../../system/files/paths.ts";
import { INSTALLATION } from "../../system/installation.ts";

const documentedPaths = (folder) => filesUnder(folder).filter((path) => !isWithin(join(folder, "internal"), path));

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

test("the reference has a page for each template, and a row for each public member", async () => {
  const pages = readdirSync(REFERENCE_FOLDER);
  const templates = documentedPaths(INSTALLATION.templates).flatMap((path) => /(\w+)\.ad\.njk$/.exec(path)?.[1] ?? []);
  assert.ok(templates.includes("Vector"));
  assert.equal(
    templates.filter((name) => !pages.some((page) => page.startsWith(`${name}_`))),
    [],
  );

  // The declarations are read as plain text here, so that nothing that the generator overlooks is overlooked again.
  const instances = (await documentedFiles()).map(({ file }) => [basename(file.path), file.text]);
  const files = documentedPaths(INSTALLATION.declarations).map((path) => [basename(path), readFileSync(path, "utf8")]);
  const publicClass = /^(?:class|interface) ((?!SPR)\w+|SPRFile)\b(.*?)\};$/gms;
  for (const [name, text] of new Map([...instances, ...files])) {
    for (const [, owner, body] of text.matchAll(publicClass)) {
      const page = readFileSync(join(REFERENCE_FOLDER, name.replace(/\.ad$/, ".md")), "utf8");
      const section = page.split(/^## /m).find((part) => part.startsWith(`${owner}\n`));
      assert.ok(section, owner);
      // A member such as SPRopen is for the library's other classes.
      for (const [, member] of body.matchAll(/^ +(?! |\/\/|private |.*\bSPR[a-z])(.*);$/gm))
        assert.ok(section.includes(`| \`${member}\` | `), `${owner}: ${member}`);
    }
  }
});

test.run();
