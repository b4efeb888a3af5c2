// Slow: it builds programs that compare each container with a model.

import { test } from "uvu";
import { MODELS, NUMBERS, type Operation, POINTER_MODELS, VALUE_MODELS } from "../support/container-models.ts";
import { IS_THOROUGH } from "../support/peers.ts";
import { Random } from "../support/random.ts";
import { runCase } from "../support/run-case.ts";
import { sideBySide } from "../support/side-by-side.ts";

const STEPS = 20_000;
const PHASE = 2_500;

/** How each kind of element is made from a number, and read back. Pointers are shared, since sets compare identities. */
const ELEMENTS = {
  longlong: { type: "longlong", make: "e = n;", read: "e" },
  ulonglong: { type: "ulonglong", make: "e = cast(ulonglong, n) << 53;", read: "cast(int, (e >> 53))" },
  Note: { type: "Note", make: 'e = Note(n, $"{n:30}");', read: "e.n" },
  Item: { type: "Item", make: "e.n = n;", read: "e.n" },
  String_16: {
    type: "String_16",
    make: 'e.clear(); e.append(10000 + n); if(n % 3 == 0) { e.append(" is a long text"); }',
    read: "e.asNumber() - 10000",
  },
  ItemPtr: { type: "Item*", make: "if(!pool[n]) { pool[n] = new Item; pool[n].n = n; } e = pool[n];", read: "e.n" },
};

/** A scalar, an object and a pointer. The object holds a string. */
const QUICK_ELEMENTS = ["longlong", "Note", "ItemPtr"];

function script(operations: Operation[], random: Random) {
  const state = { m: [], at: 0, values: new Map() };
  const [input, output] = [[STEPS], []] as unknown[][];
  while (input.length <= STEPS) {
    const chosen = random.below(operations.length);
    const [, model, needs] = operations[chosen];
    const isGrowing = Math.floor(input.length / PHASE) % 2 === 0;
    const isShrinking = needs === "shrinks";
    if (((needs === "element" || isShrinking) && state.m.length === 0) || (needs === "rare" && !random.chance(0.004)))
      continue;
    if (isShrinking === isGrowing && random.chance(0.7)) continue;
    const [n, i] = [random.below(NUMBERS), random.below(Math.min(state.m.length, NUMBERS))];
    input.push(`${chosen} ${n} ${i}`);
    output.push(model(state, n, i));
  }
  return {
    stdin: `${input.join("\n")}\n`,
    stdout: output.flatMap((line) => (line === undefined ? [] : `${line}\n`)).join(""),
  };
}

function program(name: string, models: typeof MODELS, { type, make, read }) {
  const drivers = Object.entries(models).map(
    ([container, operations]) => `{
    var ${container.replace(/ |$/, " c")};
    for(var int steps = readNumber(); steps > 0; steps--) {
      var int operation = readNumber(); var ${type} e; var ${type} r; var int n = readNumber(); make(n, e); var int i = readNumber();
      switch(operation) { ${operations.map(([code], at) => `case ${at}: { ${code} }; break;`).join("\n")} }
    } }`,
  );
  return {
    "Main.ad": `class Item { int n; methods: void assign(&Item other); int equals(&Item other); int hashCode(); int compareTo(&Item other); };
class Note value { int n; String text; methods: int compareTo(&Note other); };
class Main { Item* pool[${NUMBERS}]; methods: int main(); int readNumber(); void make(int n, &${type} e); void show(int n); void show(&${type} e); };`,
    "Main.ai": `void Item::assign(&Item other) { n = other.n; }
int Item::equals(&Item other) { return n == other.n; }
int Item::hashCode() { return n % 500; }
int Item::compareTo(&Item other) { return n - other.n; }
int Note::compareTo(&Note other) { return n - other.n; }
int Main::readNumber() { var Input input; var String_16 word; input.getString(word); return word.asNumber(); }
void Main::make(int n, &${type} e) { ${make} }
void Main::show(int n) { var PrintfClass out; out.fstr("$").sa(n).pr(); }
void Main::show(&${type} e) { var int n = ${read}; show(n); }
int Main::main() { ${drivers.join("\n").replaceAll("@", name)} return 0; }`,
  };
}

const add = sideBySide(test);
for (const [seed, [name, element]] of Object.entries(ELEMENTS).entries()) {
  if (!IS_THOROUGH && !QUICK_ELEMENTS.includes(name)) continue;
  add(`each container of ${name} agrees with its model`, () => {
    const models = { ...MODELS, ...(name.endsWith("Ptr") ? POINTER_MODELS : VALUE_MODELS) };
    const scripts = Object.values(models).map((operations) => script(operations, new Random(seed)));
    const [stdin, stdout] = (["stdin", "stdout"] as const).map((part) => scripts.map((one) => one[part]).join(""));
    const isSanitized = IS_THOROUGH || name === "Note";
    return runCase(
      { files: program(name, models, element), stdin, stdout },
      isSanitized ? { sanitize: "address" } : {},
    );
  });
}

test.run();
