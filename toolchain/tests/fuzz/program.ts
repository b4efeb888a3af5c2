/** A seeded, well-typed program that favours aliasing. Calls and destructors use up fuel, so it always ends. */
import { Random } from "../support/random.ts";
import { Expressions, type Temper } from "./expressions.ts";
import { GRID_DECLARATIONS, gridLines } from "./grids.ts";
import { type Class, declare, fieldsOf, type Method, Model, type Slot } from "./model.ts";
import { statement } from "./statements.ts";

export interface Program {
  readonly seed: number;
  readonly declarations: string;
  /** Those that start with a space are statements, which may be dropped. */
  readonly lines: readonly string[];
}

const FUEL = 60;
const LONG_CHAIN = 150_000;

export function generateProgram(seed: number, hasThreads = false): Program {
  const random = new Random(seed);
  const model = new Model(random);
  const temper: Temper = { escapes: random.pick([0, 0.1, 0.5]), carelessness: random.pick([0, 0, 0, 0.02]) };
  const isHaunted = random.chance(temper.escapes);
  const body = (owner: Class, parameters: Slot[], least: number, most: number) => {
    const expressions = new Expressions(random, model, temper, owner, parameters);
    return random.several(least, most, () => ` ${statement(expressions, 1)}`);
  };

  const lines = model.concrete.flatMap((own) => {
    const { name } = own;
    const first = fieldsOf(own)[0].name;
    const derivedFirst = own.base && own.fields.find(({ type }) => type.kind === "number");
    // A base may have handed out `this` by the time that an initialiser calls through the world.
    const list = own.base ? ` : ${own.base.name}(w, n)${derivedFirst ? `, ${derivedFirst.name}(w.probe())` : ""}` : "";
    return [
      `${name}::${name}() { }`,
      `${name}::${name}(World@* w, int n)${list} { world = w; ${first} = n; if(w.spend()) {`,
      ...body(own, [], 0, 1),
      "} }",
      `${name}::~${name}() { var World@* w = world; if(!w) { return; } w.note(${first}); if(w.spend()) {`,
      ...(isHaunted ? haunt(own, new Expressions(random, model, temper, own, [])) : []),
      ...body(own, [], 0, 1),
      "} }",
      ...own.methods.flatMap((method) => [
        `${signature(method, `${name}::`)} { world = w; if(w.spend()) {`,
        ...body(own, method.parameters, 1, 2),
        `} ${lastUses(method)} ${first}++; return ${resultOf(method, own, random)}; }`,
      ]),
    ];
  });

  const { world, middle } = model;
  const maker = new Expressions(random, model, temper, world, []);
  const probe = model.node.methods.find(({ parameters, isVirtual }) => isVirtual && parameters.length === 0);
  const roots = world.fields.map(({ name }) => name);
  const fill = world.fields.map(({ name, type }) => ` ${name} = ${maker.made(type, -1).replace(/, .*\)$/, ", 1)")};`);
  lines.push(
    "bool World@::spend() { fuel--; return fuel > 0; }",
    'void World@::note(int n) { sum = sum * 31 + n; if(!isQuiet) { var PrintfClass out; out.fstr("$").sa(n).pr(); } }',
    `int World@::probe() { ${probe ? `if(${roots[0]}) { ${roots[0]}.${probe.name}(this); }` : ""} return cast(${middle.name}*, ${roots[0]}) != NULL; }`,
    `void World@::play(World@* w) { for(var int round = 0; round < 4; round++) { fuel = ${FUEL};`,
    ...fill,
    ...body(world, [], 4, 6),
    ...(random.chance(0.1) ? [longChain(random, roots[0])] : []),
    ...roots.map((name) => ` ${name} = NULL;`),
    "} Grid@::play(w); }",
    ...gridLines(random),
    ...entry(hasThreads),
  );
  return { seed, declarations: declarations(model), lines };
}

function signature({ name, parameters, result }: Method, qualifier = "") {
  return `${declare({ ...result, name: qualifier + name })}(${["World@* w", ...parameters.map(declare)].join(", ")})`;
}

/** Touches each parameter once its owner has had the chance to go. */
function lastUses({ parameters }: Method) {
  const use = ({ name, type }: Slot) => {
    if (type.kind === "number") return `${name}++;`;
    if (type.kind === "object") return `${name}.${fieldsOf(type.of)[0].name}++;`;
    if (type.kind === "fixed") return `w.sum += ${name}[1] != ${name}[0];`;
    const detail = type.kind === "heap" ? "sz" : "of" in type ? fieldsOf(type.of)[0]?.name : undefined;
    return detail ? `if(${name}) { w.sum += ${name}.${detail}; }` : "";
  };
  return parameters.map(use).join(" ");
}

