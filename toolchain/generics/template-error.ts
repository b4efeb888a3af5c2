import type { Place } from "nunjucks";
import { type Diagnostic, diagnostic } from "../diagnostics/diagnostic.ts";
import { type Expansion, lineSpan, positionAt, type SourceFile, type Span, textOf } from "../diagnostics/source.ts";

export type Request = NonNullable<Expansion["request"]>;

/** "refused" is a template's own `fail(…)`: the fault lies with the use. */
export type FailureKind = "template" | "endless-expansion" | "refused";

export const TOO_LARGE = "The expansion is larger than 16 MiB.";

/** The one reason why a template gave no text. */
export class TemplateError extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }

  toDiagnostic(request: Request): Diagnostic {
    const { kind, span, message, hint } = this;
    if (kind === "refused") {
      const notes = [{ span, message: "The template refuses it here." }];
      const advice = "Choose other arguments, or declare the class yourself.";
      return diagnostic("bad-instance", request.span, `${request.name}: ${message}`, { notes, hint: advice });
    }
    // As an expansion of itself, the template is shown with the chain of uses like any error in an instance.
    const { file } = span;
    const origins = Array.from({ length: positionAt(file, span.start).line }, (_, index) => ({
      file,
      line: index + 1,
    }));
    return diagnostic(kind, { ...span, file: { ...file, expansion: { origins, request } } }, message, { hint });
  }
}

/** The word at a place that Nunjucks names. */
export function spanAt(file: SourceFile, { lineno, colno }: Place): Span {
  const line = lineSpan(file, lineno + 1);
  const start = Math.min(line.start + colno, line.end);
  const word = /^\w*/.exec(textOf({ ...line, start }))?.[0] ?? "";
  return { file, start, end: Math.min(start + Math.max(1, word.length), line.end) };
}

export function asSentence(text: string): string {
  const line = text.trim().replace(/\s+/g, " ");
  return line.charAt(0).toUpperCase() + line.slice(1) + (/[.!?]$/.test(line) ? "" : ".");
}
