import type { Local, LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { rewriteBody, rewriteValue } from "../../ir/traverse.ts";
import { read, retain, withoutEnds } from "../../ir/values.ts";

/** The same pointer, without taking or moving a count. It must not be a new one. */
export function uncounted(value: Value): Value {
  if (value.kind === "convert") return { ...value, operand: uncounted(value.operand) };
  if (value.kind === "share") return { ...value, isBorrowed: true };
  return value.kind === "retain" ? value.operand : value.kind === "move" ? read(value.local) : value;
}

/** Makes owned locals borrowed: they take no count, have none to hand on, and release none. */
export function dropCounts(body: LoweredBody, locals: ReadonlySet<Local>): LoweredBody {
  if (locals.size === 0) return body;
  for (const local of locals) local.storage = "borrowed";
  const isDropped = (local: Local): boolean => locals.has(local);
  const withoutCount = (statement: Statement): Statement => {
    if (statement.kind === "let" && statement.value && isDropped(statement.local))
      return { ...statement, value: uncounted(statement.value) };
    const isSet = statement.kind === "store" && statement.target.kind === "local" && isDropped(statement.target.local);
    return isSet ? { ...statement, value: uncounted(statement.value) } : statement;
  };
  return rewriteBody(body, {
    value: (value) =>
      rewriteValue(value, (part) => (part.kind === "move" && isDropped(part.local) ? retain(read(part.local)) : part)),
    statement: (statement) => withoutEnds(withoutCount(statement), isDropped) ?? [],
  });
}
