/**
 * Builds the two versions of a loop and the test between them. The unchecked one counts its rounds in 64 bits, and reaches each
 * array through a pointer to its first element there, since an int index that may wrap around would stop it from vectorising.
 */
import { BOOL, INT, isNumber, LONGLONG } from "../../../semantics/model/types.ts";
import type { Binary, Block, Element, Local, Loop, Statement, Value } from "../../ir/nodes.ts";
import { mapOperands, rewrite, rewriteValue } from "../../ir/traverse.ts";
import { binary, converted, integer, isNotNull, isSameValue, lengthOf, newTemporary, read } from "../../ir/values.ts";
import type { Induction, Requirement, Stride } from "./induction.ts";
import type { Writes } from "./writes.ts";

const FARTHEST_NEIGHBOUR = 16n;
const MAX_INT = 2n ** 31n - 1n;

export interface CountedLoop {
  readonly loop: Loop;
  readonly counter: Local;
  /** `counter < limit` or `counter <= limit`. */
  readonly condition: Binary;
  /** With its accessors inlined, and without the checks that the requirements stand for. */
  readonly body: readonly Statement[];
  readonly induction: Induction;
  /** How many of the first requirements the limit needs. */
  readonly forLimit: number;
  readonly writes: Writes;
  /** What else must hold for the unchecked version, and what follows it. */
  readonly conditions?: readonly Value[];
  readonly after?: readonly Statement[];
}

/** Where an element lies in each round: `shift` places after that round's element of `start`. */
interface Access {
  readonly element: Element;
  readonly stride: Stride;
  readonly start: Local;
  readonly shift: bigint;
  replacement: Value;
}

export function guardedLoops(counted: CountedLoop): Statement {
  const { loop } = counted;
  const { span } = loop;
  const block = (statements: readonly Statement[]): Block => ({ kind: "block", span, statements });
  const test = { statements: [], value: guardOf(counted), expected: true };
  return {
    kind: "if",
    span,
    branches: [{ span, test, body: block([...new UncheckedLoop(counted).statements(), ...(counted.after ?? [])]) }],
    otherwise: block([loop]),
  };
}

function guardOf(counted: CountedLoop): Value {
  const { condition, induction, forLimit, counter } = counted;
  const holds = (requirement: Requirement): Value => {
    if ("pointer" in requirement) return isNotNull(requirement.pointer);
    const { stride } = requirement;
    const { length, index } =
      "element" in requirement ? { ...requirement.element, length: lengthOf(requirement.element.array) } : requirement;
    const count = stride === "none" ? integer(1n) : roundsOf(counted);
    const step = stride === "other" ? [strideOf(index, counter)] : [];
    return { kind: "hasRange", type: BOOL, operands: [length, index, count, ...step] };
  };
  const tests = [...induction.requirements.map(holds), ...(counted.conditions ?? [])];
  // `i <= limit` never ends where the limit is the largest int.
  const ends = condition.operator === "<=" ? [binary(condition.right, "!=", integer(MAX_INT))] : [];
  return { kind: "logical", type: BOOL, operator: "&&", operands: tests.toSpliced(forLimit, 0, ...ends, condition) };
}

function roundsOf({ condition }: CountedLoop): Value {
  const distance = binary(converted(condition.right, LONGLONG), "-", converted(condition.left, LONGLONG));
  return condition.operator === "<=" ? binary(distance, "+", integer(1n, LONGLONG)) : distance;
}

/** The index in the next round, less the index in this one. */
export function strideOf(index: Value, counter: Local): Value {
  const next = rewriteValue(index, (part) =>
    part.kind === "local" && part.local === counter ? binary(part, "+", integer(1n)) : part,
  );
  return binary(next, "-", index);
}

class UncheckedLoop {
  private readonly before: Statement[] = [];
  private readonly accesses: Access[] = [];
  private readonly round = newTemporary(LONGLONG);

  constructor(private readonly counted: CountedLoop) {}

