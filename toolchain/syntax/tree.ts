import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";

/** Shared between rebuilds, so it must depend on this file's text alone. */
export interface ParsedFile {
  readonly file: SourceFile;
  /** Undefined when the file has no Import block. */
  readonly imports: readonly ImportEntry[] | undefined;
  readonly declarations: readonly Declaration[];
  /** Every `generate` of the file: the classes are global wherever it stands. */
  readonly generates: readonly Generate[];
  readonly comments: readonly Span[];
  readonly problems: readonly Diagnostic[];
  /** Recovery skipped text that may have declared something. */
  readonly lostDeclarations: boolean;
  /** Of a file that is read only when it is needed: it changes with the text. */
  readonly stamp?: string;
  /** Of a library file that need not be parsed until one of these is named: what it declares, or may hold bodies for. */
  readonly outline?: readonly string[] | undefined;
}

export interface ImportEntry {
  readonly path: string;
  readonly span: Span;
}

/** `std::Name` is the library's class of that name, whatever the project declares. */
export const LIBRARY_SCOPE = "std";

/** The text is empty where a name was expected and missing. That of a class may start with `std::`. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** `[&] [*] Name [*]`, with the brackets that follow the declared name. */
export interface TypeNode {
  readonly kind: "type";
  readonly name: Name;
  readonly reference: boolean;
  readonly heap: boolean;
  readonly pointer: boolean;
  readonly brackets: "open" | Expression | undefined;
  readonly span: Span;
}

export type Declaration = ClassNode | ExtensionNode | EnumNode | ConstantNode | GenerativeNode | DefinitionNode;

export interface ClassNode {
  readonly kind: "class";
  readonly name: Name;
  readonly isInterface: boolean;
  /** `class Point value { … };`, or a variant. */
  readonly isValue: boolean;
  /** Of `variant Shape { Circle(double radius), Empty };`. */
  readonly alternatives?: readonly AlternativeNode[];
  readonly multithreaded: boolean;
  readonly base: Name | undefined;
  readonly interfaces: readonly Name[];
  /** Of `class Archive needs "zlib" { … };`. */
  readonly needs?: readonly NeedNode[];
  readonly members: readonly Member[];
  /** A syntax error may have hidden a member. */
  readonly damaged: boolean;
  readonly span: Span;
}

/** A library of C or C++ that a program must link if it uses the class. */
export interface NeedNode {
  readonly library: string;
  readonly isOptional: boolean;
  readonly span: Span;
}

export interface AlternativeNode {
  readonly name: Name;
  readonly fields: readonly Parameter[];
}

/** `extend Name { methods: … };` */
export interface ExtensionNode {
  readonly kind: "extension";
  readonly name: Name;
  readonly members: readonly Member[];
  readonly damaged: boolean;
  readonly span: Span;
}

export type Member = FieldNode | MethodNode | InlineCpp;

export const MODIFIERS = [
  "private",
  "static",
  "virtual",
  "external",
  "thisreturn",
  "unsafe",
  "override",
  "inplace",
  "weak",
] as const;
export type ModifierWord = (typeof MODIFIERS)[number];

export interface Modifier {
  readonly word: ModifierWord;
  /** The promise in `unsafe("…")`. */
  readonly message?: string;
  readonly span: Span;
}

export interface FieldNode {
  readonly kind: "field";
  readonly modifiers: readonly Modifier[];
  readonly type: TypeNode;
  readonly name: Name;
  /** What the field starts with. */
  readonly value: Expression | undefined;
}

export interface Signature {
  readonly role: "method" | "constructor" | "destructor";
  readonly result: TypeNode | undefined;
  readonly name: Name;
  readonly parameters: readonly Parameter[];
}

export interface Parameter {
  readonly type: TypeNode;
  readonly name: Name;
  readonly defaultValue: Expression | undefined;
}

export interface MethodNode extends Signature {
  readonly kind: "method";
  readonly modifiers: readonly Modifier[];
  readonly throws: boolean;
  /** The empty place after the `)`, where `throws` belongs. */
  readonly parametersEnd: Span;
}

export interface EnumNode {
  readonly kind: "enum";
  readonly name: Name;
  readonly values: readonly Name[];
}

export interface ConstantNode {
  readonly kind: "constant";
  readonly type: TypeNode;
  readonly name: Name;
  readonly value: Expression;
}

export interface GenerativeNode {
  readonly kind: "generative";
  readonly name: Name;
  readonly parameters: readonly Name[];
  /** The raw text between each pair of double brackets. */
  readonly declarations: Span;
  readonly implementations: Span;
}

export interface Generate {
  readonly name: Name;
  readonly arguments: readonly string[];
  readonly span: Span;
}

export interface DefinitionNode extends Signature {
  readonly kind: "definition";
  readonly owner: Name;
  readonly initialisers: readonly InitialiserNode[];
  readonly body: Block;
  /** A syntax error may have hidden a statement. */
  readonly damaged: boolean;
  readonly span: Span;
}

export interface InitialiserNode {
  readonly name: Name;
  readonly arguments: readonly Expression[];
}

export interface InlineCpp {
  readonly kind: "inline";
  /** The raw text between the double brackets. */
  readonly content: Span;
  readonly span: Span;
}

type Node<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; span: Span } & Parts>;

