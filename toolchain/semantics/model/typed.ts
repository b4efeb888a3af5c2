/** The typed program. Names are resolved and every conversion is spelled out, so later passes decide nothing again. */
import type { Span } from "../../diagnostics/source.ts";
import type { ArithmeticOperator, ComparisonOperator, InlineCpp, UnaryOperator } from "../../syntax/tree.ts";
import type { ClassSymbol, ConstantSymbol, EnumValueSymbol, FieldSymbol, MethodSymbol, Variable } from "./symbols.ts";
import type { Type } from "./types.ts";
import type { Uses } from "./uses.ts";

type Typed<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; type: Type; span: Span } & Parts>;

/** A bigint for integers, bool and enums; a number for floating point. */
export type Constant = Typed<"constant", { value: bigint | number; symbol?: EnumValueSymbol | ConstantSymbol }>;
export type Field = Typed<"field", { object: Expr; field: FieldSymbol }>;
export type Element = Typed<"element", { array: Expr; index: Expr }>;
/** The receiver is an object, never a pointer. That of a static method is evaluated and dropped. */
export type Call = Typed<
  "call",
  Invocation & {
    receiver: Expr | undefined;
    isVirtual: boolean;
    /** For a result by value: the caller makes an empty object with this, and the callee fills it. */
    resultConstruction?: Invocation | undefined;
    /** For a move: the method that copies instead, where the program could see that the source has been emptied. */
    copyingTwin?: MethodSymbol | undefined;
  }
>;
/**
 * An object or array that lives to the end of its statement. It is constructed, and then filled by `steps`, which know it
 * as `variable`. So `"n: " + n` is an empty String and two calls that append to it.
 */
export type Temporary = Typed<
  "temporary",
  {
    variable: Variable;
    construction: Invocation | undefined;
    steps: readonly Stmt[];
    /** What it is no more than a copy of. Code that only reads may use that instead. */
    original?: Expr | undefined;
    /** The constant that it stands for. */
    symbol?: ConstantSymbol;
  }
>;
/** Pure functions of the runtime. The first two give views, which are valid until the next call. */
export type IntrinsicName = "textOf" | "untilNul" | "equalText" | "compareText" | "liesBefore";
/** Data of the program, which nothing may write: the bytes of a literal without its NULs, or a constant array of numbers. */
export type ReadOnlyData =
  Typed<"text", { bytes: string }> | Typed<"table", { symbol: ConstantSymbol; items: readonly Constant[] }>;
export type Chain = Typed<"chain", { first: Expr; links: readonly Link[] }>;
export type Conditional = Typed<"conditional", { condition: Expr; whenTrue: Expr; whenFalse: Expr }>;

export type Expr =
  | Constant
  | Field
  | Element
  | Call
  | Chain
  | Conditional
  | Temporary
  | ReadOnlyData
  | Typed<"slice", { array: Expr; start: Expr; count: Expr }>
  | Typed<"intrinsic", { name: IntrinsicName; operands: readonly Expr[] }>
  | Typed<"string", { bytes: string }>
  | Typed<"null" | "error">
  | Typed<"variable", { variable: Variable }>
  /** The receiver as an object. */
  | Typed<"self">
  /** A new pointer to the receiver. In a closure, `object` is that of the method around it. */
  | Typed<"this", { object: Expr }>
  | Typed<"staticField", { field: FieldSymbol }>
  /** The object behind a pointer; traps on NULL. */
  | Typed<"dereference", { operand: Expr }>
  | Typed<"length", { operand: Expr }>
  | Typed<"new", { construction: Invocation }>
  | Typed<"newArray", { length: Expr; construction: Invocation | undefined }>
  /** Between numbers, up to a base, from a fixed array to a view, or from a pointer to bool. */
  | Typed<"convert", { operand: Expr }>
  | Typed<"downcast", { operand: Expr }>
  | Typed<"unary", { operator: UnaryOperator; operand: Expr }>
  | Typed<"logical", { operator: "&&" | "||"; operands: readonly Expr[] }>;

