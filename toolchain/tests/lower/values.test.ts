/** Values cost nothing where the language says so, and are copied where a program could tell. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loweredOf, programOf, unbalancedCounts } from "../support/compiled.ts";

const CLASSES = `
const String NAMES[] = {"a", "b"};
class Point value { double x; double y; methods: Point plus(Point other); };
class Shape { methods: virtual int area(); };
class Square extends Shape { int side; methods: override int area(); };
class Main
{
   Vector_int _samples;
   String _name;
   int _total;
methods:
   int main();
   void run(&Vector_int lent);
   int reads(Vector_int numbers);
   int forwards(Vector_int numbers, int depth);
   int changesOwn(Vector_int numbers);
   int changesField(Vector_int numbers);
   int changesOther(Vector_int numbers, &Vector_int other);
   int sorts(Vector_int numbers);
   int describes(String text);
   int throwsNew(String text) throws;
   int throwsOld(String text, Error* error) throws;
   String make();
};`;
const METHODS = `
Point Point::plus(Point other) { return Point(x + other.x, y + other.y); }
int Shape::area() { return 0; }
int Square::area() { return side * side; }
int Main::reads(Vector_int numbers) { var Vector_int own = {1}; for(var n : numbers) { _total += n; } return own[0]; }
int Main::forwards(Vector_int numbers, int depth) { return depth == 0 ? reads(numbers) : forwards(numbers, depth - 1); }
int Main::changesOwn(Vector_int numbers) { numbers[0] = 1; return 0; }
int Main::changesField(Vector_int numbers) { _samples.add(1); return numbers.size(); }
int Main::changesOther(Vector_int numbers, &Vector_int other) { other.clear(); return numbers.size(); }
int Main::sorts(Vector_int numbers) { Sorter_int().sort(numbers); return 0; }
int Main::describes(String text) { var line = $"{text}!"; Console::print(line); return text.find("a") + text[0]; }
int Main::throwsNew(String text) { throw new Error(text); }
int Main::throwsOld(String text, Error* error) { throw error; }
String Main::make() { var text = "a"; return text; }
int Main::main() { var Vector_int v; var shape = new Square; run(v); return 0; }`;

async function lowered(body, profile) {
  const program = await programOf(
    CLASSES,
    `${METHODS}\nvoid Main::run(&Vector_int lent) { var Vector_int local; ${body} }`,
  );
  assert.equal(unbalancedCounts(program), []);
  return loweredOf(program, profile);
}

const runOf = (text) => text.replace(/^[\s\S]*Main::run/, "");

const COPIES = {
  "reads(local); reads(_samples); reads(lent); forwards(_samples, 3); describes(_name);": 0,
  "changesField(local); changesOther(local, lent); changesOther(_samples, local);": 0,
  "var Vector_String all; for(var name : all) { _total += name.length(); }": 0,
  "_name = make(); var made = make(); local = {1, 2};": 0,
  "try { throwsNew(_name); Json::parse(_name); } catch(Error* e) { }": 0,
  "var old = new Error; try { throwsOld(old.file, old); } catch(Error* e) { }": 1,
  "changesOwn(local); sorts(local);": 2,
  "changesField(_samples); changesField(lent);": 2,
  "changesOther(local, local); changesOther(_samples, lent); forwards(local, changesOther(lent, local));": 3,
  "var Vector_String all; for(var name : all) { name += 1; } for(var name : all) { all[0] += 1; }": 2,
};
for (const [body, count] of Object.entries(COPIES)) {
  test(`${count} copies: ${body}`, async () => {
    assert.is(runOf(await lowered(body, "development")).match(/\.assign\(/g)?.length ?? 0, count);
  });
}

test("a returned local is moved, text is appended in place, and a literal is not copied", async () => {
  const text = await lowered('_name += make(); if(_name == "abc") { Console::print("yes"); }', "development");
  assert.match(text, "spr_result.SPRmoveFrom(text)");
  assert.match(runOf(text), "this._name.SPRappendText(");
  assert.is(runOf(text).match(/String_16\(\)|char\[\d+\]/g).length, 1);
});

const READING = {
  Deque_int: "c[0]",
  LinkedList_int: "c.first()",
  PriorityQueue_int: "c.first()",
  HashSet_int: "c.contains(1)",
  SortedMap_int_int: "c[1]",
  SortedMap_int_int_Reverse: "c[1]",
  Queue_Reverse: "c.size()",
};
for (const [type, reading] of Object.entries(READING)) {
  test(`${type} is passed and returned without a copy`, async () => {
    const program = await programOf(
      `class Reverse { methods: bool isBefore(int a, int b); };
       class Main { methods: int main(); ${type} make(); int read(${type} c); };`,
      `bool Reverse::isBefore(int a, int b) { return a > b; }
       ${type} Main::make() { var ${type} c; return c; }
       int Main::read(${type} c) { return ${reading}; }
       int Main::main() { var c = make(); c = make(); return read(c); }`,
    );
    const text = await loweredOf(program, "development");
    assert.match(text, "spr_result.SPRmoveFrom(c)");
    assert.not.match(text, ".assign(");
  });
}

test("one string of a constant array, or its length, is found without making the array", async () => {
  const text = runOf(await lowered("_name = NAMES[_total % NAMES.sz];", "development"));
  assert.match(text, "switch");
  assert.not.match(text, "String_16[2]");
});

const VERSIONED = [
  "for(var n : lent) { _total += n; }",
  "for(var &n : _samples) { n *= 2; }",
  "for(var i = 1; i < lent.size(); i++) { local[i] = lent[i - 1]; }",
  "var Vector_Point points; var Point sum; for(var point : points) { sum += point; }",
  "var Vector_ShapePtr shapes; for(var shape : shapes) { _total += shape.area(); }",
];
for (const body of VERSIONED) {
  test(`a loop over a vector has a version without checks: ${body}`, async () => {
    const [, unchecked] = /hasRange(.*?)else/s.exec(runOf(await lowered(body, "release")));
    assert.not.match(unchecked, /check has|retain/);
  });
}

test("a loop that may grow its vector keeps its checks", async () => {
  assert.not.match(runOf(await lowered("for(var n : lent) { _samples.add(n); }", "release")), "hasRange");
});

test.run();
