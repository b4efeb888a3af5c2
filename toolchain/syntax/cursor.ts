import type { Code } from "../diagnostics/catalogue.ts";
import type { Details, Problems } from "../diagnostics/diagnostic.ts";
import { type Fix, replaceWith } from "../diagnostics/fix.ts";
import { positionAt, type Span } from "../diagnostics/source.ts";
import { adviseOnForeignSyntax } from "./foreign-syntax.ts";
import type { Scanned, Token } from "./scanner.ts";
import type { Generate, Name } from "./tree.ts";

export const MAX_NESTING = 256;

/** For a symbol that stands where it can't, with the one that was probably meant. */
const MISPLACED_SYMBOLS: ReadonlyMap<string, { readonly hint: string; readonly meant?: string }> = new Map([
  ["->", { hint: "Use '.', which also follows pointers.", meant: "." }],
  ["=", { hint: "Assignment is a statement of its own. To compare, use '=='.", meant: "==" }],
  ["++", { hint: "'++' is a statement of its own." }],
  ["--", { hint: "'--' is a statement of its own." }],
]);

/**
 * The parser's place in the tokens. After an error it is in panic mode: it matches nothing and reports nothing, so every rule
 * returns what it has, until a rule that knows a safe place to go on calls `resume`. recovery.ts finds those places.
 */
export class Cursor {
  readonly generates: Generate[] = [];
  panicking = false;
  /** How often panic mode was entered, with or without a report. */
  failures = 0;
  /** The value of `failures` where the current method body began. */
  failuresBeforeBody = 0;
  /** A class whose heading is broken may have lost its name, its base or its interfaces. */
  brokenHeading = false;
  /** How many blocks have ended without their `}`. */
  unclosedBlocks = 0;
  /** The rest of the file is gone, and its loss has been reported. */
  truncated: boolean;
  /** Only the cursor itself moves on. */
  token: Token;
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;
  private deepest = 0;
  private lastFaultyLine = 0;

  constructor(
    scanned: Scanned,
    readonly problems: Problems,
    /** What messages call the place after the last token. */
    private readonly ending = "the end of the file",
  ) {
    this.tokens = scanned.tokens;
    this.token = this.peek(0);
    this.truncated = scanned.truncated;
  }

  /** A cursor for tokens that lie inside one of this cursor's. It goes on counting the depth. */
  inside(scanned: Scanned, ending: string): Cursor {
    const inner = new Cursor(scanned, this.problems, ending);
    inner.depth = this.depth;
    return inner;
  }

  /** What such a cursor has read is a part of this one's tree, and counts for its depth. */
  include(inner: Cursor): void {
    this.deepest = Math.max(this.deepest, inner.deepest);
  }

  get previous(): Token {
    return this.peek(-1);
  }

  get atEnd(): boolean {
    return this.token.kind === "end";
  }

  get startsLine(): boolean {
    return /[\r\n]/.test(this.token.file.text.slice(this.previous.end, this.token.start));
  }

  peek(ahead: number): Token {
    const { tokens } = this;
    const at = this.index + ahead;
    return tokens[at < 0 ? 0 : at < tokens.length ? at : tokens.length - 1] as Token;
  }

  at(text: string, next?: string): boolean {
    return this.token.text === text && !this.panicking && (next === undefined || this.peek(1).text === next);
  }

  atKind(kind: Token["kind"]): boolean {
    return !this.panicking && this.token.kind === kind;
  }

  advance(): Token {
    const token = this.token;
    if (token.kind !== "end") this.token = this.tokens[++this.index] as Token;
    return token;
  }

  eat(text: string): boolean {
    const found = this.at(text);
    if (found) this.advance();
    return found;
  }

  expect(text: string): void {
    if (!this.eat(text)) this.expectedToken(`'${text}'`);
  }

