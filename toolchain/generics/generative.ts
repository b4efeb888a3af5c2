import { MAX_SOURCE_BYTES, positionAt, type Span } from "../diagnostics/source.ts";
import { rawBlockText } from "../syntax/literals.ts";
import type { GenerativeNode } from "../syntax/tree.ts";
import type { ExpandedText } from "./pieces.ts";
import { TemplateError, TOO_LARGE } from "./template-error.ts";

/** One of a generative function's two blocks, with each `@parameter@` replaced. */
export function expandBlock(node: GenerativeNode, block: Span, given: readonly string[]): ExpandedText | TemplateError {
  const values = new Map(node.parameters.map(({ text }, index) => [`@${text}@`, given[index] ?? ""]));
  const body = rawBlockText(block);
  const parts = values.size > 0 ? body.split(new RegExp(`(${[...values.keys()].join("|")})`)) : [body];
  const replaced = parts.map((part) => values.get(part) ?? part);
  if (replaced.reduce((size, part) => size + part.length, 0) > MAX_SOURCE_BYTES) {
    return new TemplateError("endless-expansion", node.name.span, TOO_LARGE);
  }
  const { file } = block;
  const first = positionAt(file, block.start).line;
  return { text: replaced.join(""), origins: body.split("\n").map((_, index) => ({ file, line: first + index })) };
}
