import type { SourceFile } from "../diagnostics/source.ts";
import type { ParsedFile } from "./tree.ts";

/** A false match only costs a needless parse. */
const POSSIBLE_HEADING = /\b(\w+)::~?\w+\([^;{}()]*\)\s*[:{]/g;

export function holdsBodies(file: SourceFile): boolean {
  return /\.ai$/i.test(file.path);
}

/** The classes whose bodies the file may hold, found without parsing it. */
export function possibleOwnersIn({ text }: SourceFile): string[] {
  return [...new Set([...text.matchAll(POSSIBLE_HEADING)].map(([, owner = ""]) => owner))];
}

/** Undefined for a file that matters even if none of its names is used, such as one with an error. */
export function outlineOf(parsed: ParsedFile): string[] | undefined {
  if (holdsBodies(parsed.file)) return possibleOwnersIn(parsed.file);
  const { problems, declarations } = parsed;
  if (problems.length > 0 || declarations.some(({ kind }) => kind === "generative" || kind === "definition"))
    return undefined;
  return namesDeclaredIn(parsed);
}

export function namesDeclaredIn({ declarations }: ParsedFile): string[] {
  const names = declarations.flatMap((node) => (node.kind === "enum" ? [node.name, ...node.values] : node.name));
  return [...new Set(names.map(({ text }) => text))];
}
