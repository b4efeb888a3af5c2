/**
 * Reads the size of a vector or a string where it lies, since a development build would make a call of it in each round of a loop.
 *
 *     let t1 = names.size()          let t1 = names._size
 */
import { SIZE_FIELDS } from "../../semantics/model/known-names.ts";
import { isLibrary } from "../../semantics/model/symbols.ts";
import type { Call, LoweredBody, Value } from "../ir/nodes.ts";
import { blocksOf, rewriteBody, walk } from "../ir/traverse.ts";

export function readSizes(body: LoweredBody): LoweredBody {
  let hasAny = false;
  walk(blocksOf(body), { value: (value) => (hasAny ||= value.kind === "call" && sizeFor(value) !== undefined) });
  return hasAny ? rewriteBody(body, { value: (value) => (value.kind === "call" && sizeFor(value)) || value }) : body;
}

function sizeFor({ method, receiver, type }: Call): Value | undefined {
  const known = SIZE_FIELDS.get(method.owner.instanceOf?.template ?? "");
  if (!receiver || known?.method !== method.name || method.parameters.length > 0) return undefined;
  // The project may have given it another body.
  if (!isLibrary(method) || !method.definition || !isLibrary(method.definition)) return undefined;
  const field = method.owner.fields.find(({ name }) => name === known.field);
  return field && { kind: "field", type, object: receiver, field };
}
