import { readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadProject } from "../../project/load.ts";
import { SourceCache } from "../../project/reading/source-cache.ts";
import { findProjectRoot } from "../../project/root.ts";
import { isInputFile } from "../../project/watched.ts";
import { removeInstances, writeInstances } from "../../project/writing/generated-folder.ts";
import { hasPosix } from "../support/peers.ts";
import { folderWith, load, MAIN } from "../support/project-fixture.ts";

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));
const configured = (settings: object) => ({ "sappeur.config.json": JSON.stringify(settings) });
const libraryPaths = ({ project }) => project.input.libraryFiles.map(({ file }) => file.path);

test("the sources are the root's files and all under src/", async () => {
  const others = ["lib/X.ai", "build/X.ai", "generated/X.ad", "output/X.ai", "._Main.ai", "src/.old/X.ai"];
  const { files } = await load({
    ...MAIN,
    ...empty("src/a/B.ai", "src/build/C.ad", "src/node_modules/X.ai", ...others),
  });
  assert.equal(files, ["Main.ad", "Main.ai", "src/a/B.ai", "src/build/C.ad"]);
});

const TREE = empty("A.ai", "A.ad", "lib/B.ai", "lib/B.ad", "lib/old/C.ai", "x [1]/D.ai", "build/E.ai");
const SELECTIONS = [
  [{ sources: ["lib"] }, ["lib/B.ad", "lib/B.ai", "lib/old/C.ai"]],
  [{ sources: ["./lib/*.ai"] }, ["lib/B.ad", "lib/B.ai"]],
  [{ sources: ["lib/*"] }, ["lib/B.ad", "lib/B.ai"]],
  [{ sources: ["A.ai", "lib\\B.ad"] }, ["A.ai", "lib/B.ad"]],
  [{ sources: ["x [1]"] }, ["A.ad", "x [1]/D.ai"]],
  [{ sources: ["**/*.ai"], exclude: ["**/old", "x [1]", "A.*"] }, ["lib/B.ad", "lib/B.ai"]],
  [{ sources: [".", "lib/"], exclude: ["lib/**"] }, ["A.ad", "A.ai", "x [1]/D.ai"]],
];
for (const [settings, expected] of SELECTIONS) {
  test(`sources and exclude: ${JSON.stringify(settings)}`, async () => {
    const { files, problems } = await load({ ...TREE, ...configured(settings) });
    assert.equal(problems, []);
    assert.equal(files, expected);
  });
}

test("an entry that matches nothing is a warning, and a project without units an error", async () => {
  const problemsOf = async (sources) => (await load({ ...MAIN, ...configured({ sources }) })).problems;
  assert.equal(await problemsOf([".", "scr"]), ["sappeur.config.json:1 unmatched-source"]);
  assert.equal(await problemsOf(["scr"]), ["sappeur.config.json:1 no-sources"]);
});

test("imports choose the declarations, and win over compileorder", async () => {
  const { files, problems } = await load({
    ...empty("A.ad", "Unused.ad", "src/deep/B.ad", "extra/C.ad"),
    compileorder: "Unused.ad, Gone.ad",
    "Main.ai": 'Import { "A.ad", "B.ad", "extra/C.ad", "./A.ad", "Strings.ad" }',
  });
  assert.equal(problems, []);
  assert.equal(files, ["A.ad", "Main.ai", "extra/C.ad", "src/deep/B.ad"]);
});

test("a unit without an Import brings in compileorder", async () => {
  const { files, problems } = await load({
    ...empty("Main.ai", "A.ad", "B c.ad", "D.ad", "Unused.ad"),
    compileorder: "A.ad,\r\nGone.ad,\r\n B c.ad D.ad",
  });
  assert.equal(files, ["A.ad", "B c.ad", "D.ad", "Main.ai"]);
  assert.equal(problems, ["compileorder:2 missing-import"]);
});

test("imports in Windows spelling are found, and missing ones named, with warnings", async () => {
  const { files, problems, records } = await load({
    ...empty("Shape.ad", "inc/B.ad", "inc/C.ad"),
    "Main.ai": 'Import {\n"SHAPE.ad",\n"inc\\B.ad",\n"Inc\\\\C.ad",\n"strings.ad",\n"Shap.ad" }',
  });
  assert.equal(files, ["Main.ai", "Shape.ad", "inc/B.ad", "inc/C.ad"]);
  assert.equal(problems, [
    ...[2, 3, 4, 5].map((line) => `Main.ai:${line} import-spelling`),
    "Main.ai:6 missing-import",
  ]);
  assert.is(records.at(-1).hint, "Did you mean 'Shape.ad'?");
});

test("a project's file replaces the library's of the same name, unless it is excluded", async () => {
  const own = { ...empty("System.ad", "System.ai"), "Main.ai": 'Import { "System.ad" }' };
  const isSystem = (path) => /\/(System|PrintfClass|SPRFile)\.a[di]$/.test(path);
  assert.equal(libraryPaths(await load(own)).filter(isSystem), []);
  const excluded = await load({ ...own, ...configured({ exclude: ["System.*"] }) });
  assert.equal(excluded.files, ["Main.ai"]);
  assert.ok(libraryPaths(excluded).filter(isSystem).length === 6);
});

