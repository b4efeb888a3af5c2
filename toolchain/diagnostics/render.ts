import colours from "picocolors";
import type { Code, Severity } from "./catalogue.ts";
import type { Diagnostic, Note } from "./diagnostic.ts";
import { lineSpan, positionAt, type Span, textOf, writtenAt } from "./source.ts";
import { compareTexts } from "./text-order.ts";

export type DisplayPath = (path: string) => string;

export interface RenderOptions {
  readonly colour: boolean;
  readonly displayPath: DisplayPath;
}

export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface DiagnosticRecord extends Place {
  readonly severity: Severity;
  readonly code: Code;
  readonly message: string;
  readonly hint: string;
  readonly notes: readonly (Place & { readonly message: string })[];
}

const EXCERPT_WIDTH = 160;
const MOST_REQUEST_NOTES = 4;

/** Sorts by place, and keeps one of the copies that several instances of a template cause. */
export function arrange(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const firstAt = new Map<string, Diagnostic>();
  const kept: { diagnostic: Diagnostic; place: Place }[] = [];
  const seen = new Set<string>();
  for (const diagnostic of diagnostics) {
    const place = placeOf(diagnostic.span, (path) => path);
    const lineKey = `${place.path}:${place.line}:${diagnostic.code}`;
    const exactKey = `${lineKey}:${diagnostic.message}`;
    const first = firstAt.get(lineKey) ?? diagnostic;
    if (seen.has(exactKey) || (first.span.file !== diagnostic.span.file && diagnostic.span.file.expansion)) continue;
    firstAt.set(lineKey, first);
    seen.add(exactKey);
    kept.push({ diagnostic, place });
  }
  kept.sort(({ place: a }, { place: b }) => compareTexts(a.path, b.path) || a.line - b.line || a.column - b.column);
  return kept.map(({ diagnostic }) => diagnostic);
}

export function toRecord(diagnostic: Diagnostic, displayPath: DisplayPath): DiagnosticRecord {
  const { severity, code, message, hint } = diagnostic;
  const notes = allNotes(diagnostic).map((note) => ({ ...placeOf(note.span, displayPath), message: note.message }));
  return { ...placeOf(diagnostic.span, displayPath), severity, code, message, hint, notes };
}

export function renderText(diagnostic: Diagnostic, options: RenderOptions): string {
  const { bold, red, yellow, cyan, green, dim } = colours.createColors(options.colour);
  const section = (span: Span, label: string, text: string): string[] => {
    const { path, line, column } = placeOf(span, options.displayPath);
    const heading = `${bold(`${printable(path)}:${line}:${column}:`)} ${label} ${text}`;
    const shown = excerpt(span);
    if (!shown) return [heading];
    const gutter = String(line).padStart(5);
    return [
      heading,
      `${dim(`${gutter} |`)} ${shown.line}`,
      `${dim(`${" ".repeat(gutter.length)} |`)} ${green(shown.caret)}`,
    ];
  };
  const label = bold((diagnostic.severity === "error" ? red : yellow)(`${diagnostic.severity}:`));
  return [
    ...section(diagnostic.span, label, `${printable(diagnostic.message)} ${dim(`[${diagnostic.code}]`)}`),
    `      ${cyan("hint:")} ${printable(diagnostic.hint)}`,
    ...allNotes(diagnostic).flatMap((note) => section(note.span, cyan("note:"), printable(note.message))),
  ].join("\n");
}

function placeOf(span: Span, displayPath: DisplayPath): Place {
  const { file, line } = writtenAt(span);
  return { path: displayPath(file.path), line, column: positionAt(span.file, span.start).column };
}

/** The diagnostic's own notes, then the uses that asked for the instance it stands in. */
export function allNotes(diagnostic: Diagnostic): Note[] {
  const requests: Note[] = [];
  for (let request = diagnostic.span.file.expansion?.request; request; request = request.span.file.expansion?.request) {
    requests.push({ span: request.span, message: `${request.name} is asked for here.` });
  }
  // Of a long chain, the innermost uses and the one in the user's own code matter.
  requests.splice(MOST_REQUEST_NOTES - 1, requests.length - MOST_REQUEST_NOTES);
  return [...diagnostic.notes, ...requests];
}

function excerpt(span: Span): { line: string; caret: string } | undefined {
  const { line, column } = positionAt(span.file, span.start);
  const whole = textOf(lineSpan(span.file, line));
  if (whole.trim() === "") return undefined;
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const shown = printable(whole.slice(from, from + EXCERPT_WIDTH));
  const indent = shown.slice(0, column - 1 - from).replace(/[^\t]/gu, " ");
  const width = Math.min(span.end - span.start, shown.length - indent.length);
  return { line: shown, caret: `${indent}^${"~".repeat(Math.max(0, width - 1))}` };
}

/** Control characters in a source file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}
