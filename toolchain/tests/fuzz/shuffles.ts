/**
 * Programs that only move pointers about, in the ways that the passes over counts look for. Each runs twice: once with a list
 * of all nodes, whose counts it prints at the end, and once without, so that a node which ends too early is freed.
 */
import { Random } from "../support/random.ts";

const METHODS = 40;

const DECLARATIONS = `class Node
{
   int id; Node* left; Node* right; Node* spare;
methods:
   Node* getLeft(); void setLeft(Node* node); Node* self(); Node* deepest(); int count();
   virtual Node* side(); virtual int weigh(Node* other); virtual Node* trade(Node* other);
};
class Twin extends Node { methods: Node* side(); int weigh(Node* other); Node* trade(Node* other); };
class Sweeper { Node* target; Node* ground; methods: ~Sweeper(); };
class Main
{
   Node* _ground; Node* _first; Node* _second; *Node* _row[]; Vector_NodePtr _list; Vector_NodePtr _all;
   bool _keepsAll; int _made; int _at; int _sum;
methods:
   int main(); int run(); Node* make(); void see(Node* node); void put(&Node* place, Node* node); void sweep(Node* node);
   ${Array.from({ length: METHODS }, (_, at) => `Node* step${at}(Node* given, int i, int j);`).join(" ")}
};`;

const FIXED_BODIES = `Node* Node::getLeft() { return left; }
void Node::setLeft(Node* node) { left = node; }
Node* Node::self() { return this; }
Node* Node::deepest() { var at = left; for(var n = 0; n < id % 3; n++) { at = at.right; } return at; }
int Node::count() { var int count = 0; inline_cpp[[ count = _rc; ]] return count; }
Node* Node::side() { return id % 2 == 0 ? left : right; }
Node* Twin::side() { return right.left; }
int Node::weigh(Node* other) { left = right; return other.id; }
int Twin::weigh(Node* other) { other.right = other.left; return other.id + id; }
Node* Node::trade(Node* other) { var old = left; left = other; return old; }
Node* Twin::trade(Node* other) { other.right = this; return right; }
Sweeper::~Sweeper() { target.left = ground; target.right = ground; }
void Main::sweep(Node* node) { var Sweeper sweeper; sweeper.target = node; sweeper.ground = _ground; }
void Main::see(Node* node) { _sum = (_sum * 31 + node.id) % 1000003; }
void Main::put(&Node* place, Node* node) { place = node; }
Node* Main::make()
{
   _made++;
   var Node* node = new Node;
   if(_made % 3 == 0) { node = new Twin; }
   node.id = _made; node.left = _ground; node.right = _ground;
   if(_keepsAll) { _all.add(node); }
   return node;
}
int Main::main()
{
   for(var round = 0; round < 2; round++)
   {
      _keepsAll = round == 1;
      Console::print(run());
   }
   for(var node : _all) { _sum = (_sum * 31 + node.count()) % 1000003; }
   Console::print(_sum);
   return 0;
}`;

const RUN = `int Main::run()
{
   _ground = new Node; _ground.left = _ground; _ground.right = _ground;
   _first = make(); _second = make(); _row = new Node*[3]; _list.clear();
   for(var n = 0; n < 3; n++) { _row[n] = make(); _list.add(make()); }
   for(var n = 0; n < 45; n++)
   {
      ${Array.from({ length: METHODS }, (_, at) => `see(step${at}(n % 2 == 0 ? make() : _first, n % 3, n / 3 % 3));`).join("\n      ")}
   }
   return _sum;
}`;

export function shufflingProgram(seed: number): Record<string, string> {
  const random = new Random(seed);
  const steps = Array.from({ length: METHODS }, (_, at) => stepMethod(at, random));
  return { "Main.ad": DECLARATIONS, "Main.ai": [FIXED_BODIES, RUN, ...steps].join("\n") };
}

/** No pointer but `spare` is ever NULL when it is followed. */
function stepMethod(position: number, random: Random): string {
  const locals = ["given"];
  const ROOTS = ["_first", "_second", "_row[i]", "_row[j]", "_row[_at]", "_list[i]", "_list[j]"];
  const side = () => random.pick([".left", ".right"]);
  const holder = () => random.pick(random.chance(0.6) ? locals : ROOTS) + (random.chance(0.15) ? side() : "");
  // A few places come up again and again, so that reads and stores meet.
  const recent: string[] = [];
  const place = () => {
    if (recent.length > 0 && random.chance(0.6)) return random.pick(recent.slice(-2));
    recent.push(random.chance(0.5) ? random.pick(ROOTS) : holder() + side());
    return recent.at(-1);
  };
  const value = () =>
    random.pick([
      place,
      place,
      place,
      () => random.pick(locals),
      () => random.pick(locals),
      () => "make()",
      () => `${holder()}.${random.pick(["getLeft", "self", "side", "deepest"])}()`,
      () => `${holder()}.trade(${place()})`,
    ])();
  const declare = () => {
    const text = `var Node* local${locals.length} = ${value()};`;
    locals.push(`local${locals.length}`);
    return text;
  };
  const store = () => `${place()} = ${value()};`;
  const spare = (owner = holder()) =>
    random.pick([
      `${owner}.spare = ${place()};`,
      `{ var taken = ${owner}.spare; if(taken != NULL) { ${owner}.spare = taken.spare; see(taken); } }`,
      `{ var taken = ${owner}.spare; if(taken == NULL) { return given; } ${owner}.spare = NULL; see(taken); }`,
    ]);
  /** A read of a place, and soon afterwards a store into what may be the same one. */
  const exchange = () => {
    const [first, second, plain] = [place(), place(), () => (random.chance(0.7) ? place() : random.pick(locals))];
    const between = random.pick(["", "", "", "i = j;", "_at = i;", `${place()} = ${plain()};`]);
    const held = `local${locals.length}`;
    const reading = random.chance(0.6)
      ? `var Node* ${held} = ${first};`
      : `var Node* ${held} = given; ${second} = ${first};`;
    const overwriting = `${first} = ${random.pick([second, plain()])};`;
    locals.push(held);
    return `${reading} ${between} ${overwriting} ${random.chance(0.6) ? `${second} = ${held};` : ""}`;
  };
  const forms = [
    exchange,
    exchange,
    exchange,
    exchange,
    declare,
    declare,
    store,
    store,
    store,
    spare,
    () => `${random.pick(locals)} = ${value()};`,
    () => `${holder()}.setLeft(${value()});`,
    () => `_sum += ${holder()}.weigh(${value()});`,
    () => `put(${place()}, ${value()});`,
    () => `sweep(${holder()});`,
    () => random.pick(["i = (i + 1) % 3;", "_at = j;", "j = _at;"]),
    () => `if(i == j) { ${store()} }`,
    () => `{ var &Node* alias = ${random.pick(ROOTS.slice(0, 2))}; alias = ${value()}; }`,
    () =>
      position > 0 && random.chance(0.3) ? `step${random.below(Math.min(position, 4))}(${value()}, j, i);` : store(),
  ];
  const statements = random.several(2, 7, () => random.pick(forms)());
  const uses = locals.filter(() => random.chance(0.5)).map((local) => `see(${local});`);
  return `Node* Main::step${position}(Node* given, int i, int j)\n{\n${[...statements, ...uses].join("\n")}\nreturn ${value()};\n}`;
}
