import type { Problems } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { type Quoted, scanInterpolation, scanQuoted } from "./quoting.ts";

/** An "invalid" token has been reported already. A "raw" one is `[[ … ]]`. */
export type TokenKind = "name" | "keyword" | "symbol" | "number" | "character" | TextKind | "raw" | "invalid" | "end";
/** `"…"`, `R"(…)"` and `$"…"`. */
type TextKind = "string" | "rawString" | "interpolation";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

export interface Scanned {
  readonly tokens: readonly Token[];
  readonly comments: readonly Span[];
  /** An unclosed comment or block swallowed the rest of the file. */
  readonly truncated: boolean;
}

export const TYPE_KEYWORDS: ReadonlySet<string> = new Set("void bool char short int longlong float double".split(" "));

/** The language's other words are keywords only where they start their construct. */
const KEYWORDS: ReadonlySet<string> = new Set([
  ...TYPE_KEYWORDS,
  ..."class enum static virtual external thisreturn inline_cpp var if else while do for switch case".split(" "),
  ..."default break return new cast this thisref NULL true false".split(" "),
]);

const LINE_COMMENT = /\/\/[^\r\n]*/y;
// Takes trailing letters too, so that `12abc` is one bad number.
const NUMBER = /0[xX]\w*|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]\d+)?\w*/y;
const RAW_STRING_START = /R"(\w*)\(/y;
const SYMBOL = /<<=|>>=|::|\+\+|--|->|=>|&&|\|\||<<|>>|[-+*/%&|^=!<>]=?|[(){}[\],;:.?~]/y;
const FOREIGN_WORD = /[^\0-\x7f][\w\u0080-\uffff]*|#[^\r\n]*|`[^`\r\n]*`|[\s\S]/y;

/** Most of a text is of these sorts, and a table finds their ends far sooner than a pattern does. */
const [SPACE, LETTER, DIGIT, PUNCTUATION] = [1, 2, 3, 4];
const SORTS = Uint8Array.from({ length: 128 }, (_, code) => {
  const patterns = [/[ \t\r\n\f\v]/, /[A-Za-z_]/, /\d/, /[(){}\],;?~]/];
  return patterns.findIndex((pattern) => pattern.test(String.fromCharCode(code))) + 1;
});

const INTERPOLATION_HINT = 'Text with values in it is written $"{x}", with the " directly after the $.';
const STRAY_HINTS: ReadonlyMap<string, string> = new Map([
  ["#", "Sappeur has no preprocessor: use Import, const or inline_cpp[[ ]]."],
  ["$", INTERPOLATION_HINT],
  ["`", INTERPOLATION_HINT],
  ["@", "There are no annotations: 'override' is a plain word. A literal without escapes is R\"(…)\"."],
]);

export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && !KEYWORDS.has(text);
}

/** `skippedBlocks` has starts and ends in turn. Of each such block only the braces become tokens. */
export function scan(file: SourceFile, problems: Problems, skippedBlocks?: readonly number[]): Scanned {
  return new Scanner({ file, start: 0, end: file.text.length }, problems).run(skippedBlocks);
}

export function scanPart(part: Span, problems: Problems): Scanned {
  return new Scanner(part, problems).run();
}

