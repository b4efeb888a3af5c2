/** A program calls few of a generic class's methods. Where a text is known to be sound, a body is parsed at its first use. */
import { Problems } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { Cursor } from "./cursor.ts";
import { parseBlock } from "./parse-statements.ts";
import { parseFile } from "./parser.ts";
import { scanPart } from "./scanner.ts";
import type { Block, ParsedFile, Statement } from "./tree.ts";

/** The start and the end of each body, in turn. Undefined if a body might matter to a program that does not call it. */
export function skippableBodiesOf({ declarations, problems, generates }: ParsedFile): number[] | undefined {
  if (problems.length > 0 || generates.length > 0) return undefined;
  return declarations.flatMap((node) => (node.kind === "definition" ? [node.body.span.start, node.body.span.end] : []));
}

/** `bodies` is what `skippableBodiesOf` has found in the same text. The comments inside them are left out. */
export function parseHeadings(file: SourceFile, bodies: readonly number[]): ParsedFile {
  const parsed = parseFile(file, bodies);
  const declarations = parsed.declarations.map((node) =>
    node.kind === "definition" ? { ...node, body: lateBlock(node.body.span) } : node,
  );
  return { ...parsed, declarations };
}

function lateBlock(span: Span): Block {
  let statements: readonly Statement[] | undefined;
  return {
    kind: "block",
    span,
    get statements() {
      if (!statements) {
        const problems = new Problems();
        statements = parseBlock(new Cursor(scanPart(span, problems), problems)).statements;
      }
      return statements;
    },
  };
}
