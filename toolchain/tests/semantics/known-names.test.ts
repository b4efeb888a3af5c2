import { test } from "uvu";
import * as assert from "uvu/assert";
import { Problems } from "../../diagnostics/diagnostic.ts";
import { analyse } from "../../project/analyse.ts";
import { checkBody } from "../../semantics/bodies/check-body.ts";
import { inlineWords } from "../../semantics/model/cpp-words.ts";
import {
  ADAPTERS,
  germanTwinComment,
  LIBRARY,
  METHODS,
  RUNTIME,
  TEMPLATES,
  TEST_NOTES,
} from "../../semantics/model/known-names.ts";
import { describePassing, isLibrary, methodsNamed } from "../../semantics/model/symbols.ts";
import { describeType } from "../../semantics/model/types.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { walkBody } from "../../semantics/model/walk.ts";
import { docComment } from "../../syntax/doc-comments.ts";
import { folderWith } from "../support/project-fixture.ts";

// An extension's method joins its class only when it is called.
const { world } = await analyse(
  folderWith({
    "Main.ad": "class Main { methods: int main() throws; };",
    "Main.ai": 'int Main::main() { return "1".toInt() + cast(int, "1".toDouble()); }',
  }),
);

/** By the keys of the table: one signature of each method, with the name left out, or a field's type. */
const SHAPES = {
  string: {
    append: "void (char)",
    length: "int ()",
    getAt: "char (int)",
    toInt: "int ()",
    toDouble: "double ()",
    assignText: "void (char[])",
    appendText: "void (char[])",
    appendNumber: "void (double, char, int)",
    appendName: "void (int, char[])",
    appendPadded: "void (char[], char, char, int)",
  },
  json: {
    setBool: "void (bool)",
    setNumber: "void (double)",
    setText: "void (char[])",
    setArray: "void ()",
    setObject: "void ()",
    keyAt: "String_16 (int)",
    valueAt: "&Json (int)",
    newElement: "&Json ()",
  },
  console: { writers: "static void (String_16)", writeText: "static void (char[], int)" },
  error: { noteThrow: "void ()", report: "int ()" },
  trap: { takeLast: "void ()" },
  hashing: { combine: "static int (int, int)" },
  threadInfo: { idField: "longlong" },
  threadStorage: {},
  trustedSql: {},
  printer: { format: "&PrintfClass (char[])", addArgument: "&PrintfClass (int)", print: "void ()" },
  traps: { checkPosition: "static void (longlong, int)", checkLengths: "static void (int, int)" },
  expect: { equal: "static void (&String_16, &String_16)", report: "static void (&String_16)" },
  testNotes: { threw: "static void (Error*)" },
  commandLine: { getArgument: "void (int, &int)" },
  math: { functions: /^static double \(double(, double)?\)$/ },
  vector: {
    add: "void (int)",
    removeLast: /^\w+ \(/,
    get: "int (int)",
    set: "void (int, int)",
    size: "int ()",
    isEmpty: "bool ()",
    storage: "void (&*int[])",
  },
  sortOrder: {},
  hashTable: { insert: /\(int, int\)$/, search: /\(int, &int\)$/ },
};
const TEMPLATE_ARGUMENTS = { vector: "_int", sortOrder: "_int", hashTable: "_int_int" };

function libraryClass(name: string) {
  const symbol = world.findType({ text: name, span: world.input.projectSpan }, new Problems());
  assert.ok(symbol?.kind === "class" && isLibrary(symbol), `The library has no class ${name}.`);
  return symbol;
}

function shapesOf(owner, name: string): string[] {
  return [owner.members.get(name) ?? []].flat().map((member) => {
    if (member.kind === "field") return describeType(member.type);
    const parameters = member.parameters.map(describePassing).join(", ");
    return `${member.isStatic ? "static " : ""}${describePassing(member.result)} (${parameters})`;
  });
}

const bodiesOf = (methods) => methods.map((method) => checkBody(method, world).body);
const inlineCppOf = (owner) =>
  bodiesOf(owner.methods).flatMap((body) => usesOf(body).blocks.flatMap((block) => [...inlineWords(block)]));

for (const [key, { name, ...members }] of Object.entries({ ...LIBRARY, ...TEMPLATES })) {
  test(`the library declares ${name} as the compiler expects`, () => {
    const owner = libraryClass(name + (TEMPLATE_ARGUMENTS[key] ?? ""));
    assert.equal(Object.keys(members), Object.keys(SHAPES[key]));
    for (const [role, wanted] of Object.entries(SHAPES[key])) {
      for (const member of [members[role]].flat()) {
        const shapes = shapesOf(owner, member);
        const fits = (shape: string) => (wanted instanceof RegExp ? wanted.test(shape) : shape === wanted);
        assert.ok(shapes.some(fits), `${name}::${member} is ${shapes.join(" or ") || "missing"}, not ${wanted}.`);
      }
    }
  });
}

test("the classes that the compiler makes objects of need no arguments", () => {
  for (const { name } of [LIBRARY.string, LIBRARY.threadInfo, LIBRARY.threadStorage, LIBRARY.commandLine]) {
    const { methods } = libraryClass(name);
    assert.ok(
      methods.some(
        ({ role, parameters, isPrivate }) => role === "constructor" && parameters.length === 0 && !isPrivate,
      ),
      name,
    );
  }
});

test("each adapter is a template of one type", () => {
  for (const adapter of Object.values(ADAPTERS)) assert.ok(libraryClass(`${adapter}_int`).span.file.expansion, adapter);
});

test("the library's classes have the methods with a role under the same names", () => {
  const string = libraryClass(LIBRARY.string.name);
  for (const name of [METHODS.assign, METHODS.swap])
    assert.ok(shapesOf(string, name).includes(`void (&${string.name})`), name);
  assert.equal(shapesOf(libraryClass(LIBRARY.threadInfo.name), METHODS.threadMain), ["void ()"]);
});

test("only the printer's methods that add an argument have that prefix", () => {
  const { name, addArgument } = LIBRARY.printer;
  for (const method of libraryClass(name).methods.filter((one) => one.name.startsWith(addArgument)))
    assert.ok(method.result.reference && method.parameters.length > 0, method.name);
});

test("the library's inline C++ traps and waits through the functions that the optimiser knows", () => {
  assert.ok(inlineCppOf(libraryClass(LIBRARY.traps.name)).includes(RUNTIME.trapIndex));
  assert.ok(inlineCppOf(libraryClass(LIBRARY.threadInfo.name)).includes(RUNTIME.wait));
});

test("the library announces traps and errors with the prefixes that the test runner looks for", () => {
  const literals: string[] = [];
  const trap = methodsNamed(libraryClass(LIBRARY.expect.name), "trap");
  for (const body of bodiesOf([...trap, ...libraryClass(LIBRARY.testNotes.name).methods]))
    walkBody(body, { expression: (expr) => "bytes" in expr && literals.push(expr.bytes) });
  for (const prefix of Object.values(TEST_NOTES)) assert.ok(literals.includes(prefix), prefix);
});

test("a German twin has the comment that the portability check looks for", () => {
  const comments = libraryClass(LIBRARY.math.name).methods.map(({ span }) => docComment(span));
  assert.ok(comments.includes(germanTwinComment("sqrt")));
});

test.run();
