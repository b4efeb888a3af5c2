import { toByteString } from "../syntax/decode.ts";
import { rawBlockText } from "../syntax/literals.ts";
import { type LineOrigin, type Span, writtenAt } from "../syntax/source.ts";
import type { InlineCpp } from "../syntax/tree.ts";
import { textLiteral } from "./cpp-literals.ts";

/** A piece of a C++ file. Only inline C++ has several lines. */
export interface Line {
  readonly text: string;
  /** What g++'s errors and gdb should point at: a line of Sappeur, or the C++ file itself. Absent where it is all the same. */
  readonly origin?: LineOrigin | "generated" | undefined;
}

/** A gap this small is closed by empty lines, which read better than a #line. */
const LARGEST_PADDING = 2;

export function lineAt(span: Span, text: string): Line {
  return { text, origin: writtenAt(span) };
}

/** Verbatim and on lines of its own, since it may hold preprocessor lines or end in a comment. */
export function inlineLine({ content }: InlineCpp): Line {
  return lineAt(content, `${toByteString(rawBlockText(content), content.file.encoding).trimEnd()}\n`);
}

export function renderLines(lines: readonly Line[], fileName: string, pathPrefix = ""): string {
  const pathOf = ({ file }: LineOrigin): string => (file.owner === "library" ? file.path : pathPrefix + file.path);
  const output: string[] = [];
  let written = 0;
  /** Where the C++ compiler takes the next line to be; unknown after inline C++, which may have skipped a #line. */
  let next: { path: string; line: number } | undefined = { path: fileName, line: 1 };
  const write = (text: string): void => {
    output.push(text);
    const count = text.includes("\n") ? text.split("\n").length : 1;
    written += count;
    next = next && count === 1 ? { path: next.path, line: next.line + 1 } : undefined;
  };
  const moveTo = (path: string, line: number): void => {
    const gap = next?.path === path ? line - next.line : -1;
    if (gap >= 0 && gap <= LARGEST_PADDING) for (let filled = 0; filled < gap; filled++) write("");
    else write(next?.path === path ? `#line ${line}` : `#line ${line} ${textLiteral(path)}`);
    next = { path, line };
  };
  const isOnLastLine = (origin: LineOrigin): boolean => next?.path === pathOf(origin) && next.line === origin.line + 1;
  for (const { text, origin } of lines) {
    // What shares a line in Sappeur does so in C++, unless it is inline C++.
    if (typeof origin === "object" && isOnLastLine(origin) && output.at(-1) && !text.includes("\n")) {
      output.push(`${output.pop()} ${text.trimStart()}`);
      continue;
    }
    if (origin === "generated" && next?.path !== fileName) moveTo(fileName, written + 2);
    else if (origin && origin !== "generated") moveTo(pathOf(origin), origin.line);
    write(text);
  }
  return `${output.join("\n")}\n`;
}
