/** Each optimisation happens where it should, and not where a program could tell. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generateCpp } from "../../codegen/generate-cpp.ts";
import { loweredOf, programOf, unbalancedCounts } from "../support/compiled.ts";

const CLASSES = `
class Node { int value; Node* next; methods: int weigh(); void take(int n); virtual int size(); virtual Node* after(); virtual int sum(Node* other); Node* getNext(); void visit(); };
class Leaf extends Node { methods: Node* after(); int sum(Node* other); };
class Sweeper { Node* node; methods: ~Sweeper(); };
class Noisy { int value; Noisy* next; methods: ~Noisy(); };
class Point { double x; double y; };
class Grid { *int cells[]; int width; methods: int at(int i); int get(int row, int column); void set(int row, int column, int value); };
class Main
{
   Node* _head;
   Noisy* _noisy;
methods:
   int main();
   void run(Node* node, Noisy* noisy, &Grid grid, *int a[]);
   Node* head();
   void push(Node* node);
   void clear();
   int clearing();
   void sweep();
   &int same(&int n);
   void put(&int place, int value);
};`;
const METHODS = `
int Node::weigh() { return value; }
void Node::take(int n) { value = n; }
int Node::size() { return 1; }
Node* Node::after() { return next; }
Node* Leaf::after() { return NULL; }
int Node::sum(Node* other) { return other.value; }
int Leaf::sum(Node* other) { return 0; }
Node* Node::getNext() { return next; }
void Node::visit() { var Node* self = this; self.value++; }
Sweeper::~Sweeper() { node.next = NULL; }
void Main::sweep() { var Sweeper sweeper; }
Noisy::~Noisy() { }
int Grid::at(int i) { return cells[i]; }
int Grid::get(int row, int column) { return cells[row * width + column]; }
void Grid::set(int row, int column, int value) { cells[row * width + column] = value; }
Node* Main::head() { return _head == NULL ? NULL : _head.next; }
void Main::push(Node* node) { node.next = _head; _head = node; }
void Main::clear() { _head = NULL; }
int Main::clearing() { clear(); return 0; }
&int Main::same(&int n) { return n; }
void Main::put(&int place, int value) { place = value; }
int Main::main() { var Grid grid; run(new Node, new Noisy, grid, NULL); return 0; }`;

async function programWith(body) {
  const program = await programOf(
    CLASSES,
    `${METHODS}\nvoid Main::run(Node* node, Noisy* noisy, &Grid grid, *int a[]) { ${body} }`,
  );
  assert.equal(unbalancedCounts(program), []);
  return program;
}

const loweredRun = (program, profile) => loweredOf(program, profile).replace(/^[\s\S]*Main::run/, "");
const cpp = (program, profile) =>
  generateCpp(program, { profile, hasCppFiles: false })
    .units.map(({ text }) => text)
    .join("");

/** What shows the optimisation, a body that gets it, and one that must not. */
const IN_BODIES = {
  "a parameter that is only read is borrowed": [/borrowed node/, "node.value = 1;", "node = _head;"],
  "a parameter with a visible end keeps its count": [/borrowed node[\s\S]*owned noisy/, "noisy.value = node.value;"],
  "a local that walks a list is borrowed": [
    /borrowed at/,
    "for(var Node* at = _head; at != NULL; at = at.next) { at.value++; }",
    "for(var Node* at = _head; at != NULL; at = at.next) { clear(); }",
  ],
  "a local is borrowed while other fields of its type are overwritten": [
    /borrowed first/,
    "var Node* first = _head; node.next = NULL; first.value++;",
    "var Node* first = _head.next; node.next = NULL; first.value++;",
  ],
  "a destructor counts only where it can run": [
    /borrowed second/,
    "sweep(); var Node* second = node.next; node.weigh(); second.value++;",
    "var Node* second = node.next; sweep(); second.value++;",
  ],
  "a virtual method lends its result and borrows its parameter": [
    /borrowed second: Node\* = virtual node.after\(\)[\s\S]*node.sum\(second\)/,
    "node.next = new Leaf; var Node* second = node.after(); node.sum(second);",
  ],
  "a getter of a pointer becomes its field": [
    /second: Node\* = node.next/,
    "var Node* second = node.getNext(); second.value++;",
  ],
  "a pointer takes the count of the field that is overwritten next": [
    /first: Node\* = claim\(this._head\)/,
    "var Node* first = _head; if(first != NULL) { _head = first.next; node.next = first; }",
    "var Node* first = _head; if(a.sz > 1) { _head = first.next; node.next = first; }",
  ],
  "a local is borrowed up to its last use": [
    /borrowed first/,
    "var Node* first = _head; first.value++; clear();",
    "var Node* first = _head; clear(); first.value++;",
  ],
  "a local with a visible end is borrowed only to the end of its scope": [
    /borrowed first/,
    "var Noisy* first = _noisy; first.value++;",
    "var Noisy* first = _noisy; first.value++; _noisy = NULL;",
  ],
  "a receiver needs no count unless the call can overwrite it": [
    /borrowed %\d+: Node\* = this._head/,
    "a[0] = _head.weigh();",
    "_head.take(clearing());",
  ],
  "a number that is passed on by reference keeps its object": [
    /borrowed %\d+: Node\* = this._head/,
    "put(same(_head.value), 1);",
    "put(same(same(_head.value)), clearing());",
  ],
  "an array stays alive for the test before a loop, though no path reaches its use": [
    /borrowed cells/,
    "var *int cells[] = grid.cells; for(var int i = 0; i < 9; i++) { continue; cells[i] = 1; }",
    "var *int cells[] = grid.cells; grid.cells = a; for(var int i = 0; i < 9; i++) { continue; cells[i] = 1; }",
  ],
  "four rounds of an outer loop share one pass of the inner": [
    /k = k \+ 3/,
    "for(var k = 0; k < grid.width; k++) { for(var i = 0; i < 9; i++) { a[i] += grid.get(i, k); } }",
    "for(var k = 0; k < grid.width; k++) { for(var i = k; i < 9; i++) { a[i] += grid.get(i, k); } }",
  ],
  "a getter's result is borrowed": [
    /borrowed first: Node\* = this.head\(\)/,
    "var Node* first = head(); first.value++;",
  ],
  "a last use moves its count": [
    /move\(made\)/,
    "var Node* made = new Node; push(made);",
    "var Node* made = new Node; push(made); made.value++;",
  ],
  "a count with a visible end is not moved": [
    /move\(made\)/,
    "var Node* made = new Node; _head = made;",
    "var Noisy* made = new Noisy; _noisy = made;",
  ],
  "a method that nothing overrides is called directly": [/(?<!virtual )node.size\(\)/, "a[0] = node.size();"],
  "a counted loop is tested once": [
    /hasRange/,
    "for(var int i = 0; i < 9; i++) { a[i] = i; }",
    "for(var int i = 0; i < 9; i++) { a[i] = i; a = new int[i]; }",
  ],
  "a loop that calls the library's mathematics is tested once too": [
    /hasRange/,
    "for(var int i = 0; i < grid.width; i++) { a[i] = cast(int, Math::sqrt(i)); }",
    "for(var int i = 0; i < grid.width; i++) { a[i] = cast(int, Math::sqrt(i)); Console::print(i); }",
  ],
  "an index may have a stride": [
    /hasRange\(a.sz, i \* 3, .*, \(\(i \+ 1\) \* 3\)/,
    "for(var int i = 0; i < 9; i++) { a[i * 3] = i; }",
    "for(var int i = 0; i < 9; i++) { a[i * i] = i; }",
  ],
  "accessors show their indexes to the loop": [
    /hasRange\(grid.cells.sz/,
    "for(var int i = 0; i < grid.width; i++) { grid.set(0, i, grid.get(1, i)); }",
    "for(var int i = 0; i < grid.width; i++) { grid.set(0, i, 1); grid.width--; }",
  ],
  "an accessor needs no temporary": [
    /hasRange\(grid.cells.sz, i,/,
    "for(var int i = 0; i < 9; i++) { a[0] = grid.at(i); }",
  ],
  "the last element written is carried in a local": [
    /step \{[^}]*%\d+ = %\d+\[/,
    "for(var int i = 1; i < 9; i++) { a[i] = a[i - 1] + 1; }",
    "for(var int i = 1; i < 9; i++) { a[i] = a[i - 1] + 1; grid.cells[0] = 1; }",
  ],
};

const IN_PROGRAMS = {
  "a class that no pointer leads to has no count": [/class Point \{/, "var Point p;", "var Point* p = new Point;"],
  "an array of blank objects is not constructed": [/newArray<Point, true>/, "var *Point points[] = new Point[3];"],
  "a class without subclasses is final": [/class Node final/, "", "node.next = new Leaf;"],
  "a pointer from this has no count": [/Node\* self = spr::pointTo\(this/, "node.visit();"],
  "a downcast compares numbers": [/downcast<Leaf, 2, 2>/, "cast(Leaf*, node).value++;"],
  "a short method is marked for inlining": [/inline int Node::weigh/, "node.weigh();"],
};

for (const [table, show] of [
  [IN_BODIES, loweredRun],
  [IN_PROGRAMS, cpp],
]) {
  for (const [name, [sign, gets, mustNot]] of Object.entries(table)) {
    test(name, async () => {
      const program = await programWith(gets);
      assert.match(show(program, "release"), sign, show(program, "release"));
      assert.not.match(show(program, "development"), sign);
      if (mustNot) assert.not.match(show(await programWith(mustNot), "release"), sign);
    });
  }
}

test("a lent closure is called directly, in a copy of each method that it passes through", async () => {
  const program = await programWith("var Vector_int v; v.sort((x, y) => x > y); v.sort((x, y) => x % 9 < y % 9);");
  const copiesOfMerge = (profile) => cpp(program, profile).match(/::merge\(.*SPRClosure/g)?.length ?? 0;
  assert.is(copiesOfMerge("release"), 2);
  assert.is(copiesOfMerge("development"), 0);
});

test("calls are nested again only where C++ keeps their order", async () => {
  const lowered = loweredRun(
    await programWith("grid.set(grid.get(0, 0), 1, 2); grid.set(grid.get(0, 1), grid.get(0, 2), 3);"),
    "development",
  );
  assert.match(lowered, "grid.set(grid.get(0, 0), 1, 2)");
  assert.match(lowered, /let (%\d): int = grid.get\(0, 1\)\s+grid.set\(\1, grid.get\(0, 2\), 3\)/);
});

test.run();
