import type { Random } from "./random.ts";

interface Method {
  file: number;
  statements: string[];
  isOnOneLine: boolean;
}

const STATEMENTS = [
  "n += 3;",
  "n = n * 7 % 1000;",
  "// a remark",
  "n += field;",
  "n += pick(n);",
  "n += result() * 2;",
  "n += Offset_2::get();",
  "{ var Vector_int v; v.add(n); n += v.get(0); }",
  "{ var String_8 s; s.append(n); n += s.length(); }",
  "{ var Shape* s = new Circle; n += s.area(); }",
  "{ var Shape s; n += s.area() + s.plain(); }",
  "{ var Shape s; n += s.self().area(); }",
  "{ var int unset; n += unset; }",
  '{ var String s = $"{n}!"; for(var c : s) { n += c; } }',
  "n += count(items);",
  "{ var Vector_int v = {3, 1, 2}; v.sort((a, b) => a > b); n += v[0]; }",
  "{ var Point p; p.x = n; var Point q = p; q.x++; n += (p == q ? 1 : 2); }",
  "try { n += risky(n); } catch(Error* e) { n += 5; }",
  "try { n += items[99]; } catch(Trap* t) { n += 6; }",
  "{ var Token t = Token::Number(n); switch(t) { case Number(value): { n += value % 7; } break; default: { } break; } }",
  "{ var Link* a = new Link; a.back = a; n += a.back == NULL ? 1 : 2; }",
  "{ link = new Link; link.weight = n; var Link* held = link; touch(); n += held.weight % 5; }",
  "inline_cpp[[ n += LIMIT; ]]",
];
const MISTAKES = ["n += missing;", "n += (;"];

/** A program whose methods call one another down to a trap, so that its output shows every line number. */
export class EditedProject {
  private readonly methods: Method[] = [0, 0, 1, 1, 0].map((file) => ({ file, statements: [], isOnOneLine: false }));
  private readonly has = {
    extraField: false,
    overload: false,
    wideResult: false,
    virtual: true,
    offset: false,
    limit: false,
    weak: false,
    appending: false,
    unlinking: false,
  };
  private mistake: string | undefined;

  constructor(private readonly random: Random) {}

  /** Returns what it did. */
  edit(): string {
    const { random, has } = this;
    const method = random.pick(this.methods);
    const kind = this.mistake ? -1 : random.below(16);
    this.mistake = kind === 0 ? random.pick(MISTAKES) : undefined;
    if (kind >= 1 && kind <= 4) {
      const name = random.pick(Object.keys(has));
      has[name] = !has[name];
      return name;
    }
    if (kind === 5) method.file = random.below(4);
    else if (kind === 6) method.isOnOneLine = !method.isOnOneLine;
    else if (kind === 7 || kind === 8) method.statements.shift();
    else method.statements.splice(random.below(method.statements.length), 0, random.pick(STATEMENTS));
    return `kind ${kind}`;
  }

  files(): Record<string, string> {
    const { has, methods } = this;
    const result = has.wideResult ? "longlong" : "char";
    const files = {
      "Values.ad": `const int LIMIT = ${has.limit ? 2 : 3}; class Point value { ${has.extraField ? "String name; " : ""}int x; };
variant Token { Number(int value), End };
class Link { ${has.weak ? "weak " : ""}Link* back; int weight; methods: };`,
      "Count.ai": `int Main::count(Vector_int given) { touch(); return given.size(); }
int Main::risky(int n) { if(n % LIMIT == 0) { throw new Error("even"); } return 1; }`,
      "Touch.ai": `void Main::touch() { ${has.appending ? "items.add(1); " : ""}${has.unlinking ? "link = NULL; " : ""}}`,
      "Main.ad": `class Shape { methods: ${has.virtual ? "virtual " : ""}int area(); int plain(); Shape* self(); };
class Circle extends Shape { methods: int area(); };
class Main { ${has.extraField ? "double extra[3]; " : ""}int field; Vector_int items; Link* link;
methods: int main(); int count(Vector_int given); int risky(int n) throws; void touch(); ${result} result(); int pick(longlong n); ${has.overload ? "int pick(int n);" : ""}
${methods.map((_, at) => `int m${at}(int n);`).join(" ")} };`,
      "Main.ai": `int Shape::area() { return 1; } int Shape::plain() { return 2; } Shape* Shape::self() { return this; } int Circle::area() { return 30; }
${result} Main::result() { return cast(${result}, 300); }
int Main::pick(longlong n) { return 1; } ${has.overload ? "int Main::pick(int n) { return 20; }" : ""}
int Main::main() { field = 4; var int n = 1; ${this.mistake ?? ""} return m0(n); }`,
      "templates/Offset.ad.njk": "{# params: N: int #}\nclass {{ name }} { methods: static int get(); };",
      "templates/Offset.ai.njk": `int {{ name }}::get() { return {{ N * ${has.offset ? 5 : 9} }}; }`,
    };
    for (const [at, { file, statements, isOnOneLine }] of methods.entries()) {
      const ending = at + 1 < methods.length ? `return m${at + 1}(n);` : "return n / (field - 4);";
      const lines = [
        `int Main::m${at}(int n) {`,
        ...statements,
        'var PrintfClass out; out.fstr("$").sa(n).pr();',
        ending,
        "}",
      ];
      const text = isOnOneLine
        ? `${lines.filter((line) => !line.startsWith("//")).join(" ")} `
        : `${lines.join("\n")}\n`;
      files[`File${file}.ai`] = (files[`File${file}.ai`] ?? "") + text;
    }
    return files;
  }
}