function sortAt(text: string, offset: number): number {
  const code = offset < text.length ? text.charCodeAt(offset) : 0;
  return code < SORTS.length ? (SORTS[code] as number) : 0;
}

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly comments: Span[] = [];
  private readonly text: string;
  private readonly file: SourceFile;
  private offset: number;
  private truncated = false;

  constructor(
    { file, start, end }: Span,
    private readonly problems: Problems,
  ) {
    this.file = file;
    this.text = file.text.slice(0, end);
    this.offset = start;
  }

  run(skippedBlocks: readonly number[] = []): Scanned {
    for (let at = 0; at < skippedBlocks.length; at += 2) {
      while (this.offset <= (skippedBlocks[at] as number)) this.step();
      this.offset = (skippedBlocks[at + 1] as number) - 1;
    }
    while (this.offset < this.text.length) this.step();
    this.push("end", this.text.length);
    return { tokens: this.tokens, comments: this.comments, truncated: this.truncated };
  }

  private step(): void {
    const { text } = this;
    let at = this.offset;
    let sort = sortAt(text, at);
    if (sort === SPACE) {
      do at++;
      while (sortAt(text, at) === SPACE);
      this.offset = at;
    } else if (sort === PUNCTUATION) this.push("symbol", at + 1);
    else if (sort !== LETTER) this.otherToken();
    else if (text[at] === "R" && this.matches(RAW_STRING_START)) this.rawString();
    else {
      do sort = sortAt(text, ++at);
      while (sort === LETTER || sort === DIGIT);
      const name = text.slice(this.offset, at);
      this.push(KEYWORDS.has(name) ? "keyword" : "name", at, name);
    }
  }

  private otherToken(): void {
    const first = this.text.charAt(this.offset);
    const second = this.text.charAt(this.offset + 1);
    if (first === "/" && this.matches(LINE_COMMENT)) this.comment(LINE_COMMENT.lastIndex);
    else if (first === "/" && second === "*") this.blockComment();
    else if (first === "[" && second === "[") this.raw();
    else if (first === '"')
      this.quoted("string", scanQuoted(this.text, this.offset), 'End it with " on the same line.');
    else if (first === "'") this.character();
    else if (first === "$" && second === '"') this.interpolation();
    else if (first <= "9" && this.matches(NUMBER)) this.push("number", NUMBER.lastIndex);
    else if (this.matches(SYMBOL)) this.push("symbol", SYMBOL.lastIndex);
    else this.stray();
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  private spanTo(end: number): Span {
    return { file: this.file, start: this.offset, end };
  }

  private push(kind: TokenKind, end: number, text: string = this.text.slice(this.offset, end)): void {
    this.tokens.push({ file: this.file, start: this.offset, end, kind, text });
    this.offset = end;
  }

  private comment(end: number): void {
    this.comments.push(this.spanTo(end));
    this.offset = end;
  }

  private blockComment(): void {
    const close = this.text.indexOf("*/", this.offset + 2);
    if (close >= 0) this.comment(close + 2);
    else this.swallowRest("This comment is never closed.", "End it with */.");
  }

  private raw(): void {
    for (let at = this.offset + 2; at < this.text.length; at++) {
      if (this.text[at] === "\\") at++;
      else if (this.text[at] === "]" && this.text[at + 1] === "]") {
        this.push("raw", at + 2);
        return;
      }
    }
    this.swallowRest("This [[ block is never closed.", "End it with ]].");
  }

  private swallowRest(message: string, hint: string): void {
    this.problems.report("unclosed", this.spanTo(this.offset + 2), message, { hint });
    this.truncated = true;
    this.offset = this.text.length;
  }

  private rawString(): void {
    const tag = this.text.slice(this.offset + 2, RAW_STRING_START.lastIndex - 1);
    const ending = `)${tag}"`;
    const close = this.text.indexOf(ending, RAW_STRING_START.lastIndex);
    if (close >= 0) this.push("rawString", close + ending.length);
    else this.swallowRest("This raw literal is never closed.", `End it with ${ending}.`);
  }

  private character(): void {
    const previous = this.tokens.at(-1);
    const splitsNumber = previous?.kind === "number" && previous.end === this.offset;
    const hint = splitsNumber ? "Digits are grouped with _, as in 1_000." : "End it with ' on the same line.";
    this.quoted("character", scanQuoted(this.text, this.offset), hint);
  }

  private interpolation(): void {
    const scanned = scanInterpolation(this.text, this.offset);
    const last = scanned.braces.at(-1);
    const hint =
      last && this.text.slice(last.open, last.close).includes('\\"')
        ? 'Between the braces a quote needs no backslash, as in $"{ages["Ada"]}".'
        : 'Close each { with }, and end it with " on the same line. A brace itself is written \\{.';
    this.quoted("interpolation", scanned, hint);
  }

  private quoted(kind: TokenKind, { end, isClosed }: Quoted, hint: string): void {
    const what = kind === "interpolation" ? kind : `${kind} literal`;
    if (!isClosed) this.problems.report("unclosed", this.spanTo(end), `This ${what} is never closed.`, { hint });
    this.push(isClosed ? kind : "invalid", end);
  }

  private stray(): void {
    this.matches(FOREIGN_WORD);
    const end = FOREIGN_WORD.lastIndex;
    const previous = this.tokens.at(-1);
    if (previous?.kind !== "invalid") {
      const code = this.text.codePointAt(this.offset) ?? 0;
      const unicode = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      const shown = code > 0x20 && code < 0x7f ? `'${String.fromCodePoint(code)}'` : unicode;
      const hint = STRAY_HINTS.get(String.fromCodePoint(code));
      this.problems.report("stray-character", this.spanTo(end), `The character ${shown} can't stand here.`, { hint });
    }
    this.push("invalid", end);
  }
}
