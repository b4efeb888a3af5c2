/**
 * The lowered form of a method. Its statements run in the order in which they stand, and each does one thing: a check, a
 * call, a store, a release or a jump. Blocks, branches and loops stay as they were written.
 *
 *     _total += _next.weigh(i);        let owned t1 = retain(this._next)
 *                                      check notNull(t1)
 *                                      let t2 = t1.weigh(i)
 *                                      this._total = this._total + t2
 *                                      end t1
 *
 * A plain value traps on nothing and changes nothing: the checks that it needs stand before it, and it is valid until the
 * next call or store. A pointer value has no count unless it is one of those that `isOwned` names.
 */

import type { Span } from "../../diagnostics/source.ts";
import type {
  ClassSymbol,
  ConstantSymbol,
  FieldSymbol,
  MethodSymbol,
  Variable,
} from "../../semantics/model/symbols.ts";
import type { Constant, IntrinsicName } from "../../semantics/model/typed.ts";
import type { Type } from "../../semantics/model/types.ts";
import type { ArithmeticOperator, ComparisonOperator, InlineCpp, UnaryOperator } from "../../syntax/tree.ts";

export type Storage =
  /** A number, a view of an array, or an object or fixed array that lies in the frame. */
  | "value"
  /**
   * Room for a temporary object, which a `bind` constructs. It is for where no block can end the object: one that is made in
   * an arm of `?:`, or that ends before the local that it helps to initialise.
   */
  | "optional"
  /** A pointer with a count, which its end releases. */
  | "owned"
  /** A pointer without a count, to an object that something else keeps alive. */
  | "borrowed"
  /** Another name for a place. */
  | "reference"
  /** The elements of an array from a certain one on, which are known to exist. */
  | "elements"
  /** The lock of the method's object, which its end gives up. */
  | "lock";

/** A parameter, a declared local, or a temporary. */
export interface Local {
  /** Undefined for a temporary. */
  readonly variable: Variable | undefined;
  readonly type: Type;
  /** The passes over ownership turn "owned" into "borrowed". */
  storage: Storage;
}

type ValueOf<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; type: Type } & Parts>;

interface Invocation {
  readonly method: MethodSymbol;
  readonly arguments: readonly Value[];
}

export type LocalValue = ValueOf<"local", { local: Local }>;
export type Field = ValueOf<"field", { object: Value; field: FieldSymbol }>;
export type Element = ValueOf<"element", { array: Value; index: Value }>;
export type BinaryOperator = ArithmeticOperator | ComparisonOperator;
export type Binary = ValueOf<"binary", { operator: BinaryOperator; left: Value; right: Value }>;
/** A static method has no receiver. After the written arguments come the place for an error, and the object for a result by value. */
export type Call = ValueOf<"call", Invocation & { receiver: Value | undefined; isVirtual: boolean; site: Span }>;
/** An object, or each object of a fixed array, made where it is declared. */
export type Construct = ValueOf<"construct", Invocation>;

/** These only read. */
export type PlainValue =
  | Omit<Constant, "span">
  | LocalValue
  | Field
  | Element
  | Binary
  | ValueOf<"string", { bytes: string }>
  /** Read-only data: a view of a literal's bytes, and a constant array. */
  | ValueOf<"text", { bytes: string }>
  | ValueOf<"table", { symbol: ConstantSymbol }>
  /** A view, of an array, a start and a count. */
  | ValueOf<"slice", { operands: readonly Value[] }>
  | ValueOf<"intrinsic", { name: IntrinsicName; operands: readonly Value[] }>
  | ValueOf<"null" | "self">
  /** Only ever a store's target. */
  | ValueOf<"staticField", { field: FieldSymbol }>
  | ValueOf<"dereference" | "length" | "convert", { operand: Value }>
  /** NULL unless the object is of that class, and has reached that stage. */
  | ValueOf<"downcast", { operand: Value; stage: number | undefined }>
  | ValueOf<"unary", { operator: UnaryOperator; operand: Value }>
  | ValueOf<"logical", { operator: "&&" | "||"; operands: readonly Value[] }>
  | ValueOf<"select", { condition: Value; whenTrue: Value; whenFalse: Value }>
  /** Of a length, a first index, a count and a stride: whether all those indexes exist. */
  | ValueOf<"hasRange", { operands: readonly Value[] }>;

/** Until the last pass, which nests them again where the order allows it, a call is the whole value of its statement. */
export type Value =
  | PlainValue
  | Call
  | Construct
  /** The same pointer, with a count of its own. A claim takes over that of a place which is about to be overwritten. */
  | ValueOf<"retain", { operand: Value; isClaim?: boolean }>
  /** Takes the count of an owned local, and leaves NULL there. */
  | ValueOf<"move", { local: Local }>
  /** A pointer to an object that may have none so far; traps if the object has ended. It has a count unless it is borrowed. */
  | ValueOf<"share", { operand: Value; site: Span; isBorrowed?: boolean }>
  /** Reads a weak field: a counted pointer to its object, or NULL if that has begun to end. */
  | ValueOf<"upgrade", { operand: Value }>
  /** An atomic read of a static field, with a count. */
  | ValueOf<"load", { field: FieldSymbol }>
  | ValueOf<"new", Invocation & { site: Span }>
  | ValueOf<"newArray", { length: Value; method: MethodSymbol | undefined; site: Span }>
  /** Hands the object to a new thread, which runs `method`, and gives the thread's id. */
  | ValueOf<"startThread", { operand: Value; method: MethodSymbol; site: Span }>;

