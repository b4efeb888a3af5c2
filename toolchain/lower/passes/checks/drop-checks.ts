/**
 * Drops the checks that can't fail. Without an optimiser each one costs time twice: to compile and to run.
 *
 *     for (let i = 0; i < 16; i = i + 1) {       for (let i = 0; i < 16; i = i + 1) {
 *       check notNull(p)                           check notNull(p)
 *       check hasElement(p.cells, i)
 *       p.cells[i] = 0                             p.cells[i] = 0
 *       check notNull(p)
 *       p.touch()                                  p.touch()
 *     }                                          }
 *
 * It goes through the method once. Checks, conditions and temporaries add facts, and each statement removes those about what it
 * may change. It looks at no other method, so an edit elsewhere leaves the result as it is.
 */
import { INT, isCounted } from "../../../semantics/model/types.ts";
import type { Block, Check, If, Let, Loop, LoweredBody, Statement, Test, Value } from "../../ir/nodes.ts";
import { hasProjectCpp, mapParts, someValue } from "../../ir/traverse.ts";
import { isJump, isPlain, isSameValue, isTemporary } from "../../ir/values.ts";
import { ChangeFinder } from "./changes.ts";
import { ANY_INT, Facts, lengthOf } from "./facts.ts";

/** Temporaries that are made of one another would grow without bound when they are resolved. */
const LARGEST_DEFINITION = 12;

export function dropChecks(body: LoweredBody): LoweredBody {
  if (hasProjectCpp(body)) return body;
  const finder = new ChangeFinder(body);
  return { ...body, block: new CheckDropper(finder).block(body.block, new Facts(finder)) };
}

class CheckDropper {
  /** What holds after the statement that was visited last. */
  private facts: Facts;

  constructor(private readonly finder: ChangeFinder) {
    this.facts = new Facts(finder);
  }

  block(block: Block, facts: Facts): Block {
    return { ...block, statements: this.list(block.statements, facts) };
  }

  private list(statements: readonly Statement[], facts: Facts): Statement[] {
    this.facts = facts;
    const kept: Statement[] = [];
    for (const statement of statements) {
      const visited = this.statement(statement);
      if (visited) kept.push(visited);
    }
    return kept;
  }

  private statement(statement: Statement): Statement | undefined {
    if (statement.kind === "check") return this.isNeeded(statement) ? statement : undefined;
    if (statement.kind === "block") return this.block(statement, this.facts);
    if (statement.kind === "if") return this.branches(statement);
    if (statement.kind === "loop") return this.loop(statement);
    // These hold wherever control enters or leaves the statement's parts.
    const lasting = this.facts.after(this.finder.of(statement));
    const hasParts = statement.kind === "switch" || statement.kind === "try";
    const visited = hasParts
      ? mapParts(statement, { value: (value) => value, statements: (inner) => this.list(inner, lasting) })
      : statement;
    this.facts = statement.kind === "let" ? this.withDefinition(statement, lasting) : lasting;
    return visited;
  }

  private withDefinition({ local, value }: Let, facts: Facts): Facts {
    const given = value?.kind === "retain" ? value.operand : value;
    const isWorthKnowing = given && (isTemporary(local) || (given.kind === "constant" && given.type === INT));
    if (!isWorthKnowing || !this.finder.isPrivate(local) || !isPlain(given)) return facts;
    let size = 0;
    const resolved = facts.resolve(given);
    return someValue(resolved, () => ++size > LARGEST_DEFINITION) ? facts : facts.withEqual(local, resolved);
  }

  /** Notes what the check proves. */
  private isNeeded({ condition, operands }: Check): boolean {
    const [first, second, third] = operands.map((one) => this.facts.resolve(one)) as [Value, Value, Value];
    const before = this.facts;
    switch (condition) {
      case "notNull":
        this.requireNotNull(first);
        break;
      case "hasElement":
        if (isCounted(first.type)) this.requireNotNull(first);
        this.requirePosition(lengthOf(first), second);
        break;
      case "hasPosition":
        this.requirePosition(first, second);
        break;
      case "hasSlice":
        return !(second.kind === "constant" && second.value === 0n && isSameValue(third, lengthOf(first)));
      case "divisible":
      case "atStage":
        return true;
    }
    return this.facts !== before;
  }

  private requireNotNull(pointer: Value): void {
    if (!this.facts.isNotNull(pointer)) this.facts = this.facts.with({ kind: "notNull", values: [pointer] });
  }

  private requirePosition(length: Value, index: Value): void {
    if (!this.facts.hasPosition(length, index))
      this.facts = this.facts.with({ kind: "hasPosition", values: [length, index] });
  }

  private test(test: Test, facts: Facts): Test {
    const statements = this.list(test.statements, facts);
    this.facts = this.facts.after(this.finder.ofAll([], test.value));
    return { ...test, statements };
  }

  private branches(statement: If): If {
    let untaken = this.facts;
    let afterFirstTest: Facts | undefined;
    const branches = statement.branches.map((branch) => {
      const test = this.test(branch.test, untaken);
      const tested = this.facts;
      afterFirstTest ??= tested;
      untaken = tested.assuming(test.value, false);
      return { ...branch, test, body: this.block(branch.body, tested.assuming(test.value, true)) };
    });
    const otherwise = statement.otherwise && this.block(statement.otherwise, untaken);
    const isGuard = !otherwise && branches.every(({ body }) => isJump(body));
    this.facts = isGuard ? untaken : (afterFirstTest ?? untaken).after(this.finder.of(statement));
    return { ...statement, branches, otherwise };
  }

  private loop(loop: Loop): Loop {
    const counter = this.counterOf(loop);
    const lasting = this.facts.after(this.finder.of(loop));
    const range = counter && { min: this.facts.rangeOf(this.facts.resolve(counter)).min, max: ANY_INT.max };
    const test =
      loop.test && this.test(loop.test, range ? lasting.with({ kind: "within", range, values: [counter] }) : lasting);
    const body = this.block(loop.body, test && loop.testsFirst ? this.facts.assuming(test.value, true) : lasting);
    const step = this.list(loop.step, lasting);
    this.facts = lasting;
    return { ...loop, test, body, step };
  }

  /** The `i` of `for (…; i < n; i++)`, if nothing else changes it. It never wraps around, so it stays at or above its start. */
  private counterOf({ test, testsFirst, body, step }: Loop): Value | undefined {
    if (!testsFirst || test?.value.kind !== "binary" || test.value.operator !== "<") return undefined;
    const counter = test.value.left;
    const [store, more] = step.flatMap((one) => (one.kind === "block" ? one.statements : one));
    if (counter.kind !== "local" || counter.type !== INT || more || store?.kind !== "store") return undefined;
    const { target, value } = store;
    const addsOne =
      value.kind === "binary" && value.operator === "+" && value.right.kind === "constant" && value.right.value === 1n;
    const isStepped = addsOne && isSameValue(target, counter) && isSameValue(value.left, counter);
    const isChangedElsewhere = this.finder.ofAll([...test.statements, body]).locals.has(counter.local);
    return isStepped && !isChangedElsewhere && this.finder.isPrivate(counter.local) ? counter : undefined;
  }
}
