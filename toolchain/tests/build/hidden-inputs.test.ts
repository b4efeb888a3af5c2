/** Edits that reach code which has not one word of what was edited. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toRecord } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { SourceCache } from "../../project/reading/source-cache.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { WarmChecker } from "../../semantics/check-program.ts";
import { MAIN } from "../support/project-fixture.ts";
import { DEVELOPMENT, type Files, RecordedProject, SPLIT_RELEASE } from "../support/recorded-project.ts";

/** Too much for other units to get a copy. */
const LONG = "weight++; ".repeat(30);

function mainWith(body: string): Files {
  return { ...MAIN, "Main.ai": `int Main::main() { ${body} }` };
}

/** Makes the edits, which are files to write, and undoes them. Each state is compared with a fresh run. */
async function follow(options, first: Files, ...edits: Files[]) {
  const states = [first];
  for (const edit of edits) states.push({ ...states.at(-1), ...edit });
  const project = new RecordedProject(first);
  for (const state of [...states, first]) {
    project.write(state);
    const { program, diagnostics } = await project.check();
    assert.ok(program, diagnostics[0]?.message);
    await project.generate(options);
  }
}

test("a summary that an edit has left as it was is still compared after the next", async () => {
  const files = {
    ...mainWith("var Bag bag; return bag.use() + bag.tick();"),
    "Bag.ad": `class Bag { Vector_int all; int ticks; methods: int use(); int tick();
      int count(Vector_int given); int recount(Vector_int given); void a(); void b(); void c(); };`,
    "Use.ai": "int Bag::use() { return count(all); } int Bag::count(Vector_int given) { b(); return given.size(); }",
    "Tick.ai": "int Bag::tick() { c(); return recount(all); }",
    "Recount.ai": "int Bag::recount(Vector_int given) { a(); return given.size(); }",
    "AB.ai": "void Bag::a() { } void Bag::b() { }",
    "C.ai": "void Bag::c() { }",
  };
  const a = "void Bag::a() { ticks++; }";
  const writing = { "AB.ai": `${a} void Bag::b() { all.add(1); }` };
  await follow(DEVELOPMENT, files, { "AB.ai": `${a} void Bag::b() { }` }, writing);
  const calling = { "AB.ai": `${a} void Bag::b() { c(); }` };
  await follow(DEVELOPMENT, files, calling, { "C.ai": "void Bag::c() { all.add(1); }" });
});

test("a name that a template joins from words", async () => {
  const files = {
    ...mainWith("var Box_Node box; return box.part.x;"),
    "templates/Box.ad.njk": "{# params: T: type #}\nclass {{ name }} { {{ T }}Part part; };",
    "Node.ad": "class Node { int n; };",
    "Part.ad": "class NodePart { int x; };",
  };
  await follow(DEVELOPMENT, files, { "Part.ad": "class NodePart { double w; int x; };" });
});

test("a name that a generative function joins from words", async () => {
  const files = {
    ...mainWith("return NodeMost;"),
    "Most.ad":
      "generative_function[Most](T) [[ const int @T@Most = @T@Limit; ]] [[ ]] class U { generate Most(Node); };",
    "Limit.ad": "const int NodeLimit = 3;",
  };
  await follow(DEVELOPMENT, files, { "Limit.ad": "const int NodeLimit = 4;" });
});

test("the project's own class for an instance that the library uses", async () => {
  const table = (fields: string) => ({ "Table.ad": `class SPHT_String_16_String_16 value { ${fields} };` });
  const files = {
    ...mainWith("var ProcessOptions options; return options.environment.count;"),
    ...table("int count;"),
  };
  await follow(DEVELOPMENT, files, table("double added; int count;"));
});

test("a body for a library method, which changes how a variant holds that class", async () => {
  const files = {
    ...mainWith("var Token token; switch(token) { case Word(text): { return text.length(); } }"),
    "Token.ad": "variant Token { Word(String text) };",
  };
  await follow(DEVELOPMENT, files, { "Own.ai": "void String_16::clear() { }" });
});

