import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { soundCases, tryEdits } from "../fuzz/edits.ts";
import { execute } from "../support/commands.ts";
import { largeProgram } from "../support/large-program.ts";
import { IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { DEVELOPMENT, type Files, RecordedProject, SPLIT_RELEASE } from "../support/recorded-project.ts";

const PROGRAM = {
  "Limits.ad": "const int LIMIT = 3;",
  "Node.ad": "class Node { int weight; Node* next; methods: int limit(); void step(); };",
  "Node.ai": "int Node::limit() { return LIMIT; }",
  "Step.ai": "void Node::step() { for(var int i = 0; i < 9; i++) { weight++; } }",
  "Walk.ad": "class Walk { Node* first; methods: int sum(); };",
  "Walk.ai": "int Walk::sum() { var Node* at = first.next; first.step(); return at.weight + at.limit(); }",
  "Bag.ad": "class Bag { Vector_int all; methods: int count(Vector_int given); void ping(); void pong(); int use(); };",
  "Count.ai": "int Bag::count(Vector_int given) { ping(); return given.size(); }",
  "Ping.ai": "void Bag::ping() { if(all.size() > 9) { pong(); } }",
  "Pong.ai": "void Bag::pong() { ping(); }",
  "Use.ai": "int Bag::use() { all.add(1); return count(all); }",
  "Other.ad": "class Other { methods: static int get(); static int idle(); };",
  "Other.ai": "int Other::get() { var int unset; return unset; }",
  "Main.ad": "class Main { methods: int main(); };",
  "Main.ai": "int Main::main() { var Walk walk; var Bag bag; return walk.sum() + bag.use() + Other::get(); }",
};

const testSlowly = IS_THOROUGH ? test : () => {};

type Edit = [file: string, from: string, to: string];

function edited(files: Files, [file, from, to]: Edit): Files {
  assert.ok(files[file].includes(from));
  return { ...files, [file]: files[file].replace(from, to) };
}

/** The names of the units that the last edit has made it print. Each run is compared with a fresh one too. */
async function printedAfter(options, edits: Edit[], files: Files = PROGRAM) {
  const project = new RecordedProject(files);
  await project.check();
  let cpp = await project.generate(options);
  for (const edit of edits) {
    project.write(edited(project.files, edit));
    await project.check();
    cpp = await project.generate(options);
  }
  return cpp.units.map(({ name }) => name.replace(".cpp", "")).sort();
}

test("after an edit inside a method, no other file is parsed or printed", async () => {
  const edit: Edit = ["Walk.ai", "return", "return 1 +"];
  assert.equal(await printedAfter(DEVELOPMENT, [edit]), ["Walk"]);

  const project = new RecordedProject(PROGRAM);
  await project.check();
  project.write(edited(PROGRAM, edit));
  const { program, diagnostics } = await project.check();
  const isParsed = ({ method: { definition } }) =>
    definition && (Object.hasOwn(definition, "body") || definition.parsed);
  const parsedFiles = program.ownBodies.filter(isParsed).map(({ span }) => span.file.path);
  assert.equal(parsedFiles, ["Walk.ai"]);
  assert.equal(
    diagnostics.map(({ span }) => span.file.path),
    ["Other.ai"],
  );
});

test("a new field reaches the files that can get at its class, and no others", async () => {
  const printed = await printedAfter(DEVELOPMENT, [["Node.ad", "int weight;", "int before; int weight;"]]);
  assert.equal(printed, ["Main", "Node", "Step", "Walk", "program"]);
});

test("a callee's new write makes a copy necessary, two calls up, and its removal makes it needless again", async () => {
  const writing: Edit = ["Pong.ai", "{", "{ all.add(2);"];
  assert.ok((await printedAfter(DEVELOPMENT, [writing])).includes("Use"));
  assert.ok((await printedAfter(DEVELOPMENT, [writing, ["Pong.ai", "all.add(2);", ""]])).includes("Use"));
});

test("in a release, callers follow what a method overwrites, and the copies of a method follow its constants", async () => {
  const LONG = "weight++; ".repeat(30);
  const long = edited(PROGRAM, ["Step.ai", "for(", `${LONG} for(`]);
  assert.equal(await printedAfter(SPLIT_RELEASE, [["Step.ai", "i < 9", "i < 8"]], long), ["Step"]);
  assert.ok((await printedAfter(SPLIT_RELEASE, [["Step.ai", "for(", "next = NULL; for("]], long)).includes("Walk"));
  assert.ok((await printedAfter(SPLIT_RELEASE, [["Limits.ad", "3", "4"]], long)).includes("Walk"));
});

test("a call in an unchanged file is blamed at its own place when its method loses its body", async () => {
  const project = new RecordedProject(PROGRAM);
  await project.check();
  project.write({ ...PROGRAM, "Step.ai": "" });
  const { span } = (await project.check()).diagnostics.find(({ code }) => code === "undefined-method");
  assert.is(span.file.text.slice(span.start, span.end), "step");
  assert.is(span.file.path, "Walk.ai");
});

test("a file of a large project leaves its group when it is edited", async () => {
  const edits = ["1", "2"].map((step): Edit => ["Part1.ai", "_calls++;", `_calls += ${step}; _calls++;`]);
  assert.equal(await printedAfter(DEVELOPMENT, edits, largeProgram(24)), ["Part1"]);
});

testSlowly("random edits of the cases give the diagnostics and the C++ of a fresh run", async () => {
  const cases = soundCases();
  let keptUnits = 0;
  for (let seed = 0; seed < cases.length; seed += 6) keptUnits += await tryEdits(cases[seed], seed, 10);
  assert.ok(keptUnits > 0);
});

test("a kept unit whose object is gone is compiled again, and another project's records do no harm", async () => {
  const files = (status: number) => ({
    "Main.ad": "class Main { methods: int main(); int status(); };",
    "Main.ai": "int Main::main() { return status(); }",
    "Status.ai": `int Main::status() { return ${status}; }`,
  });
  const statusOf = async (root: string) => (await execute((await buildProject(root)).executable, [])).status;
  const [root, other] = [folderWith(files(3)), folderWith(files(4))];
  assert.is(await statusOf(root), 3);
  cpSync(join(root, "build"), join(other, "build"), { recursive: true });
  assert.is(await statusOf(other), 4);

  const objects = join(root, "build/sappeur/development/objects");
  for (const name of readdirSync(objects).filter((one) => one.startsWith("Main-"))) rmSync(join(objects, name));
  writeFileSync(join(root, "Status.ai"), files(5)["Status.ai"]);
  assert.is(await statusOf(root), 5);
});

test.run();