function resultOf({ result: { type } }: Method, own: Class, random: Random) {
  const fields = fieldsOf(own);
  if (type.kind === "object") return "thisref";
  if (type.kind === "number") return fields[0].name;
  const links = fields.filter((field) => declare({ ...field, name: "" }) === declare({ type, name: "" }));
  return random.pick(links)?.name ?? "NULL";
}

/** A subclass's destructor leaves a pointer to its object, through which the base's then looks at what is gone. */
function haunt(own: Class, expressions: Expressions) {
  const { random, model } = expressions;
  const ghost = `w.${model.world.fields[1].name}`;
  const link = model.middle.fields.at(-1)?.name;
  if (own === model.middle) return [` ${link} = new Node@; ${ghost} = this;`];
  if (own !== model.node) return [];
  const call = random.chance(0.5) ? expressions.callOn(ghost, model.shape.methods[0], 0) : undefined;
  const look = `if(${ghost} && ${ghost}.${link}) { w.note(${ghost}.${link}.${own.fields[0].name}); }`;
  return [
    ` ${look}`,
    ...(call ? [` if(${[ghost, ...expressions.guards].join(" && ")}) { ${call}; }`] : []),
    ` ${ghost} = NULL;`,
  ];
}

/** Its far end holds a node, whose destructor then runs from the queue. */
function longChain(random: Random, root: string) {
  const length = random.pick([99, 100, 101, 250, LONG_CHAIN]);
  const grow = `for(var int i = 0; i < ${length}; i++) { var Link@* link = new Link@; link.next = head; head = link; }`;
  return ` { var Link@* head = new Link@; head.load = ${root}; ${root} = NULL; ${grow} head = NULL; note(0); }`;
}

/** Threads play the same game, each in a world of its own, so they agree even on a trap. */
function entry(hasThreads: boolean) {
  const onThreads = `var ThreadInfo* threads[3];
for(var int i = 0; i < 3; i++) { createThread(new Player@, threads[i]); } for(var int i = 0; i < 3; i++) { threads[i].join(); }`;
  return [
    "void Tally@::add(int n) { total += n; }",
    "int Tally@::get() { return total; }",
    "void Player@::threadMain() { var World@* w = new World@; w.isQuiet = true; w.play(w);",
    "for(var int i = 0; i < 20; i++) { Tally@::latest = new Tally@; Tally@::latest.add(i); Tally@::all.add(w.sum); } }",
    "void Game@::start() { Tally@::all = new Tally@;",
    hasThreads ? onThreads : "var World@* w = new World@; w.play(w); Tally@::all.add(w.sum);",
    'var PrintfClass out; out.fstr("sum $").sa(Tally@::all.get()).pr(); }',
  ];
}

function declarations({ shape, concrete, world }: Model) {
  const fields = (own: Class) => own.fields.map((field) => `${declare(field)};`).join(" ");
  const methods = (own: Class) =>
    own.methods.map((one) => `${one.isVirtual && !own.isInterface ? "virtual " : ""}${signature(one)};`).join(" ");
  const classes = concrete.map((own) => {
    const { name, base, implemented } = own;
    const heading = `class ${name}${base ? ` extends ${base.name}` : ""}${implemented ? ` implements ${implemented.name}` : ""}`;
    return `${heading} { ${base ? "" : "World@* world; "}${fields(own)} methods: ${name}(); ${name}(World@* w, int n); ~${name}(); ${methods(own)} };`;
  });
  return [
    `interface ${shape.name} { ${methods(shape)} };`,
    ...classes,
    `class World@ { int fuel; int sum; bool isQuiet; ${fields(world)} methods: bool spend(); void note(int n); int probe(); void play(World@* w); };`,
    GRID_DECLARATIONS,
    "class Link@ { Link@* next; Node@* load; };",
    "class Tally@ multithreaded { static Tally@* all; static Tally@* latest; int total; methods: external void add(int n); external int get(); };",
    "class Player@ multithreaded { methods: external void threadMain(); };",
    "class Game@ { methods: static void start(); };\n",
  ].join("\n");
}

/** One project whose argument is the position of the program to run. */
export function projectOf(programs: readonly Program[]): Record<string, string> {
  const numbered = (text: string, at: number) => text.replaceAll("@", `No${at}`);
  const arms = programs.map((_, at) => `case ${at}: { GameNo${at}::start(); }; break;`);
  return {
    "Main.ad": `${programs.map((one, at) => numbered(one.declarations, at)).join("")}class Main { methods: int main(); };\n`,
    "Main.ai": `${programs.map((one, at) => numbered(`${one.lines.join("\n")}\n`, at)).join("")}int Main::main()
{ var CommandlineArgs args; var int chosen = 0; args.getArgument(1, chosen); switch(chosen) { ${arms.join(" ")} } return 0; }\n`,
  };
}