test("a development build calls the project's body for the size of a vector", async () => {
  const files = mainWith("var Vector_int numbers; return numbers.size();");
  const project = new RecordedProject(files);
  const callsSize = async () => {
    await project.check();
    return (await project.generate(DEVELOPMENT)).units.some(({ text }) => text.includes("numbers.size()"));
  };
  assert.not(await callsSize());
  project.write({ ...files, "Own.ai": "int Vector_int::size() { return 7; }" });
  assert.ok(await callsSize());
});

test("a method that only C++ reaches calls one that loses its body", async () => {
  const files = {
    ...mainWith("var Node node; inline_cpp[[ node.fromCpp(); ]] return 0;"),
    "Node.ad": "class Node { int weight; Node* next; methods: void fromCpp(); void weigh(Node* other); };",
    "Node.ai": `void Node::fromCpp() { ${LONG} weigh(next); }`,
    "Weigh.ai": `void Node::weigh(Node* other) { ${LONG} weight += other.weight; }`,
  };
  await follow(SPLIT_RELEASE, files, { "Weigh.ai": "" });
});

test("the lists of pointers for a leak report don't depend on which bodies were recalled", async () => {
  const files = {
    ...mainWith("var Lamp lamp; Console::print(lamp.colour); return 0;"),
    "Lamp.ad": "enum Colour { Red }; class Lamp { Colour colour; };",
  };
  await follow({ ...DEVELOPMENT, leaks: true }, files, { "Other.ad": "class Other { };" });
});

test("a cast to an interface is refused once no class is both", async () => {
  const files = {
    ...mainWith("var Shape* shape = new Shape; return cast(Named*, shape) == NULL ? 0 : 1;"),
    "Shape.ad": "class Shape { }; interface Named { };",
    "Both.ad": "class Both extends Shape implements Named { };",
  };
  const project = new RecordedProject(files);
  assert.ok((await project.check()).program);
  project.write({ ...files, "Both.ad": "" });
  assert.is((await project.check()).diagnostics[0].code, "bad-cast");
});

test("lines that have moved in an m4 file, though what it gives is the same", async () => {
  const source = "int Main::main() { var int zero = 0; return 1 / zero; }\n";
  const files = { "Main.ad": MAIN["Main.ad"], "Main.ai.m4": source };
  await follow(DEVELOPMENT, files, { "Main.ai.m4": `dnl\n${source}` });
});

/** Each call of the result is a round of a watch that has started from the project's records. */
async function watching(project: RecordedProject) {
  await project.check();
  const records = new CheckRecords(project.root, "program", "project");
  const warm = { records, cache: new SourceCache(undefined, records), checker: new WarmChecker() };
  return async () => {
    const { diagnostics, saveRecord } = await analyse(project.root, warm);
    saveRecord?.();
    return diagnostics.map((found) => toRecord(found, (path) => path)).map(({ line, code }) => `${line} ${code}`);
  };
}

test("a watch applies a new setting for safety to the bodies that it has recalled", async () => {
  const project = new RecordedProject(mainWith("inline_cpp[[ ]] return 0;"));
  const round = await watching(project);
  assert.equal(await round(), []);
  project.write({ ...project.files, "sappeur.config.json": '{ "safety": "forbid" }' });
  assert.equal(await round(), ["1 unsafe-code"]);
});

test("a warning about a body's heading moves with it in a watch, and the next build gives it too", async () => {
  const body = "void Reader::read(SPRChars* chars) { }";
  const declaration = "class Reader { methods: void read(SPRChars* chars); };";
  const project = new RecordedProject({ ...MAIN, "Reader.ad": declaration, "Reader.ai": body });
  const round = await watching(project);
  assert.equal(await round(), ["1 internal-name", "1 internal-name"]);
  project.write({ ...project.files, "Reader.ai": `\n${body}` });
  assert.equal(await round(), ["1 internal-name", "2 internal-name"]);
  await project.check();
});

test.run();
