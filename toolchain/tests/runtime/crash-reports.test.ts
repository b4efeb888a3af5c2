import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildProject } from "../../build/build.ts";
import { execute } from "../support/commands.ts";
import { BACK_END, IS_FOR_WINDOWS, runnable, TARGET } from "../support/matrix.ts";
import { has, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const CRASHING = {
  "src/Main.ad": "class Cell { methods: ~Cell(); };\nclass Main { methods: int main(); void down(int n); };",
  "src/Main.ai": `Cell::~Cell()
{
   var Row_int row;
   row.at(7);
}
void Main::down(int n)
{
   if(n == 0) { var Cell* cell = new Cell; cell = NULL; }
   down(n - 1);
}
int Main::main()
{
   down(3);
   return 0;
}`,
  "templates/Row.ad.njk": "{# params: T: type #}\nclass {{ name }} { {{ T }} cells[2]; methods: {{ T }} at(int i); };",
  "templates/Row.ai.njk": "\n{{ T }} {{ name }}::at(int i) { return cells[i]; }",
};
const SHOWS_OVERFLOWED_STACK = !/^arm-|musl/.test(TARGET ?? "");
const HEADLINE = "templates/Row.ai.njk:2: runtime error: index 7 is out of bounds for length 2\n";
const STACK = `  at templates/Row.ai.njk:2 in Row_int::at
  at src/Main.ai:4 in Cell::~Cell
  at src/Main.ai:8 in Main::down
  at src/Main.ai:9 in Main::down (3 times)
  at src/Main.ai:13 in Main::main
`;

async function build(files, options = {}, settings = {}) {
  const root = folderWith({ ...files, "sappeur.config.json": JSON.stringify({ ...settings, backEnd: BACK_END }) });
  const { executable, compilerOutput, diagnostics } = await buildProject(root, { ...options, target: TARGET });
  assert.ok(executable, compilerOutput + diagnostics[0]?.message);
  return { root, executable: runnable(executable) };
}

const compilers = [{ cxx: "g++" }, { cxx: "clang++" }, ...(IS_THOROUGH ? [{ cxx: "g++", flags: ["-gdwarf-4"] }] : [])];
for (const settings of compilers.filter(({ cxx }) => (TARGET ? cxx === "g++" : has(cxx)))) {
  test(`a development build adds the call stack: ${JSON.stringify(settings)}`, async () => {
    const { executable } = await build(CRASHING, {}, settings);
    assert.equal(await execute(executable, []), { stdout: "", stderr: HEADLINE + STACK, status: 70 });
  });
}

test("the call stack names a closure by its method, and a variant's constructor by its alternative", async () => {
  const { executable } = await build({
    "Main.ad": `interface Action { void run(); };
class Fuse { int copies; methods: void assign(&Fuse other); };
variant Box_2 { Empty, Holds_1(Fuse fuse) };
class Main { methods: int main(); void with_0(&Action action); void light_0(); };`,
    "Main.ai": `void Fuse::assign(&Fuse other) { copies = other.copies + 1; assert(copies < 2); }
void Main::with_0(&Action action) { action.run(); }
void Main::light_0() { with_0(() => { var Fuse fuse; var box = Box_2::Holds_1(fuse); }); }
int Main::main() { light_0(); return 0; }`,
  });
  const { stderr } = await execute(executable, []);
  assert.equal(stderr.split("\n").slice(1, 5), [
    "  at Main.ai:1 in Fuse::assign",
    "  at Main.ad:3 in Box_2::Holds_1",
    "  at Main.ai:3 in a closure in Main::light_0",
    "  at Main.ai:2 in Main::with_0",
  ]);
});

test("a report is appended to a file with time and command line, and a trap can abort", async () => {
  const { root, executable } = await build(CRASHING, { release: true });
  const path = join(root, "crashes.txt");
  await execute(executable, ["plain", "two\nlines"], { env: { SAPPEUR_CRASH_REPORT: path } });
  const aborted = await execute(executable, [], {
    cwd: root,
    env: { SAPPEUR_CRASH_REPORT: path, SAPPEUR_TRAP: "abort" },
  });
  assert.is(aborted.status, IS_FOR_WINDOWS ? 3 : "SIGABRT");
  assert.ok(aborted.stderr.startsWith(HEADLINE));
  const report = readFileSync(path, "utf8")
    .replace(/^time: \d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/gm, "TIME")
    .replace(/^command: \S*release\S*/gm, "command: PROGRAM");
  const entry = (args: string) => `TIME\ncommand: PROGRAM${args}\n${HEADLINE}\n`;
  assert.is(report, entry(" plain $'two\\x0alines'") + entry(""));
});

test("a stack overflow on a thread shows where it recursed", async () => {
  const { executable } = await build({
    "Main.ad":
      "class Deep multithreaded { methods: external void threadMain(); };\nclass Main { methods: int main(); };",
    "Main.ai":
      "void Deep::threadMain() { threadMain(); }\nint Main::main() { var ThreadInfo* t; createThread(new Deep, t); t.join(); return 0; }",
  });
  const { status, stderr } = await execute(executable, []);
  assert.is(status, 70);
  if (SHOWS_OVERFLOWED_STACK)
    assert.match(
      stderr,
      /^runtime error: stack overflow\n[\s\S]*at Main.ai:1 in Deep::threadMain \(\d+ times or more\)/,
    );
});

test("a frame that is larger than the stack's guard overflows it as well", async () => {
  const { executable } = await build({
    "Main.ad": "class Main { methods: int main(); int down(int n); };",
    "Main.ai": `int Main::down(int n) { var char room[900000]; room[n] = 'a'; return down(n + 1) + room[0]; }
int Main::main() { Console::print("before"); return down(0); }`,
  });
  const { status, stdout, stderr } = await execute(executable, []);
  assert.equal([status, stdout], [70, "before\n"]);
  if (SHOWS_OVERFLOWED_STACK)
    assert.match(stderr, /^runtime error: stack overflow\n[\s\S]*at Main.ai:2 in Main::main\n$/);
});

test("--leaks names cycles and what they hold, but not what a static field keeps", async () => {
  const files = {
    "Main.ad": `class Node { Node* next; *int cells[]; };
class Keeper multithreaded { static Keeper* one; Node* node; methods: Keeper(); };
class Main { methods: int main(); };`,
    "Main.ai": `Keeper::Keeper() { node = new Node; node.next = node; }
int Main::main()
{
   Keeper::one = new Keeper;
   for(var int i = 0; i < 3; i++)
   {
      var Node* a = new Node;
      a.next = new Node;
      a.cells = new int[4];
      if(i > 0) { a.next.next = a; }
   }
   return 5;
}`,
  };
  const { executable } = await build(files, { leaks: true });
  const stderr = `Main.ai:7: leak: 2 Node made here, in a cycle
Main.ai:8: leak: 2 Node made here, in a cycle
Main.ai:9: leak: 2 int[] made here, held by a cycle
Main.ad:1: note: Node::next closes a cycle by itself. Declare it as 'weak Node* next;' if something else holds each object, or else set it to NULL when the work is done.
`;
  assert.equal(await execute(executable, []), { stdout: "", stderr, status: 5 });
});

test.run();
