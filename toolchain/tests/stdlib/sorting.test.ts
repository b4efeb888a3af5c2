// Slow: it builds a program with many kinds of element.

import { test } from "uvu";
import { IS_THOROUGH } from "../support/peers.ts";
import { Random } from "../support/random.ts";
import { runCase } from "../support/run-case.ts";

/** An element for each kind of key that the sort has. Each is made from a number `n`, and gives it back. */
const ELEMENTS = [
  { name: "int", make: "n", read: "@" },
  { name: "Small", make: "Small(n)", read: "@.n" },
  { name: "Note", make: 'Note(n, $"{n:30}")', read: "@.n" },
  { name: "NotePtr", make: 'new Note(n, "")', read: "@.n" },
];
/** A number's high digits are what it is sorted by, and its low ones show whether equal elements have kept their order. */
const TIE = 100_000;
const SIZES = [...Array(30).keys(), 101, 5003, ...(IS_THOROUGH ? [70_001] : [])];

const keyOf = (n: number) => Math.floor(n / TIE);
const line = (numbers: number[]) => `[${numbers.join(", ")}]\n`;

function inputs(random: Random): number[][] {
  const shapes: ((at: number, size: number) => number)[] = [
    () => random.below(3),
    () => random.below(20_000),
    (at) => at >> 2,
    (at, size) => (size - at) >> 2,
  ];
  return SIZES.flatMap((size) =>
    shapes.map((key) => Array.from({ length: size }, (_, at) => key(at, size) * TIE + random.below(TIE))),
  );
}

function driver({ name, make, read }: (typeof ELEMENTS)[number]): string {
  const of = (element: string) => read.replace("@", element);
  const show = `{ var Vector_int shown; for(var &e : v) { shown.add(${of("e")}); } Console::print(shown); }`;
  return `{
    var Vector_${name} v;
    for(var n : numbers) { v.add(${make}); }
    v.sort((a, b) => ${of("a")} / ${TIE} > ${of("b")} / ${TIE}); ${show}
    v.sort(); ${show}
    Console::print(v.removeIf((e) => ${of("e")} % 3 == 0));
    v.reverse(); ${show}
  }`;
}

function model(numbers: number[], name: string): string {
  const falling = numbers.toSorted((a, b) => keyOf(b) - keyOf(a));
  const natural = falling.toSorted((a, b) => (name === "int" ? a - b : keyOf(a) - keyOf(b)));
  const kept = natural.filter((n) => n % 3 !== 0);
  return `${line(falling)}${line(natural)}${numbers.length - kept.length}\n${line(kept.toReversed())}`;
}

test("a vector's sorts, removeIf and reverse agree with JavaScript's, whose sort is stable", () => {
  const lists = inputs(new Random(1));
  const files = {
    "Main.ad": `class Small value { int n; methods: int compareTo(&Small other); };
class Note value { int n; String text; methods: int compareTo(&Note other); };
class Main { methods: int main() throws; int readNumber() throws; };`,
    "Main.ai": `int Small::compareTo(&Small other) { return n / ${TIE} - other.n / ${TIE}; }
int Note::compareTo(&Note other) { return n / ${TIE} - other.n / ${TIE}; }
int Main::readNumber() { var Input input; var String word; input.getString(word); return word.toInt(); }
int Main::main() {
  for(var list = 0; list < ${lists.length}; list++) {
    var Vector_int numbers;
    for(var rest = readNumber(); rest > 0; rest--) { numbers.add(readNumber()); }
    ${ELEMENTS.map(driver).join("\n")}
  }
  return 0;
}`,
  };
  const stdin = lists.map((numbers) => `${numbers.length} ${numbers.join(" ")}\n`).join("");
  const stdout = lists.flatMap((numbers) => ELEMENTS.map(({ name }) => model(numbers, name))).join("");
  return runCase({ files, stdin, stdout }, IS_THOROUGH ? { sanitize: "address" } : {});
});

test.run();
