/** What is known at one point of a method. A fact's values are plain, and have been through `resolve`. */
import { INT, isCounted } from "../../../semantics/model/types.ts";
import type { Binary, Local, Value } from "../../ir/nodes.ts";
import { rewriteValue, someValue } from "../../ir/traverse.ts";
import { integer, isPlain, isSameValue, lengthOf as lengthValue, read } from "../../ir/values.ts";
import type { ChangeFinder, Changes } from "./changes.ts";

/** Both ends are included. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

export const ANY_INT: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

type Claim =
  /** Of a local and its value. */
  | { readonly kind: "equal"; readonly local: Local; readonly values: readonly [Value, Value] }
  | { readonly kind: "notNull"; readonly values: readonly [Value] }
  /** Of a length and an index. */
  | { readonly kind: "hasPosition"; readonly values: readonly [Value, Value] }
  | { readonly kind: "within"; readonly range: Range; readonly values: readonly [Value] };

interface Fact {
  readonly claim: Claim;
  readonly readsMemory: boolean;
}

/** Older ones are forgotten, so that a long method takes linear time. */
const MOST_FACTS = 24;

export class Facts {
  constructor(
    private readonly finder: ChangeFinder,
    private readonly facts: readonly Fact[] = [],
  ) {}

  with(claim: Claim): Facts {
    const readsMemory = claim.values.some((value) => this.finder.readsMemory(value));
    return new Facts(this.finder, [...this.facts.slice(1 - MOST_FACTS), { claim, readsMemory }]);
  }

  withEqual(local: Local, value: Value): Facts {
    return this.with({ kind: "equal", local, values: [read(local), value] });
  }

  after({ locals, memory }: Changes): Facts {
    if (this.facts.length === 0 || (!memory && locals.size === 0)) return this;
    const isChanged = (part: Value): boolean => part.kind === "local" && locals.has(part.local);
    const holds = ({ claim, readsMemory }: Fact): boolean =>
      !(memory && readsMemory) && (locals.size === 0 || !claim.values.some((value) => someValue(value, isChanged)));
    return new Facts(this.finder, this.facts.filter(holds));
  }

  /** Where a condition has just given that result. */
  assuming(condition: Value, isTrue: boolean): Facts {
    return isPlain(condition) ? this.assumingResolved(this.resolve(condition), isTrue) : this;
  }

  /** With the locals whose values are known replaced by those. */
  resolve(value: Value): Value {
    return rewriteValue(value, (part) => {
      if (part.kind === "length") return lengthOf(part.operand);
      if (part.kind !== "local") return part;
      const known = this.facts.find(({ claim }) => claim.kind === "equal" && claim.local === part.local);
      return known?.claim.values[1] ?? part;
    });
  }

  isNotNull(pointer: Value): boolean {
    return this.facts.some(({ claim }) => claim.kind === "notNull" && isSameValue(claim.values[0], pointer));
  }

  hasPosition(length: Value, index: Value): boolean {
    if (index.type === INT) {
      const { min, max } = this.rangeOf(index);
      if (min >= 0 && max < this.rangeOf(length).min) return true;
    }
    return this.facts.some(
      ({ claim }) =>
        claim.kind === "hasPosition" && isSameValue(claim.values[1], index) && isSameValue(claim.values[0], length),
    );
  }

  /** For a value of the type `int`. */
  rangeOf(value: Value): Range {
    if (value.type !== INT) return ANY_INT;
    if (value.kind === "constant") return { min: Number(value.value), max: Number(value.value) };
    const known = this.facts.findLast(({ claim }) => claim.kind === "within" && isSameValue(claim.values[0], value));
    if (known?.claim.kind === "within") return known.claim.range;
    if (value.kind !== "binary" || value.left.type !== INT || value.right.type !== INT) return ANY_INT;
    const range = combine(value.operator, this.rangeOf(value.left), this.rangeOf(value.right));
    // A result that wraps around may be anything.
    return range.min >= ANY_INT.min && range.max <= ANY_INT.max ? range : ANY_INT;
  }

  private assumingResolved(condition: Value, isTrue: boolean): Facts {
    if (condition.kind === "unary" && condition.operator === "!")
      return this.assumingResolved(condition.operand, !isTrue);
    if (condition.kind === "logical" && condition.operator === (isTrue ? "&&" : "||"))
      return condition.operands.reduce((facts: Facts, part) => facts.assumingResolved(part, isTrue), this);
    if (condition.kind !== "binary") return this;
    const { left, operator, right } = condition;
    if (right.kind === "null" && isCounted(left.type) && operator === (isTrue ? "!=" : "=="))
      return this.with({ kind: "notNull", values: [left] });
    if (operator !== (isTrue ? "<" : ">=") || left.type !== INT || right.type !== INT) return this;
    const { min, max } = this.rangeOf(left);
    if (min < 0) return this;
    const range = { min, max: Math.min(max, this.rangeOf(right).max - 1) };
    return this.with({ kind: "within", range, values: [left] }).with({ kind: "hasPosition", values: [right, left] });
  }
}

export function lengthOf(array: Value): Value {
  const fixed = array.type.kind === "array" ? array.type.length : undefined;
  return fixed === undefined ? lengthValue(array) : integer(BigInt(fixed));
}

function combine(operator: Binary["operator"], left: Range, right: Range): Range {
  if (operator === "+") return { min: left.min + right.min, max: left.max + right.max };
  if (operator === "-") return { min: left.min - right.max, max: left.max - right.min };
  if (operator === "&" && right.min >= 0) return { min: 0, max: right.max };
  if (left.min < 0 || right.min < 0) return ANY_INT;
  if (operator === "*") return { min: left.min * right.min, max: left.max * right.max };
  return operator === "%" && right.min > 0 ? { min: 0, max: right.max - 1 } : ANY_INT;
}
