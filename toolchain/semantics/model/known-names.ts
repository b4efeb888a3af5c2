/**
 * The one table of the names that the compiler knows. No other code spells a name of the library, and a test checks that
 * the library declares each of these as the compiler expects.
 */

/** The library's classes. Each has its `name`, and then those of the members that the compiler calls, tests for or suggests. */
export const LIBRARY = {
  /** What `String` stands for. Its private methods are those that conversions, `+` and interpolation turn into. */
  string: {
    name: "String_16",
    append: "append",
    length: "length",
    getAt: "getAt",
    toInt: "toInt",
    toDouble: "toDouble",
    assignText: "SPRassignText",
    appendText: "SPRappendText",
    appendNumber: "SPRappendNumber",
    appendName: "SPRappendName",
    appendPadded: "SPRappendPadded",
  },
  /** Other values convert to it by its setters, and a loop takes each `valueAt`, with its `keyAt`. */
  json: {
    name: "Json",
    setBool: "SPRsetBool",
    setNumber: "SPRsetNumber",
    setText: "SPRsetText",
    setArray: "SPRsetArray",
    setObject: "SPRsetObject",
    keyAt: "SPRkeyAt",
    valueAt: "SPRvalueAt",
    newElement: "SPRnewElement",
  },
  /** Each of its public `writers` takes any value, whose text goes to `writeText` with the writer's position in that list. */
  console: { name: "Console", writers: ["print", "write", "error"], writeText: "SPRwriteText" },
  /** Each `throw` calls `noteThrow`. An error that leaves `main` prints itself with `report`, which gives the exit status. */
  error: { name: "Error", noteThrow: "SPRnoteThrow", report: "SPRreport" },
  /** A `catch` makes one, which `takeLast` fills with the trap that has just been caught. */
  trap: { name: "Trap", takeLast: "SPRtakeLast" },
  /** A value class's `hashCode` mixes those of its fields with `combine`. */
  hashing: { name: "SPRHashing", combine: "combine" },
  /** `createThread` makes one, and stores the thread's id in it. */
  threadInfo: { name: "ThreadInfo", idField: "_threadID" },
  /** Each thread gets one, if inline C++ asks for it. */
  threadStorage: { name: "ThreadLocalStorageList" },
  /** The name of each method that adds an argument to the text starts with `addArgument`. */
  printer: { name: "PrintfClass", format: "fstr", addArgument: "sa", print: "pr" },
  /** Its methods trap, naming the place of their call. */
  traps: { name: "SPRTraps", checkPosition: "checkPosition", checkLengths: "checkLengths" },
  /** The checks of tests, which name the place of their call too. `equal` on two objects turns into `report`. */
  expect: { name: "Expect", equal: "equal", report: "SPRreport" },
  /** The entry of a test program gives `threw` the error that has left a test. */
  testNotes: { name: "SPRTestNotes", threw: "threw" },
  /** The entry of a test program reads its argument with it. */
  commandLine: { name: "CommandlineArgs", getArgument: "getArgument" },
  /** A method that takes one refuses a plain string, and the error says why. */
  trustedSql: { name: "TrustedSql" },
  /** `functions` are those that C has under the same name. */
  math: { name: "Math", functions: ["sqrt", "sin", "cos", "pow", "exp", "abs", "min", "max", "floor"] },
} as const;

/** The library's templates, in the same form. */
export const TEMPLATES = {
  vector: {
    name: "Vector",
    add: "add",
    removeLast: "removeLast",
    get: "get",
    set: "set",
    size: "size",
    isEmpty: "isEmpty",
    storage: "storage",
  },
  sortOrder: { name: "SPRIsBefore" },
  hashTable: { name: "SPHT", insert: "insert", search: "search" },
} as const;

/** `String` is the template of strings, and by itself the usual string. `Map` is another name for the hash table's template. */
export const ALIASES = { string: "String", hashTable: "Map" } as const;

/** The methods by which a container stores a copy of an argument. */
export const STORING_METHODS: readonly string[] = ["add", "addFirst", "addLast", "insert", "insertHere", "set", "push"];

/** Templates of one type. A project may declare an instance itself, such as `Hash_Point`, and the containers then use that. */
export const ADAPTERS = { assigner: "Assigner", compare: "Compare", hash: "Hash", order: "Order" } as const;
/** The static method of `Hash_T`. */
export const HASH_ADAPTER_METHOD = "hash";

/** Methods that have a role in any class that declares them. */
export const METHODS = {
  /** `external void threadMain()` is what a new thread runs. */
  threadMain: "threadMain",
  /** Templates ask whether a class has these, to copy and to move their elements. */
  assign: "assign",
  swap: "swap",
  /** Like `assign`, but it may leave its argument with any content. Strings, containers and value classes have it. */
  moveFrom: "SPRmoveFrom",
  /** Ends the name of a library method that is never inlined, so that the usual path of its caller is short enough to be. */
  outOfLineSuffix: "OutOfLine",
  equals: "equals",
  compareTo: "compareTo",
  /** The comparison of a sorted container's order. */
  isBefore: "isBefore",
  hashCode: "hashCode",
  toString: "toString",
  /** Takes each item of a list. */
  add: "add",
  /** `a[i]` and `a[i] = e`; with `size`, a loop. */
  get: "get",
  set: "set",
  size: "size",
  /** `bool next(&T)` gives a loop its next element. */
  next: "next",
  /** A template's `inplace` methods for `a[i]`, and for the same as the target of an assignment. */
  elementAt: "elementAt",
  elementFor: "elementFor",
  /** A template's `bool nextAfter(&Cursor, &T)`, or with a key and a value. Each loop has a cursor of its own. */
  nextAfter: "nextAfter",
  /** A variant's static method, which gives the tag behind a pointer, or -1 for NULL. */
  tagOf: "SPRtagOf",
  /** The part of a variant's `assign` that is not worth inlining: for all but alternatives of numbers. */
  assignAny: "SPRassignAny",
  /** `e.name()` on an enum's value. */
  enumName: "name",
} as const;

/** What an arithmetic operator calls on an object. */
export const OPERATOR_METHODS: Readonly<Record<string, string | undefined>> = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "dividedBy",
};

/** Where a program starts. */
export const ENTRY = { className: "Main", method: "main" } as const;

/** The class, and the stem of the files, that the toolchain writes to start a test. */
export const TEST_ENTRY = "SPRTestMain";

/** The doc comment by which the library marks a method's German twin. */
export function germanTwinComment(englishName: string): string {
  return `German for ${englishName}.`;
}

/** Each starts a line on stderr by which the library tells the test runner what a test waits for, or what has left it. */
export const TEST_NOTES = {
  expectsTrap: "[expects a trap] ",
  expectsError: "[expects an error] ",
  threwAt: "[threw at] ",
  threw: "[threw] ",
} as const;

/** The functions of the runtime that tell what a block of the library's inline C++ does. */
export const RUNTIME = {
  /** Gives up the lock, so that other threads may change anything. */
  wait: "wait",
  /** The block only traps. */
  trapIndex: "trapIndex",
  /** Only reads the string that it is given. */
  stringText: "stringText",
  /** Only reads the array that it is given. */
  arrayText: "arrayText",
  /** The same for a heap array. */
  readOnly: "readOnly",
} as const;

/** By template: the method that does nothing but return the size, and the field that has it. */
export const SIZE_FIELDS: ReadonlyMap<string, { readonly method: string; readonly field: string }> = new Map([
  ["Vector", { method: "size", field: "_size" }],
  ["String", { method: "length", field: "_length" }],
]);
