import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { arrange, toRecord } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { listLibrary } from "../../project/inputs/library.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { folderWith, load, MAIN } from "../support/project-fixture.ts";

/** Programs import these, so none may go. */
const IMPORTS = `AlphabeticSorter Base64 ByteBuffer CSVLeser CalendarDate CsvWriter Expect FJSON FJSON_grundlegend
  FileSystem FullURLparser HashAdapters Hashtable HttpServer IoResults JSON_Eichhoernchen JsonValue LineReader Math
  Poller Queue RandomSource SPRAlphabet SPRChars SPRClocks SPRDescriptor SPRFiles SPRFormatter SPRHandle SPRHashing
  SPRHttpConnection SPRNetwork SPRNumbers SPRPermits SPRReadAhead SPRSlots SPRStrings SPRTextBuffer SPRTraps Scanner
  StringUtil Strings System TCP TCP_no_tls TcpStream TextDrucker TraceLog URLPruefer UrlCoding WachsendesFeld
  ZKNuetzlich`
  .split(/\s+/)
  .map((stem) => `${stem}.ad`);

const importing = (names: string[]) => `Import { ${names.map((name) => `"${name}"`).join(", ")} }\n`;
const bundled = (folder: string, path: string) => readFileSync(join(folder, path), "utf8");

/** The problems of a program whose main() holds `body` from line 2 on, each as "path:line code firstWord". */
async function problemsOf(body: string, files: Record<string, string> = {}) {
  const main = `int Main::main() {\n${body}\nreturn 0; }`;
  const { diagnostics } = await analyse(folderWith({ ...MAIN, "Main.ai": main, ...files }));
  return arrange(diagnostics)
    .map((found) => toRecord(found, String))
    .map(({ path, line, code, message }) => `${path}:${line} ${code} ${message.split(" ")[0]}`);
}

test("every import name resolves, also behind a path and in other letter case", async () => {
  const problems = async (names: string[]) => (await load({ "Main.ai": importing(names) })).problems;
  assert.equal(await problems([...IMPORTS, "PrintfClass.ad", "compatibility/TCP.ad"]), []);
  assert.equal(await problems(IMPORTS.map((name) => `../lib/${name}`)), []);
  assert.equal(
    await problems(IMPORTS.map((name) => name.toLowerCase())),
    IMPORTS.map(() => "Main.ai:1 import-spelling"),
  );
});

test("a public file declares the class of its name, and only internal files declare SPR names", () => {
  for (const { path, section } of listLibrary().filter(({ name }) => name.endsWith(".ad"))) {
    const declared = readFileSync(path, "utf8").matchAll(/^(?:class|interface|variant|enum|const \w+) (\w+)/gm);
    const names = [...declared].map(([, name]) => name);
    if (section === "public") assert.ok(names.includes(basename(path, ".ad")), path);
    for (const name of names) assert.is(/^SPR(?!File(_Mode)?$)/.test(name), section === "internal", name);
  }
});

test("a project's file that is named like a part of System.ad hides nothing", async () => {
  const own = { "Input.ad": "class Keys { methods: static void read(); };", "Input.ai": "void Keys::read() { }" };
  assert.equal(await problemsOf("var Input input; var String_16 word; input.getString(word);", own), []);
});

test("naming an internal class, constant or instance gives a warning at each place", async () => {
  const uses = [
    ["SPRChars::isDigit('7');", "SPRChars"],
    ["var SPRJsonWriter* writer;", "SPRJsonWriter"],
    ["var int most = SPR_MAX_INT;", "SPR_MAX_INT"],
    ["var int part = SPR_CHUNK;", "SPR_CHUNK"],
    ["var SPRMergeSort_int sorter;", "SPRMergeSort_int"],
    ["var SPRNode_LinkedList_int node;", "SPRNode_LinkedList_int"],
    ["var SPREntry_SPHT_int_String_16 entry;", "SPREntry_SPHT_int_String_16"],
    ["var Vector_SPRSlotsPtr tables;", "SPRSlots"],
  ];
  const own = { "Own.ad": "class Own extends SPRSlots {\nSPRHandle handle; methods: };" };
  assert.equal(await problemsOf(uses.map(([code]) => code).join("\n"), own), [
    ...uses.map(([, name], index) => `Main.ai:${index + 2} internal-name ${name}`),
    "Own.ad:1 internal-name SPRSlots",
    "Own.ad:2 internal-name SPRHandle",
  ]);
});

test("a project's template is warned of what it names itself, and not of its argument", async () => {
  const box = "{# params: T: type #}\nclass {{ name }} { {{ T }} item;\nSPRSlots slots; methods: };";
  assert.equal(await problemsOf("var Box_SPRHandle box;", { "templates/Box.ad.njk": box }), [
    "Main.ai:2 internal-name SPRHandle",
    "templates/Box.ad.njk:3 internal-name SPRSlots",
  ]);
});

test("public and old classes give no warning, though they hold or extend internal ones", async () => {
  const body = `var SPRFile file; var Queue_Complex queue; var SPHT_int_int table; table.insert(1, 2);
    var AlphabeticSorter sorter; var int numbers[2]; sorter.qsort(numbers, 0, 1);
    var Mutex mutex; mutex.getMutexInfo().take();`;
  assert.equal(await problemsOf(body), []);
});

test("a project's own class of an internal name gives no warning", async () => {
  assert.equal(await problemsOf("var SPRSockets own;", { "Own.ad": "class SPRSockets { methods: };" }), []);
});

test("a project's copies of library files and templates give no warning", async () => {
  const { declarations, implementations, templates, root } = INSTALLATION;
  const copies = {
    "TextDrucker.ad": bundled(declarations, "compatibility/TextDrucker.ad"),
    "TextDrucker.ai": bundled(implementations, "compatibility/TextDrucker.ai"),
    "System.ad": bundled(declarations, "PrintfClass.ad"),
    "src/System/Printing.ai": bundled(implementations, "PrintfClass.ai"),
    "String_128.ad": bundled(root, "generated/String_128.ad"),
    "String_128.ai": bundled(root, "generated/String_128.ai"),
    "templates/SPHT.ai.njk": bundled(templates, "SPHT.ai.njk"),
    "templates/Queue.ai.njk": bundled(templates, "compatibility/Queue.ai.njk"),
  };
  const body = `var SPHT_int_int table; var Queue_Complex queue; var String_128 text;
    Console::print(table); Console::print(text.trimmed().split(','));`;
  assert.equal(await problemsOf(body, copies), []);
});

test("a project's template replaces one in compatibility/ by its plain name", async () => {
  const { project } = await load({ ...MAIN, "templates/Queue.ai.njk": "mine" });
  const owners = ["Queue.ad.njk", "Queue.ai.njk"].map((name) => project.input.templates.get(name).owner);
  assert.equal(owners, ["library", "project"]);
});

test("no hint proposes an internal name", async () => {
  const main = "int Main::main() { var SPRSlot slots; return SPR_MAX_IN; }";
  const { diagnostics } = await analyse(folderWith({ ...MAIN, "Main.ai": main }));
  assert.equal(diagnostics.map(({ code }) => code).sort(), ["unknown-name", "unknown-type"]);
  for (const { hint } of diagnostics) assert.not.match(hint, /SPRSlots|SPR_MAX_INT/);
});

test.run();
