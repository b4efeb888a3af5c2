/** `npm run benchmark:peers -- [NAME …]`: against the best C++ of each kind. docs/performance.md has the method. */
import { join } from "node:path";
import { geometricMean, printRow } from "./measuring.ts";
import { BENCHMARKS, buildCpp, buildSappeur, inScratchFolder, race } from "./races.ts";

const ROUNDS = 9;

interface Comparison {
  /** Its folder in projects/benchmarks. */
  readonly name: string;
  /** Growth is measured from here to ten times as much. */
  readonly size: number;
  readonly peer: string;
  /** What the peer is linked with. */
  readonly libraries?: readonly string[];
  /** Each is a second argument, with which both programs do the same work in another way. */
  readonly ways?: readonly string[];
}

const MIMALLOC = { peer: "mimalloc", libraries: ["-lmimalloc"] };
const RAW_POINTERS = { ...MIMALLOC, peer: "raw pointers, mimalloc" };
/** The larger object-oriented programs. Each of their ways gets a geometric mean. */
const LARGER_PROGRAMS: readonly Comparison[] = [
  { name: "scheduler", size: 500, ...RAW_POINTERS, ways: ["thread"] },
  { name: "constraints", size: 250, ...RAW_POINTERS, ways: ["thread"] },
  { name: "loop-finding", size: 40, ...RAW_POINTERS, ways: ["thread"] },
];

const inBothStyles = (...ways: string[]): string[] => ways.flatMap((way) => [way, `old-${way}`]);

const COMPARISONS: readonly Comparison[] = [
  ...LARGER_PROGRAMS,
  { name: "moving-pointers", size: 500, ...RAW_POINTERS },
  { name: "matrix-columns", size: 300, peer: "std::vector", ways: ["old"] },
  { name: "trees", size: 1_000_000, ...MIMALLOC },
  { name: "thread-trees", size: 1_000_000, ...MIMALLOC },
  {
    name: "int-table",
    size: 1_000_000,
    peer: "absl::flat_hash_map",
    libraries: ["-labsl_hash", "-labsl_raw_hash_set", "-labsl_throw_delegate"],
    ways: ["old"],
  },
  { name: "sorted-map", size: 300_000, peer: "absl::btree_map", ways: ["strings"] },
  { name: "parser", size: 200, peer: "std::string", ways: ["old"] },
  {
    name: "json",
    size: 20_000_000,
    peer: "RapidJSON",
    ways: ["old", ...inBothStyles("numbers", "texts", "nested", "pretty")],
  },
  {
    name: "number-text",
    size: 3_000_000,
    peer: "std::to_chars, from_chars",
    ways: ["old", "old-printing", ...inBothStyles("fixed", "integers", "reading", "reading-integers")],
  },
];

await inScratchFolder(async (scratch) => {
  const chosen = process.argv.slice(2);
  const times = new Map<string, number>();
  printRow("Program", "Peer", "Peer, ms", "Time", "Memory", "Growth of time", "Growth of memory");
  for (const { name, size, peer, libraries, ways = [] } of COMPARISONS) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    const programs = [
      buildSappeur(join(BENCHMARKS, name), join(scratch, "sappeur")),
      buildCpp(name, join(scratch, "cpp"), libraries),
    ];
    for (const way of [[], ...ways.map((one) => [one])]) {
      const contenders = programs.map((program) => [program, ...way]);
      const [own, other] = await race(name, contenders, size, ROUNDS, scratch);
      const [ownLarge, otherLarge] = await race(name, contenders, size * 10, 1, scratch);
      if (!own || !other || !ownLarge || !otherLarge) continue;
      const [time, memory] = [own.time / other.time, own.memory / other.memory];
      const growth = [ownLarge.time / otherLarge.time / time, ownLarge.memory / otherLarge.memory / memory];
      const title = [name, ...way].join(", ");
      times.set(title, time);
      printRow(title, peer, other.time, time, memory, ...growth);
    }
  }
  for (const way of ["", ", thread"]) {
    const ratios = LARGER_PROGRAMS.flatMap(({ name }) => times.get(name + way) ?? []);
    if (ratios.length < LARGER_PROGRAMS.length) continue;
    printRow(`Geometric mean of the larger programs${way}`, RAW_POINTERS.peer, "", geometricMean(ratios), "", "", "");
  }
});
