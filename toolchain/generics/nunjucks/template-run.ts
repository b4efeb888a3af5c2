import nunjucks, { type Callable, type Place } from "nunjucks";
import { LINE_END, MAX_SOURCE_BYTES, type SourceFile } from "../../diagnostics/source.ts";
import type { Pieces } from "../pieces.ts";
import { asSentence, type FailureKind, spanAt, TemplateError, TOO_LARGE } from "../template-error.ts";
import type { Hook } from "./instrument.ts";

const MAX_STEPS = 2_000_000;
const MAX_CALL_DEPTH = 256;
/** Text may be captured and filtered a few times on its way out. */
const MAX_HANDLED_CHARACTERS = 8 * MAX_SOURCE_BYTES;

export interface Site extends Place {
  readonly path: string;
  readonly file: SourceFile;
}

/** The state of one rendering: where it is, what it has spent, and why it stopped. */
export class TemplateRun {
  /** Nunjucks wraps and rethrows what passes through it, so the first cause is kept here. */
  private failure: TemplateError | undefined;
  private steps = 0;
  private characters = 0;
  private depth = 0;

  constructor(
    public site: Site,
    private readonly pieces: Pieces,
    private readonly resolveFile: (name: string, site: Site) => string,
  ) {}

  readonly hooks: Readonly<Record<Hook, (value: unknown) => unknown>> = {
    text: (value) => this.emit(String(value), false),
    print: (value) => (isMacroText(value) ? String(value) : this.emit(this.printable(value), true)),
    step: () => "",
    enter: () => {
      if (++this.depth <= MAX_CALL_DEPTH) return "";
      return this.stop("endless-expansion", `Macros and includes are nested more than ${MAX_CALL_DEPTH} deep.`);
    },
    leave: () => {
      this.depth--;
      return "";
    },
    captured: (value) => this.measured(this.pieces.text(String(value))),
    result: (value) => this.measured(isMacroText(value) ? this.pieces.text(String(value)) : value),
    operand: (value) => (value === undefined ? this.noValue() : value),
    callee: (value) => {
      if (typeof value !== "function") return this.stop("template", "This is not a macro or a function.");
      const { site } = this;
      // The arguments are evaluated in between, and move the site.
      return (...given: unknown[]): unknown => {
        this.site = site;
        return value(...given);
      };
    },
    file: (value) => this.guarded(() => this.resolveFile(this.printable(value), this.site)),
  };

  readonly globals: Readonly<Record<string, Callable>> = {
    fail: (message: unknown) => this.stop("refused", String(message ?? "The template refuses these arguments.")),
    range: (first: number, second?: number, stride?: number) => {
      const [start, end, step] = second === undefined ? [0, first, 1] : [first, second, stride || 1];
      if (![start, end, step].every((bound) => typeof bound === "number"))
        this.stop("template", "range takes numbers.");
      const length = Math.max(0, Math.ceil((end - start) / step));
      this.spend(length);
      return Array.from({ length }, (_, index) => start + index * step);
    },
  };

  spend(steps: number): void {
    if (this.failure) throw this.failure;
    this.steps += steps;
    if (this.steps > MAX_STEPS) this.stop("endless-expansion", `The template takes more than ${MAX_STEPS} steps.`);
  }

  stop(kind: FailureKind, message: string, hint?: string): never {
    this.failure ??= new TemplateError(kind, spanAt(this.site.file, this.site), message, hint);
    throw this.failure;
  }

  /** Whatever the work throws comes out as the run's one located error. */
  guarded<Result>(work: () => Result): Result {
    try {
      const result = work();
      if (this.failure) throw this.failure;
      return result;
    } catch (error) {
      if (error instanceof TemplateError) this.failure ??= error;
      const cause = (error instanceof Error ? error.message : String(error)).split("\n").at(-1) ?? "";
      if (cause.includes("call stack")) this.stop("endless-expansion", "Macros and includes are nested too deeply.");
      return this.stop("template", asSentence(`The template failed: ${cause.replace(/^\s*\w*Error: /, "")}`));
    }
  }

  private emit(text: string, printed: boolean): string {
    return this.pieces.ticket({ text: this.measured(text), file: this.site.file, line: this.site.lineno + 1, printed });
  }

  private measured<Value>(value: Value): Value {
    const size = typeof value === "string" || Array.isArray(value) ? value.length : 0;
    this.characters += size;
    if (size > MAX_SOURCE_BYTES || this.characters > MAX_HANDLED_CHARACTERS) this.stop("endless-expansion", TOO_LARGE);
    return value;
  }

  private printable(value: unknown): string {
    if (value === undefined || value === null) return this.noValue();
    if (typeof value === "function") this.stop("template", "This is a macro or a function.", "Call it with ( ).");
    if (typeof value === "number" && !Number.isFinite(value)) this.stop("template", "This gives no finite number.");
    if (typeof value === "object" && !Array.isArray(value)) this.stop("template", "This is a table, not text.");
    return String(value).replace(LINE_END, "\n");
  }

  private noValue(): never {
    return this.stop("template", "This has no value.", "Look for a missing macro argument, member or 'set'.");
  }
}

function isMacroText(value: unknown): boolean {
  return value instanceof nunjucks.runtime.SafeString;
}
