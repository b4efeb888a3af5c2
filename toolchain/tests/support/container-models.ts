/**
 * Each operation as Sappeur, and as JavaScript on a list `m` of numbers. The Sappeur has the container `c`, the
 * element `e` made from the number `n`, a position `i` and a spare element `r`; `show` prints a number or an element.
 */
type State = { m: number[]; at: number; values: Map<number, number> };
type Model = (state: State, n: number, i: number) => unknown;
/** "shrinks" needs an element, and is rare while the container is growing. */
export type Operation = [sappeur: string, model: Model, needs?: "element" | "shrinks" | "rare"];

/** Elements are made from the numbers below this. */
export const NUMBERS = 2_000;

const sorted = (m: number[]) => m.sort((a, b) => a - b);
const quiet =
  (model: Model): Model =>
  (...given) =>
    void model(...given);
const clear: Operation = [
  "c.clear();",
  (state) => void Object.assign(state, { m: [], at: 0, values: new Map() }),
  "rare",
];
const common: Operation[] = [
  ["show(c.size() * 2 + c.isEmpty());", ({ m }) => m.length * 2 + Number(m.length === 0)],
  clear,
];
const next = (state: State) => (state.at < state.m.length ? state.m[state.at++] : -1);
const reset: Operation = ["c.resetIterator();", (state) => void Object.assign(state, { at: 0 })];
const iterate: Operation = ["if(c.nextElem(r)) { show(r); } else { show(-1); }", next];
const iteration = [reset, iterate, iterate, iterate];

/** These keep the iterator between the same two elements. */
function insertAt(state: State, position: number, n: number) {
  state.m.splice(position, 0, n);
  if (position < state.at) state.at++;
}

function removeAt(state: State, position: number) {
  if (position < state.at) state.at--;
  return state.m.splice(position, 1)[0];
}

function removeValue(state: State, n: number) {
  const position = state.m.indexOf(n);
  if (position >= 0) removeAt(state, position);
  return position >= 0;
}

const countBelow = (m: number[], n: number) => m.filter((key) => key < n).length;

const lastEnd: Operation[] = [
  ["c.add(e);", (state, n) => insertAt(state, state.m.length, n)],
  ["c.last(r); show(r);", ({ m }) => m.at(-1), "element"],
  ["c.removeLast(r); show(r);", (state) => removeAt(state, state.m.length - 1), "shrinks"],
];
const firstEnd: Operation[] = [
  ["c.addFirst(e);", (state, n) => insertAt(state, 0, n)],
  ["c.first(r); show(r);", ({ m }) => m[0], "element"],
  ["c.removeFirst(r); show(r);", (state) => removeAt(state, 0), "shrinks"],
];
const positions: Operation[] = [
  ["c.get(i, r); show(r);", ({ m }, _, i) => m[i], "element"],
  ["c.set(i, e);", quiet(({ m }, n, i) => m.splice(i, 1, n)), "element"],
];

const inPlace: Operation[] = [
  ["show(c[i]); c[i] = e;", ({ m }, n, i) => m.splice(i, 1, n)[0], "element"],
  ["c.add(c[i]);", (state, _, i) => insertAt(state, state.m.length, state.m[i]), "element"],
  ["for(var &x : c) { if(x == c[i]) { continue; } x = c[i]; break; }", quiet(overwriteFirstOther), "element"],
];

function overwriteFirstOther({ m }: State, _: number, i: number) {
  const position = m.findIndex((n) => n !== m[i]);
  if (position >= 0) m[position] = m[i];
}

/** A loop inside a loop over the same container, and a copy that takes the place of its source. */
function asValue(variables = "x", innerVariables = "y"): Operation[] {
  return [
    [
      `var left = i % 5; for(var ${variables} : c) { if(left == 0) { break; } left--; for(var ${innerVariables} : c) { show(y); break; } show(x); }`,
      ({ m }, _, i) =>
        m
          .slice(0, i % 5)
          .flatMap((n) => [m[0], n])
          .join("\n") || undefined,
    ],
    [
      `var copy = c; show(copy == c && copy.hashCode() == c.hashCode()); for(var ${variables} : copy) { show(x); } c = copy; c = c; c.resetIterator();`,
      (state) => [1, ...Object.assign(state, { at: 0 }).m].join("\n"),
      "rare",
    ],
  ];
}

/** The loop removes every other element that it is given, and adds a new one for some. */
function changingLoop(variables: string, add: string, positionOf: (m: number[], n: number) => number): Operation {
  const changing = `var round = 0; for(var ${variables} : c) {
    show(x); round++;
    if(round % 2 == 0) { c.remove(x); }
    if(round <= 40) { make(n * round % ${NUMBERS}, e); if(!c.contains(e)) { ${add} } } }`;
  const model: Model = (state, n) => {
    const given: number[] = [];
    const loop = { at: 0 };
    while (loop.at < state.m.length) {
      const round = given.push(state.m[loop.at++]);
      const last = given[round - 1];
      if (round % 2 === 0) removeAt(state, --loop.at);
      const added = (n * round) % NUMBERS;
      if (round > 40 || state.m.includes(added)) continue;
      const position = positionOf(state.m, added);
      if (position < loop.at || (positionOf === countBelow && added <= last)) loop.at++;
      insertAt(state, position, added);
      state.values.set(added, added);
    }
    state.at = 0;
    return given.join("\n") || undefined;
  };
  return [`${changing} c.resetIterator();`, model, "rare"];
}