export type Block = Node<"block", { statements: readonly Statement[] }>;
export type Variable = Node<
  "variable",
  {
    /** Undefined where it is inferred. */
    type: TypeNode | undefined;
    name: Name;
    isReference: boolean;
    isConstant: boolean;
    value: Expression | undefined;
    arguments: readonly Expression[] | undefined;
  }
>;
/** `x++` and `x--` have no value. */
export type Assignment = Node<
  "assignment",
  { target: Expression; operator: BinaryOperator | undefined; value: Expression | undefined }
>;
/** The branches of an `else if` chain stand side by side, so that a long chain is not deep. */
export type If = Node<"if", { branches: readonly Branch[]; otherwise: Statement | undefined }>;
export type For = Node<
  "for",
  { start: readonly Statement[]; condition: Expression | undefined; step: readonly Statement[]; body: Statement }
>;
/** `for(var x : subject)`, or `for(var key, value : subject)`. */
export type ForEach = Node<"forEach", { variables: readonly Variable[]; subject: Expression; body: Statement }>;
export type Switch = Node<"switch", { subject: Expression; arms: readonly SwitchArm[] }>;
export type Return = Node<"return", { value: Expression | undefined }>;
export type Throw = Node<"throw", { value: Expression }>;
export type Try = Node<"try", { body: Block; catches: readonly Catch[] }>;
export type CreateThread = Node<"createThread", { arguments: readonly Expression[] }>;

export type Statement =
  | Block
  | Variable
  | Assignment
  | If
  | For
  | ForEach
  | Switch
  | Return
  | Throw
  | Try
  | CreateThread
  | InlineCpp
  | Node<"variables", { variables: readonly Variable[] }>
  | Node<"while" | "do", { condition: Expression; body: Statement }>
  | Node<"break" | "continue" | "empty">
  | Node<"assert", { condition: Expression }>
  | Node<"unsafe", { body: Block }>
  | Node<"expression", { expression: Expression }>;

export interface Branch {
  readonly condition: Expression;
  readonly body: Statement;
}

export interface Catch {
  /** Its name is empty where it is left out. */
  readonly variable: Variable;
  readonly body: Block;
}

export interface SwitchArm {
  /** A label without a value is `default`. */
  readonly labels: readonly { readonly value: Expression | undefined; readonly span: Span }[];
  readonly statements: readonly Statement[];
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOperator = (typeof COMPARISONS)[number];
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "&&" | "||";
export type UnaryOperator = "-" | "+" | "!" | "~";

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="] as const;

export function isComparison(operator: string): operator is ComparisonOperator {
  return COMPARISONS.includes(operator as ComparisonOperator);
}

/** Operators of one precedence, applied from the left. Flat, so that a long sum is not deep. */
export type Chain = Node<"chain", { first: Expression; links: readonly Link[] }>;
export type MemberAccess = Node<"member", { object: Expression; name: Name }>;
export type Scoped = Node<"scoped", { scope: Name; name: Name }>;
export type Call = Node<"call", { callee: Expression; arguments: readonly Expression[] }>;
export type Unary = Node<"unary", { operator: UnaryOperator; operand: Expression }>;
export type Conditional = Node<"conditional", { condition: Expression; whenTrue: Expression; whenFalse: Expression }>;
export type Cast = Node<"cast", { type: TypeNode; operand: Expression }>;
export type Index = Node<"index", { array: Expression; index: Expression }>;
export type Slice = Node<"slice", { array: Expression; start: Expression; count: Expression }>;
export type List = Node<"list", { items: readonly Expression[] }>;
/** `$"text {value:format}"`. A part that is a string has one byte to a character. */
export type Interpolation = Node<"interpolation", { parts: readonly (string | Placeholder)[] }>;
/** `new Shape::Circle(1.5)` has an alternative. */
export type NewObject = Node<
  "new",
  { type: TypeNode; alternative: Name | undefined; arguments: readonly Expression[] }
>;
/** `shape is Circle`, or `shape is Shape::Circle`. */
export type Is = Node<"is", { operand: Expression; alternative: Expression }>;
/** `(a, b) => a < b`. A body without braces is an expression or an assignment. */
export type Closure = Node<"closure", { parameters: readonly Variable[]; body: Statement }>;
export type NewArray = Node<"newArray", { element: TypeNode; length: Expression }>;

export type Expression =
  | Chain
  | MemberAccess
  | Scoped
  | Call
  | Unary
  | Conditional
  | Cast
  | Index
  | Slice
  | List
  | Interpolation
  | NewObject
  | NewArray
  | Is
  | Closure
  | Node<"integer", { value: bigint }>
  | Node<"floating", { value: number; single: boolean }>
  | Node<"character", { value: number }>
  | Node<"boolean", { value: boolean }>
  /** `bytes` has one byte to a character; `size` is the array's `.sz`. */
  | Node<"string", { bytes: string; size: number }>
  | Node<"name", { name: Name }>
  | Node<"parentheses" | "dereference", { operand: Expression }>
  | Node<"null" | "this" | "thisref" | "missing">;

export interface Placeholder {
  readonly value: Expression;
  readonly format: Format | undefined;
}

/** `[<>^][0][width][.precision][x X b e f]` */
export interface Format {
  readonly alignment: "<" | ">" | "^" | undefined;
  readonly fillsWithZeros: boolean;
  readonly width: number;
  readonly precision: number | undefined;
  readonly style: "x" | "X" | "b" | "e" | "f" | undefined;
  readonly span: Span;
}

export interface Link {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
  readonly span: Span;
}