  /** A forgotten `;` at the end of a line is reported there, and costs nothing after it. */
  expectSemicolon(hint?: string): void {
    if (this.eat(";") || this.panicking) return;
    const forgotten = (this.startsLine || this.at("}")) && this.token.kind !== "invalid" && !this.atEnd;
    if (!forgotten) this.expectedToken("';'", hint);
    else {
      const gap = this.gap();
      this.report("syntax", gap, "Expected ';'.", {
        hint: "End the line with a semicolon.",
        fix: replaceWith(gap, ";"),
      });
    }
  }

  expectName(what: string): Name {
    if (this.atKind("name")) return { text: this.token.text, span: this.advance() };
    this.expected(what, this.token.kind === "keyword" ? `'${this.token.text}' is a keyword.` : undefined);
    return { text: "", span: this.gap() };
  }

  /** Items between commas, up to and including `close`. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.panicking || this.eat(close)) return items;
    do items.push(item());
    while (this.eat(","));
    this.expect(close);
    return items;
  }

  /** `what` names a construct, such as "an expression". */
  expected(what: string, hint?: string): void {
    this.failExpecting(what, this.atEnd, hint);
  }

  /** `what` quotes punctuation or a keyword. If a line has just ended, the error is there, where it was left out. */
  expectedToken(what: string, hint?: string): void {
    this.failExpecting(what, this.atEnd || this.startsLine, hint);
  }

  private failExpecting(what: string, cutShort: boolean, hint: string | undefined): void {
    if (this.panicking) return;
    const { token } = this;
    const found = this.atEnd ? this.ending : `'${token.kind === "raw" ? "[[" : token.text.slice(0, 40)}'`;
    const misplaced = hint === undefined && token.kind === "symbol" ? MISPLACED_SYMBOLS.get(token.text) : undefined;
    const fix = misplaced?.meant === undefined ? undefined : replaceWith(token, misplaced.meant);
    const advice = adviseOnForeignSyntax((offset) => this.peek(offset)) ?? { hint: hint ?? misplaced?.hint, fix };
    const span = cutShort ? this.gap() : token;
    this.fail("syntax", span, `Expected ${what}, but found ${found}.`, advice.hint, advice.fix);
  }

  fail(code: Code, span: Span, message: string, hint?: string, fix?: Fix): void {
    if (this.panicking) return;
    const known = this.token.kind === "invalid" || (this.atEnd && this.truncated);
    if (!known) this.report(code, span, message, { hint, fix });
    this.failQuietly();
  }

  /** For what follows from an error that has been reported. */
  failQuietly(): void {
    this.panicking = true;
    this.failures++;
  }

  resume(): void {
    this.panicking = false;
  }

  spanFrom(first: Span): Span {
    return { file: first.file, start: first.start, end: Math.max(first.start, this.previous.end) };
  }

  /** The empty place just after the last token. */
  gap(): Span {
    return { file: this.token.file, start: this.previous.end, end: this.previous.end };
  }

  /** Runs a rule one level deeper. The limit keeps every later pass within the call stack. */
  nested<Result>(rule: () => Result): Result {
    this.reach(++this.depth);
    const result = rule();
    this.depth--;
    return result;
  }

  /**
   * Like `nested`, for a rule that deepens the tree in a loop: in `a.b().c`, each suffix becomes the parent of all before it.
   * The rule calls `wrap` for each new parent.
   */
  wrapping<Result>(rule: (wrap: () => void) => Result): Result {
    const outer = this.deepest;
    this.deepest = this.depth;
    const result = rule(() => this.reach(this.deepest + 1));
    this.deepest = Math.max(outer, this.deepest);
    return result;
  }

  /** A second error on a line nearly always follows from the first. */
  private report(code: Code, span: Span, message: string, details: Details): void {
    const { line } = positionAt(span.file, span.start);
    if (line !== this.lastFaultyLine) this.problems.report(code, span, message, details);
    this.lastFaultyLine = line;
  }

  private reach(depth: number): void {
    this.deepest = Math.max(this.deepest, depth);
    if (depth <= MAX_NESTING) return;
    this.fail("too-deep", this.token, `The code is nested more than ${MAX_NESTING} levels deep.`);
    this.truncated = true;
    this.index = this.tokens.length - 1;
    this.token = this.peek(0);
  }
}
