import type { ParsedFile, TypeNode } from "./tree.ts";

/** Calls `visit` for each object in a part of the tree, parents first. Spans are not entered. */
export function forEachNode(root: unknown, visit: (node: object) => void): void {
  if (typeof root !== "object" || root === null || "file" in root) return;
  if (!Array.isArray(root)) visit(root);
  for (const part of Object.values(root)) forEachNode(part, visit);
}

export function isTypeNode(node: object): node is TypeNode {
  return "heap" in node;
}

export function declarationAt(
  { declarations }: ParsedFile,
  offset: number,
): ParsedFile["declarations"][number] | undefined {
  return declarations.findLast((node) => ("span" in node ? node.span : node.name.span).start <= offset);
}