/** `positionOf` says where a new key goes. */
function mapOperations(positionOf: (m: number[], n: number) => number): Operation[] {
  return [
    ...[...common, reset, ...asValue("x, v", "y, w")],
    changingLoop("x, v", "c[e] = e;", positionOf),
    ["if(c.contains(e)) { show(c[e]); }", ({ m, values }, n) => (m.includes(n) ? values.get(n) : undefined)],
    [
      "make(i, r); c.insert(e, r);",
      (state, n, i) => {
        if (!state.m.includes(n)) insertAt(state, positionOf(state.m, n), n);
        state.values.set(n, i);
      },
    ],
    ["if(c.search(e, r)) { show(r); } else { show(-1); }", ({ m, values }, n) => (m.includes(n) ? values.get(n) : -1)],
    ["show(c.remove(e));", (state, n) => Number(removeValue(state, n)), "shrinks"],
    ["if(c.nextElem(e, r)) { show(e); } else { show(-1); }", next],
  ];
}

const take: Model = (state) => removeAt(state, 0) ?? -1;

/** The containers of the original library, which hold only pointers. */
export const POINTER_MODELS: Record<string, Operation[]> = {
  Queue_Item: [
    ...[...iteration, ...asValue()],
    ["c.insert(e); show(c.size());", ({ m }, n) => m.push(n)],
    ["if(c.remove(r)) { show(r); } else { show(-1); }", take, "shrinks"],
  ],
  WachsendesFeld_Item: [
    ...[...iteration, ...asValue()],
    ["c.dazu(e); show(c.groesse());", ({ m }, n) => m.push(n)],
    ["c.gebe(i, r); show(r);", ({ m }, _, i) => m[i], "element"],
    ["c.gebeUndWachse(c.groesse() + 1, r); show(c.groesse());", ({ m }) => m.push(0, 0)],
    clear,
  ],
  GrowingList_Item: [
    ...[...iteration, ...asValue()],
    ["c.push(e); show(c.length());", ({ m }, n) => m.push(n)],
    ["c.getAt(i, r); show(r);", ({ m }, _, i) => m[i], "element"],
    ["c.pop(r); show(r);", (state) => removeAt(state, state.m.length - 1), "shrinks"],
  ],
};

/** A channel holds no ordinary pointers. */
export const VALUE_MODELS: Record<string, Operation[]> = {
  "Channel_@ (100)": [
    ["show(c.trySend(e));", ({ m }, n) => Number(m.length < 100 && m.push(n) > 0)],
    ["if(c.tryReceive(r)) { show(r); } else { show(-1); }", take, "shrinks"],
  ],
};

export const MODELS: Record<string, Operation[]> = {
  "Vector_@": [
    ...[...common, ...lastEnd, ...positions, ...iteration, ...inPlace, ...asValue()],
    [
      "c.resize(n % 700, e);",
      (state, n) => {
        state.m = Array.from({ length: n % 700 }, (_, at) => state.m[at] ?? n);
        state.at = Math.min(state.at, state.m.length);
      },
      "rare",
    ],
    ["c.insert(i, e);", (state, n, i) => insertAt(state, i, n)],
    ["c.removeAt(i);", quiet((state, _, i) => removeAt(state, i)), "shrinks"],
    ["show(c.indexOf(e));", ({ m }, n) => m.indexOf(n)],
    ["var Vector_@ copy; copy.assign(c); c.clear(); c.swap(copy);", reset[1], "rare"],
    ["var Sorter_@ sorter; sorter.sort(c);", quiet(({ m }) => sorted(m)), "rare"],
    ["var Sorter_@_Descending_@ sorter; sorter.sort(c);", quiet(({ m }) => sorted(m).reverse()), "rare"],
  ],
  "Deque_@": [...common, ...lastEnd, ...firstEnd, ...positions, ...iteration, ...inPlace, ...asValue()],
  "LinkedList_@": [
    ...[...common, ...lastEnd, ...firstEnd, ...iteration, ...asValue()],
    ["c.insertHere(e);", quiet((state, n) => state.m.splice(state.at++, 0, n))],
    ["if(c.nextElem(r)) { c.removeCurrent(); }", quiet((state) => state.m.splice(state.at, 1)), "shrinks"],
  ],
  "PriorityQueue_@": [
    ...[...common, ...asValue()],
    ["c.add(e);", quiet(({ m }, n) => m.splice(countBelow(m, n), 0, n))],
    ["c.first(r); show(r);", ({ m }) => m[0], "element"],
    ["c.removeFirst(r); show(r);", ({ m }) => m.shift(), "shrinks"],
    // This leaves an iteration half done, for the other operations to meet.
    [
      "c.resetIterator(); for(var int k = 0; k < i % 9 && c.nextElem(r); k++) { show(r); }",
      ({ m }, _, i) => m.slice(0, i % 9).join("\n") || undefined,
    ],
  ],
  "HashSet_@": [
    ...[...common, reset, iterate, ...asValue()],
    changingLoop("x", "c.add(e);", (m) => m.length),
    ["show(c.add(e));", ({ m }, n) => Number(!m.includes(n) && m.push(n) > 0)],
    ["show(c.contains(e));", ({ m }, n) => Number(m.includes(n))],
    ["show(c.remove(e));", (state, n) => Number(removeValue(state, n)), "shrinks"],
  ],
  "Map_@_@": mapOperations((m) => m.length),
  "SortedMap_@_@": [
    ...mapOperations(countBelow),
    ["c.first(e, r); show(e); c.last(e, r); show(e);", ({ m }) => `${m[0]}\n${m.at(-1)}`, "element"],
    ["c.seek(e);", (state, n) => void Object.assign(state, { at: countBelow(state.m, n) })],
  ],
};
