import type { LineOrigin, SourceFile } from "../diagnostics/source.ts";
import { parseHeadings } from "../syntax/late-bodies.ts";
import { parseFile } from "../syntax/parser.ts";
import type { ParsedFile } from "../syntax/tree.ts";
import type { ExpandedText } from "./pieces.ts";
import { RecentCache } from "./recent-cache.ts";
import type { Request } from "./template-error.ts";

interface Entry {
  readonly parsed: ParsedFile;
  readonly expansion: { readonly origins: readonly LineOrigin[]; request: Request };
}

const parsedByPath = new RecentCache<Entry>();

/** An unchanged expansion keeps its tree between rebuilds. Only its request is renewed, as the asking file may be new. */
export function parseExpansion(path: string, expanded: ExpandedText, source: SourceFile, request: Request): ParsedFile {
  const { text, origins, bodies } = expanded;
  const { owner, encoding } = source;
  const known = parsedByPath.get(path);
  if (
    known?.parsed.file.text === text &&
    known.parsed.file.owner === owner &&
    sameOrigins(known.expansion.origins, origins)
  ) {
    known.expansion.request = request;
    return known.parsed;
  }
  const expansion = { origins, request };
  const file = { path, text, encoding, owner, expansion };
  return parsedByPath.set(path, { parsed: bodies ? parseHeadings(file, bodies) : parseFile(file), expansion }).parsed;
}

/** An instance as it is written to generated/: without trailing spaces, and without runs of blank lines. */
export function tidyText(file: SourceFile): string {
  const lines = file.text.split("\n").map((line) => line.trimEnd());
  const text = lines.filter((line, index) => line !== "" || lines[index - 1]).join("\n");
  return `${text.trimEnd()}\n`;
}

function sameOrigins(a: readonly LineOrigin[], b: readonly LineOrigin[]): boolean {
  return a.length === b.length && a.every(({ file, line }, index) => file === b[index]?.file && line === b[index].line);
}
