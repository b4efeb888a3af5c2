/**
 * Lets the last use of an owned local take over its count: `_head = retain(node)` becomes `_head = move(node)`, if neither
 * `node` nor a pointer that is borrowed from it is read afterwards. The object may then end before the local's scope does,
 * so this is only for types whose end no program can see.
 */
import type { Step } from "../../ir/control-flow.ts";
import type { Local, LoweredBody, Value } from "../../ir/nodes.ts";
import { rewriteBody } from "../../ir/traverse.ts";
import { converted, move, withoutUpcasts } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import type { Conventions } from "../../program/conventions.ts";
import { isAlias, PointerFlow } from "./pointer-flow.ts";

export function moveLastUses(body: LoweredBody, graph: ClassGraph, conventions: Conventions): LoweredBody {
  const flow = new PointerFlow(body, conventions.wayToResult);
  const dependents = flow.dependentsAmong(isAlias);
  const isLastUse = (local: Local, step: Step): boolean => {
    const aliases = dependents.get(local) ?? [];
    const isNeededLater = [local, ...aliases].some((one) => one !== step.defines && flow.liveAfter(one).has(step));
    const mentions = step.reads.filter((one) => one === local || aliases.includes(one));
    return !isNeededLater && mentions.length === 1 && step.defines !== local;
  };

  const moves = new Map<Value, Value>();
  for (const step of flow.steps) {
    const [value] = step.values;
    const retained = value && withoutUpcasts(value);
    const source = retained?.kind === "retain" ? withoutUpcasts(retained.operand) : undefined;
    if (!value || source?.kind !== "local") continue;
    const { local } = source;
    const isMovable = local.storage === "owned" && !flow.exposed.has(local) && !graph.hasVisibleEnd(local.type);
    if (isMovable && isLastUse(local, step)) moves.set(value, converted(move(local), value.type));
  }
  return moves.size === 0 ? body : rewriteBody(body, { value: (value) => moves.get(value) ?? value });
}
