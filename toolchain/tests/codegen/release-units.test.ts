import { test } from "uvu";
import * as assert from "uvu/assert";
import { generateCpp } from "../../codegen/generate-cpp.ts";
import { analyse } from "../../project/analyse.ts";
import { largeProgram } from "../support/large-program.ts";
import { folderWith } from "../support/project-fixture.ts";

type Files = Record<string, string>;

/** The texts of a release's units, by their names. */
async function unitsOf(files: Files, splitsRelease?: boolean): Promise<Files> {
  const { program } = await analyse(folderWith(files));
  const { units } = generateCpp(program, { profile: "release", hasCppFiles: false, splitsRelease });
  return Object.fromEntries(units.map(({ name, text }) => [name, text]));
}

const changed = (before: Files, after: Files): string[] =>
  Object.keys(after).filter((name) => after[name] !== before[name]);

test("only a large release has several units, and an edit changes one of them", async () => {
  assert.is(Object.keys(await unitsOf(largeProgram(3))).length, 1);
  const [before, after] = [await unitsOf(largeProgram(10)), await unitsOf(largeProgram(10, "total++;\n"))];
  assert.equal(changed(before, after), ["Part1.cpp"]);
});

test("small files share units, as do instances", async () => {
  const numbers = Array.from({ length: 520 }, (_, at) => at);
  const declared = numbers.map((at) => `class C${at} { methods: static int get(); };\n`);
  const lists = numbers.slice(0, 8).map((at) => `var Vector_C${at}Ptr list${at}; list${at}.add(NULL);`);
  const calls = numbers.map((at) => `sum += C${at}::get();`);
  const units = await unitsOf({
    ...Object.fromEntries(numbers.map((at) => [`C${at}.ai`, `int C${at}::get() { return ${at}; }`])),
    "Main.ad": `${declared.join("")}class Main { methods: int main(); };`,
    "Main.ai": `int Main::main() { var sum = 0; ${[...lists, ...calls].join("\n")} return sum; }`,
  });
  const count = (prefix: string): number => Object.keys(units).filter((name) => name.startsWith(prefix)).length;
  assert.equal([count("C"), count("group-"), count("instances-")], [0, 16, 2]);
});

const boxWith = (statements: number, above = ""): Files => ({
  "Main.ad": "class Box { int n; methods: int get(); }; class Main { methods: int main(); };",
  "Box.ai": `${above}int Box::get() { ${"n++;\n".repeat(statements)} return n; }`,
  "Main.ai": "int Main::main() { var Box box; return box.get(); }",
});

test("a caller gets a copy of a small method, which lines above that leave as it is", async () => {
  const before = await unitsOf(boxWith(1), true);
  assert.match(before["Main.cpp"] ?? "", "SPR_COPY int Box::get()");
  assert.equal(changed(before, await unitsOf(boxWith(1, "\n\n\n"), true)), ["Box.cpp"]);
  assert.not.match((await unitsOf(boxWith(30), true))["Main.cpp"] ?? "", "Box::get()");
});

test("a method is specialised for a closure in the unit that lends it", async () => {
  const units = await unitsOf(
    {
      "Main.ad": `interface Rule { methods: int apply(int n); };
        class Runner { methods: static int run(&Rule rule); };
        class Main { methods: int main(); };`,
      "Runner.ai": `int Runner::run(&Rule rule) { var n = 0; ${"n = rule.apply(n);\n".repeat(30)} return n; }`,
      "Main.ai": "int Main::main() { return Runner::run((n) => n + 1); }",
    },
    true,
  );
  assert.match(units["Main.cpp"] ?? "", /inline int Runner::run\(SPRClosure/);
  assert.not.match(units["Runner.cpp"] ?? "", "SPRClosure");
});

test.run();