test("a project's template replaces the bundled one", async () => {
  const { project } = await load({ ...MAIN, "templates/String.ad.njk": "mine", "templates/parts/a.njk": "part" });
  const { templates } = project.input;
  assert.equal(
    ["String.ad.njk", "String.ai.njk", "parts/a.njk"].map((name) => templates.get(name).owner),
    ["project", "library", "project"],
  );
});

if (hasPosix("symbolic links")) {
  test("a binary, an oversized and a dangling file each cost one error; a loop of links costs none", async () => {
    const root = folderWith({ ...MAIN, "Logo.ai": Buffer.from([37, 80, 0, 1, 2]), "src/Huge.ai": "" });
    truncateSync(join(root, "src/Huge.ai"), 2 ** 24 + 1);
    symlinkSync("nowhere", join(root, "Link.ai"));
    symlinkSync(".", join(root, "src/again"));
    const { diagnostics, input } = await loadProject(root);
    assert.equal(
      diagnostics.map(({ code, span }) => `${span.file.path} ${code}`),
      ["Link.ai unreadable-file", "Logo.ai not-text", "src/Huge.ai file-too-large"],
    );
    assert.is(input, undefined);
  });
}

test("a cache keeps the trees of unchanged files only", async () => {
  const root = folderWith(MAIN);
  const cache = new SourceCache();
  const [oldDeclarations, oldUnit] = (await loadProject(root, cache)).input.projectFiles;
  writeFileSync(join(root, "Main.ai"), MAIN["Main.ai"].replace("0", "1"));
  const [declarations, unit] = (await loadProject(root, cache)).input.projectFiles;
  assert.is(declarations, oldDeclarations);
  assert.is.not(unit.file.text, oldUnit.file.text);
});

const ROOTS = [
  ["a folder below a plain project", ["p/A.ai", "p/data/x"], "p/data", "p"],
  ["src/ of a plain project", ["p/src/A.ai", "p/src/a/B.ai"], "p/src/a", "p"],
  ["generated/ of a plain project", ["p/A.ai", "p/generated/S.ai"], "p/generated", "p"],
  ["a project kept in ~/src", ["src/p/A.ai"], "src/p", "src/p"],
  ["a plain project inside another", ["p/A.ai", "p/q/A.ai"], "p/q", "p/q"],
  ["sources of a configured project", ["p/.sappeurrc", "p/package.json", "p/src/a/A.ai"], "p/src/a", "p"],
  ["tests of a configured project", ["p/.sappeurrc", "p/A.ai", "p/tests/T.ai"], "p/tests", "p"],
  ["an example inside a configured project", ["p/.sappeurrc", "p/A.ai", "p/demo/A.ai"], "p/demo", "p/demo"],
];
for (const [place, paths, start, expected] of ROOTS) {
  test(`the root is found from ${place}`, async () => {
    const top = folderWith(empty(...paths));
    const before = process.cwd();
    process.chdir(join(top, start));
    assert.is(await findProjectRoot().finally(() => process.chdir(before)), join(top, expected));
  });
}

test("generated/ follows the instances, and a user's file there is never touched", () => {
  const instance = (name) => ({ name, template: "Box", declaration: { text: `class ${name};`, encoding: "utf8" } });
  const root = folderWith({ "generated/Box_b.ad": "mine" });
  const listing = () => readdirSync(join(root, "generated")).sort();
  const problems = writeInstances(root, [instance("Box_a"), instance("Box_b")]);
  assert.equal(
    problems.map(({ code, span }) => [code, basename(span.file.path)]),
    [["not-generated", "Box_b.ad"]],
  );
  assert.match(readFileSync(join(root, "generated/Box_a.ad"), "utf8"), /^\/\/ Generated by sappeur.*\nclass Box_a;\n$/);
  writeInstances(root, [instance("Box_c")]);
  assert.equal(listing(), ["Box_b.ad", "Box_c.ad"]);
  removeInstances(root);
  assert.equal(listing(), ["Box_b.ad"]);
  assert.is(readFileSync(join(root, "generated/Box_b.ad"), "utf8"), "mine");
});

test("a watch follows the inputs, and nothing that a build or a program writes", () => {
  const inputs = [
    "A.ai",
    "src/build/B.ad",
    "templates/T.ad.njk",
    ".sappeurrc",
    "compileorder",
    "output/Makefile.linux",
  ];
  const others = ["build/a.cpp", "generated/S.ad", "output/cache/a.cpp", ".git/A.ai", ".#A.ai", "result.json"];
  assert.equal(
    [...inputs, ...others].filter((path) => isInputFile("/p", join("/p", path))),
    inputs,
  );
});

test.run();