/** `span` is that of the Sappeur statement, at which debuggers and call stacks point. */
type StatementOf<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; span: Span } & Parts>;

/** The locals that end here, in that order: pointers are released, objects destroyed, and locks given up. */
interface Ending {
  readonly ends: readonly Local[];
}

/** What has to run before a condition can be read. */
export interface Test {
  readonly statements: readonly Statement[];
  readonly value: Value;
  /** What it nearly always gives, where the C++ compiler would guess wrong. */
  readonly expected?: boolean;
}

export interface Branch {
  readonly span: Span;
  readonly test: Test;
  readonly body: Block;
}

export interface Arm {
  readonly labels: readonly (Constant | "default")[];
  readonly body: Block;
}

export type Block = StatementOf<"block", { statements: readonly Statement[] }>;
/** Without a value the local starts as 0 or NULL, or waits for its `bind`. */
export type Let = StatementOf<"let", { local: Local; value: Value | undefined }>;
/** A pointer with a count releases its old object, after it has got the new one. With `keepsOld`, a claim has that count. */
export type Store = StatementOf<"store", { target: Value; value: Value; keepsOld?: boolean }>;
/**
 * Traps, naming `site`, unless: notNull(pointer), hasElement(array, index), hasPosition(length, index),
 * hasSlice(array, start, count), divisible(dividend, divisor), atStage(object, stage).
 */
export type Check = StatementOf<
  "check",
  {
    condition: "notNull" | "hasElement" | "hasPosition" | "hasSlice" | "divisible" | "atStage";
    operands: readonly Value[];
    site: Span;
  }
>;
export type If = StatementOf<"if", { branches: readonly Branch[]; otherwise: Block | undefined }>;
export type Loop = StatementOf<
  "loop",
  { test: Test | undefined; testsFirst: boolean; body: Block; step: readonly Statement[] }
>;
export type Switch = StatementOf<"switch", { subject: Value; arms: readonly Arm[] }>;
/**
 * A `raise` in its body goes on after it, if it `catchesErrors`; the statements there then find the error in a local. A trap in
 * its body ends the body's locals, and goes on in `onTrap`.
 */
export type Try = StatementOf<"try", { body: Block; catchesErrors: boolean; onTrap: Block | undefined }>;
/** Constructs the base or a field of the method's object. */
export type Initialise = StatementOf<"initialise", { target: ClassSymbol | FieldSymbol; value: Value }>;

export type DestructorAction =
  /** Traps if the multithreaded object is still referenced, and takes its lock, which is never given up. */
  | "lock for good"
  /** The weak fields that point to the object read as NULL from here on. */
  | "expire weak pointers"
  /** No trap is caught until the destructor has ended. */
  | "make traps fatal";

export type Statement =
  | Block
  | Let
  | Store
  | Check
  | If
  | Loop
  | Switch
  | Try
  | Initialise
  /** Also makes a variant in the place of the empty object for the result. */
  | StatementOf<"bind", { local: Local; value: Value }>
  | StatementOf<"evaluate", { value: Value }>
  | StatementOf<"trap", { message: string; site: Span; isCatchable: boolean }>
  /** Two variants exchange their bytes, but the second may keep numbers that it has. */
  | StatementOf<"swap", { operands: readonly Value[] }>
  /** Ends an owned or optional temporary before its block does. */
  | StatementOf<"release", { local: Local }>
  /** The last statement of a block whose end is reached. */
  | StatementOf<"end", Ending>
  | StatementOf<"break" | "continue", Ending>
  /** The value is found before anything ends. */
  | StatementOf<"return", Ending & { value: Value | undefined }>
  /** An error has been stored. It leaves the innermost `try` that catches errors, or else the method. */
  | StatementOf<"raise", Ending>
  /** Makes an owned parameter end with the method's other locals. */
  | StatementOf<"adopt", { local: Local }>
  /** A constructor has the lock from the object's birth, and only has to give it up. */
  | StatementOf<"lock", { local: Local; isHeld: boolean }>
  | StatementOf<"beginDestructor", { action: DestructorAction }>
  | StatementOf<"setStage", { stage: number }>
  /** It may read and write the `locals` that it names, and may return. */
  | StatementOf<"inline", { block: InlineCpp; locals: readonly Local[] }>;

export interface LoweredBody {
  readonly method: MethodSymbol;
  readonly parameters: readonly Local[];
  /** For a method that throws, the parameter after the written ones: the caller's place for an error. */
  readonly thrown: Local | undefined;
  /** For a result by value, the last of the parameters: the caller's object, which the method fills. */
  readonly result: Local | undefined;
  /** Each has one `initialise` statement, and they run before `block`. */
  readonly initialisers: readonly Block[];
  readonly block: Block;
  /** The C++ compiler must neither inline it nor drop its locals, so that the stack overflows in every profile alike. */
  readonly hasLargeFrame: boolean;
  /** It is worth inlining. */
  readonly isShort: boolean;
  readonly span: Span;
}