export interface Invocation {
  readonly method: MethodSymbol;
  readonly arguments: readonly Expr[];
  readonly span: Span;
}

/** The value so far is converted to `operandType`, which `operand` has already (except for a shift count). */
export interface Link {
  readonly operator: ArithmeticOperator | ComparisonOperator;
  readonly operand: Expr;
  readonly operandType: Type;
  readonly type: Type;
  readonly span: Span;
}

type Node<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; span: Span } & Parts>;

export type Block = Node<"block", { statements: readonly Stmt[] }>;
/** An object's `value` is a temporary or a result, which is made in the variable's place. A reference's is the place that it names. */
export type Declare = Node<
  "declare",
  {
    variable: Variable;
    value: Expr | undefined;
    construction: Invocation | undefined;
    /** A loop or a `case` gives it a copy, which is left out where the rest of the block could not tell. */
    isElidable?: boolean;
  }
>;
export type Assign = Node<"assign", { target: Expr; value: Expr }>;
/** `x += e` and `x++`. */
export type Update = Node<"update", { target: Expr; link: Link }>;
export type If = Node<"if", { branches: readonly { condition: Expr; body: Block }[]; otherwise: Block | undefined }>;
export type Loop = Node<
  "loop",
  {
    form: "while" | "do" | "for";
    start: readonly Stmt[];
    condition: Expr | undefined;
    step: readonly Stmt[];
    body: Block;
  }
>;
export type Switch = Node<"switch", { subject: Expr; arms: readonly Arm[] }>;
/** `entry` is the object's threadMain; `info` is set to a new ThreadInfo, whose `idField` gets the thread. */
export type CreateThread = Node<
  "createThread",
  { object: Expr; entry: MethodSymbol; info: Expr; construction: Invocation; idField: FieldSymbol }
>;

/** Without `onError`, an error goes on to the `try` around this one, or leaves the method. */
export type Try = Node<"try", { body: Block; onError: ErrorHandler | undefined; onTrap: Block | undefined }>;

/** All the catches for errors in one: `body` tests the class of `caught`, and throws it again if none fits. */
export interface ErrorHandler {
  readonly caught: Variable;
  readonly body: Block;
}

export type Stmt =
  | Block
  | Declare
  | Assign
  | Update
  | If
  | Loop
  | Switch
  | CreateThread
  | Try
  /** The error is not NULL, and has its place already. */
  | Node<"throw", { value: Expr }>
  /** The first variant gets the content of the second, which is left with some other. No other code runs meanwhile. */
  | Node<"swap", { operands: readonly [Expr, Expr] }>
  | InlineCpp
  | Node<"unsafe", { body: Block }>
  | Node<"evaluate", { value: Expr }>
  | Node<"assert", { condition: Expr }>
  | Node<"return", { value: Expr | undefined }>
  | Node<"break" | "continue">;

export interface Arm {
  readonly labels: readonly (Constant | "default")[];
  readonly body: Block;
}

/** How a constructor sets up its base or one field. */
export interface Initialiser {
  readonly target: ClassSymbol | FieldSymbol;
  /** They run first, and give earlier fields the copies or lists that no constructor takes. */
  readonly before: readonly Stmt[];
  readonly construction: Invocation | undefined;
  readonly value: Expr | undefined;
}

/** One checked method. It depends on declarations alone, never on another body. */
export interface Body {
  readonly method: MethodSymbol;
  /** Under the names that the definition gives them. */
  readonly parameters: readonly Variable[];
  /** In the order of construction. */
  readonly initialisers: readonly Initialiser[];
  readonly block: Block;
  /** The definition, or the class's name for an implicit method. */
  readonly span: Span;
  /** `usesOf` finds them at its first call. */
  uses?: Uses | undefined;
}
