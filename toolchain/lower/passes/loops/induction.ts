import { INT, isAggregate, isCounted } from "../../../semantics/model/types.ts";
import type { Element, Local, Statement, Value } from "../../ir/nodes.ts";
import { rewriteValue, walk } from "../../ir/traverse.ts";
import { isPlain, isSameValue, isTemporary } from "../../ir/values.ts";
import { uncounted } from "../ownership/drop-counts.ts";
import type { Writes } from "./writes.ts";

/** How an index moves from round to round: not at all, by one, or by some other fixed amount. */
export type Stride = "none" | "unit" | "other";

/** A pointer that must not be NULL, an element that must exist in every round, or an index that must stay below a container's size. */
export type Requirement =
  | { readonly pointer: Value }
  | { readonly element: Element; readonly stride: Stride }
  | { readonly length: Value; readonly index: Value; readonly stride: Stride };

/**
 * Tells which values are the same in every round of a loop, and which are linear in its counter. It collects what must hold to
 * evaluate those before the loop: each requirement can be tested without a trap once those before it hold.
 */
export class Induction {
  readonly requirements: Requirement[] = [];
  private readonly declared = new Set<Local>();
  private readonly definitions = new Map<Local, Value>();

  constructor(
    private readonly counter: Local,
    statements: readonly Statement[],
    private readonly writes: Writes,
  ) {
    walk(statements, {
      statement: (statement) => {
        if (statement.kind !== "let") return;
        const { local } = statement;
        const value = statement.value && uncounted(statement.value);
        this.declared.add(local);
        if (value && isPlain(value) && value.kind !== "string" && isTemporary(local) && !writes.locals.has(local))
          this.definitions.set(local, this.resolve(value));
      },
    });
  }

  /** With the loop's temporaries replaced by their values. The other methods take values in this form. */
  resolve(value: Value): Value {
    return rewriteValue(value, (part) => (part.kind === "local" && this.definitions.get(part.local)) || part);
  }

  requirePointer(pointer: Value): boolean {
    if (!this.isInvariant(pointer)) return false;
    if (!this.requirements.some((one) => "pointer" in one && isSameValue(one.pointer, pointer)))
      this.requirements.push({ pointer });
    return true;
  }

  requireElement(element: Element): boolean {
    const { array, index } = element;
    const stride = index.type === INT ? this.strideOf(index) : undefined;
    if (!stride || !(isCounted(array.type) ? this.requirePointer(array) : this.isInvariant(array))) return false;
    if (!this.requirements.some((one) => "element" in one && isSameValue(one.element, element)))
      this.requirements.push({ element, stride });
    return true;
  }

  requirePosition(length: Value, index: Value): boolean {
    const stride = this.strideOf(index);
    if (!stride || !this.isInvariant(length)) return false;
    if (
      !this.requirements.some(
        (one) => "length" in one && isSameValue(one.length, length) && isSameValue(one.index, index),
      )
    )
      this.requirements.push({ length, index, stride });
    return true;
  }

  /** Requires the same of other values. */
  requireAgain(requirement: Requirement, change: (value: Value) => Value): boolean {
    if ("pointer" in requirement) return this.requirePointer(change(requirement.pointer));
    if ("element" in requirement) return this.requireElement(change(requirement.element) as Element);
    return this.requirePosition(change(requirement.length), change(requirement.index));
  }

  isInvariant(value: Value): boolean {
    const { locals, fields, anything } = this.writes;
    switch (value.kind) {
      case "constant":
      case "self":
      case "text":
      case "table":
        return true;
      case "local": {
        const { local, type } = value;
        const isOwn = local.storage !== "reference" || isAggregate(type) || (!anything && isCounted(type));
        return isOwn && local !== this.counter && !locals.has(local) && !this.declared.has(local);
      }
      case "field":
        // That of a variant exists only behind a test of the tag.
        if (value.field.alternative) return false;
        return (isAggregate(value.type) || (!anything && !fields.has(value.field))) && this.isInvariant(value.object);
      case "dereference":
        return this.requirePointer(value.operand);
      case "element": {
        const stays = isAggregate(value.type) || (!anything && isCounted(value.type));
        return stays && this.isInvariant(value.index) && this.requireElement(value);
      }
      case "length":
        return isCounted(value.operand.type) ? this.requirePointer(value.operand) : this.isInvariant(value.operand);
      case "convert":
      case "unary":
        return this.isInvariant(value.operand);
      case "binary":
        return this.strideOf(value) === "none";
      case "string":
      case "null":
      case "staticField":
      case "downcast":
      case "logical":
      case "select":
      case "hasRange":
      case "slice":
      case "intrinsic":
      case "call":
      case "construct":
      case "retain":
      case "move":
      case "share":
      case "upgrade":
      case "load":
      case "new":
      case "newArray":
      case "startThread":
        return false;
    }
  }

  /** Undefined unless the value is an int that is linear in the counter. */
  private strideOf(value: Value): Stride | undefined {
    if (value.type !== INT) return undefined;
    if (value.kind === "local" && value.local === this.counter) return "unit";
    if (value.kind !== "binary") return this.isInvariant(value) ? "none" : undefined;
    const { operator } = value;
    const left = operator === "+" || operator === "-" || operator === "*" ? this.strideOf(value.left) : undefined;
    const right = left && this.strideOf(value.right);
    if (!left || !right) return undefined;
    if (left !== "none" && right !== "none") return operator === "*" ? undefined : "other";
    if (right !== "none") return operator === "+" ? right : "other";
    return left !== "none" && operator === "*" ? "other" : left;
  }
}