  statements(): Statement[] {
    const { loop, induction, counter, body } = this.counted;
    const { span } = loop;
    const rounds = this.declare(newTemporary(LONGLONG), roundsOf(this.counted));
    for (const one of induction.requirements)
      if ("element" in one) this.accesses.push(this.access(one.element, one.stride));
    const increment = (local: Local): Statement => ({
      kind: "store",
      span,
      target: read(local),
      value: binary(read(local), "+", integer(1n, local.type)),
    });
    const step = [increment(this.round), increment(counter), ...this.carryLastStore()];
    const round = this.declare(this.round, integer(0n, LONGLONG));
    const statements = rewrite(body, { value: (value) => this.replaceElements(value) });
    const test = { statements: [], value: binary(round, "<", rounds) };
    return [...this.before, { ...loop, test, step, body: { ...loop.body, statements } }];
  }

  private declare(local: Local, value: Value): Value {
    this.before.push({ kind: "let", span: this.counted.loop.span, local, value });
    return read(local);
  }

  /** Neighbours such as `a[i]` and `a[i - 1]` share one start, so that the C++ compiler sees how they overlap. */
  private access(element: Element, stride: Stride): Access {
    const [core, distance] = splitConstant(element.index);
    const isNeighbour = (other: Access): boolean =>
      other.stride === "unit" &&
      isSameValue(other.element.array, element.array) &&
      isSameValue(splitConstant(other.element.index)[0], core);
    const neighbour = stride === "unit" ? this.accesses.find(isNeighbour) : undefined;
    const shift = neighbour ? distance - splitConstant(neighbour.element.index)[1] : 0n;
    const start =
      neighbour?.start ?? newTemporary({ kind: "array", element: element.type, length: undefined }, "elements");
    if (!neighbour) this.declare(start, element);
    const round = read(this.round);
    const offsets: Record<Stride, () => Value> = {
      none: () => integer(0n),
      unit: () => (shift === 0n ? round : binary(round, shift < 0n ? "-" : "+", integer(shift < 0n ? -shift : shift))),
      other: () => binary(round, "*", this.declare(newTemporary(INT), strideOf(element.index, this.counted.counter))),
    };
    return { element, stride, start, shift, replacement: { ...element, array: read(start), index: offsets[stride]() } };
  }

  /**
   * Where a loop writes only `a[i]`, a read of `a[i - 1]` gets what the round before has written. Carried in a local, that
   * value need not wait for the store. Returns the step that renews the local.
   */
  private carryLastStore(): Statement[] {
    const { writes, loop } = this.counted;
    const [written, ...others] = writes.elements.map((element) => this.accessOf(element));
    if (writes.anything || writes.otherElements || written?.stride !== "unit" || others.some((one) => one !== written))
      return [];
    const previous = this.accesses.find(({ start, shift }) => start === written.start && shift === written.shift - 1n);
    if (!previous || !isNumber(previous.element.type)) return [];
    const inMemory = previous.replacement;
    previous.replacement = this.declare(newTemporary(previous.element.type), previous.element);
    return [{ kind: "store", span: loop.span, target: previous.replacement, value: inMemory }];
  }

  private accessOf(element: Element): Access | undefined {
    const resolved = this.counted.induction.resolve(element);
    return this.accesses.find((access) => isSameValue(access.element, resolved));
  }

  private replaceElements(value: Value): Value {
    const access = value.kind === "element" ? this.accessOf(value) : undefined;
    return access?.replacement ?? mapOperands(value, (operand) => this.replaceElements(operand));
  }
}

/** `j - 1` as `j` and -1. */
function splitConstant(index: Value): [core: Value, distance: bigint] {
  if (index.kind !== "binary" || index.operator === "*" || index.right.kind !== "constant") return [index, 0n];
  const amount = BigInt(index.right.value);
  if (amount < 0n || amount > FARTHEST_NEIGHBOUR) return [index, 0n];
  return [index.left, index.operator === "-" ? -amount : amount];
}
