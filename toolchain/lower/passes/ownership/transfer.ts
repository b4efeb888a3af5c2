/**
 * Lets a pointer that is read from a field or an element take over the count of that place, if the place is overwritten next.
 * Taking the top off a stack then changes no count at all:
 *
 *     let owned top = retain(this._top)          let owned top = claim(this._top)
 *     this._top = retain(top.next)               this._top := claim(top.next)
 *     top.next = NULL                            top.next := NULL
 *
 * A `claim` takes no count, and a `:=` releases none. Between the two, the object has one count for two holders. So nothing may
 * run there that could release it, and no path may leave, but for one on which the pointer is NULL or the program ends.
 */
import { classIn, isCounted } from "../../../semantics/model/types.ts";
import type { Branch, If, Local, LoweredBody, Statement, Store, Value } from "../../ir/nodes.ts";
import {
  childrenOf,
  hasProjectCpp,
  localIn,
  mapBlocks,
  mapParts,
  operandsOf,
  rewriteValue,
  someValue,
  valuesOf,
} from "../../ir/traverse.ts";
import { endsOf, isJump, isPlain, isSameValue, isTemporary, runsCode, withoutUpcasts } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import { mayBeSamePlace, placeOf } from "./places.ts";

/** A `retain` that may still become a claim. */
interface Open {
  readonly retain: Value;
  /** Where it has read the pointer, with locals replaced by their values. */
  readonly source: Value;
  /** The local that has its count, unless that is stored already. */
  holder: Local | undefined;
}

export function transferCounts(body: LoweredBody, graph: ClassGraph, catchesTraps: boolean): LoweredBody {
  const finder = new TransferFinder(graph, catchesTraps);
  if (!hasProjectCpp(body)) finder.statement(body.block);
  const { claims, stores } = finder;
  const claimed = (value: Value): Value => {
    if (value.kind === "convert") return { ...value, operand: claimed(value.operand) };
    return value.kind === "retain" && claims.has(value) ? { ...value, isClaim: true } : value;
  };
  const changed = (statements: readonly Statement[]): Statement[] =>
    statements.map((statement) => {
      const mapped = mapParts(statement, { value: claimed, statements: changed });
      return mapped.kind === "store" && stores.has(statement) ? { ...mapped, keepsOld: true } : mapped;
    });
  return stores.size === 0 ? body : mapBlocks(body, changed);
}

class TransferFinder {
  readonly claims = new Set<Value>();
  readonly stores = new Set<Statement>();
  private open: Open[] = [];
  /** What the locals without a count are still equal to. */
  private readonly values = new Map<Local, Value>();
  /** Their ends release nothing. */
  private readonly movedFrom = new Set<Local>();

  constructor(
    private readonly graph: ClassGraph,
    private readonly catchesTraps: boolean,
  ) {}

  statement(statement: Statement): void {
    const { kind } = statement;
    if (valuesOf(statement).some(runsCode)) this.passOver(statement);
    else if (kind === "block") for (const inner of statement.statements) this.statement(inner);
    else if (kind === "let" && statement.value) this.declare(statement.local, statement.value);
    else if (kind === "store") this.store(statement);
    else if (kind === "if") this.branch(statement);
    else if (kind === "end" || kind === "release") {
      if (!endsOf(statement).every((local) => this.movedFrom.has(local))) this.forget();
    } else if (!this.isHarmless(statement)) this.passOver(statement);
  }

  private declare(local: Local, value: Value): void {
    this.movedFrom.delete(local);
    if (local.storage === "owned") {
      const taken = this.take(value);
      if (taken) taken.holder = local;
      return;
    }
    const isSame =
      local.storage === "reference" ? value.kind === "field" || value.kind === "element" : local.storage !== "elements";
    if (isSame && isPlain(value)) this.values.set(local, this.resolve(value));
  }

  /** Notes where a value's count comes from. Returns the open retain that it is. */
  private take(value: Value): Open | undefined {
    const own = withoutUpcasts(value);
    if (own.kind === "move") {
      this.movedFrom.add(own.local);
      return this.open.find(({ holder }) => holder === own.local);
    }
    const source = own.kind === "retain" ? withoutUpcasts(this.resolve(own.operand)) : undefined;
    const isStrongField = source?.kind === "field" && !source.field.isWeak && !source.field.isReference;
    if (!source || !(isStrongField || source.kind === "element")) return undefined;
    // Two claims on one place would both count on its one count.
    this.open = this.open.filter((other) => !isSameValue(other.source, source));
    this.open.push({ retain: own, source, holder: undefined });
    return this.open.at(-1);
  }

  private store(store: Store): void {
    const local =
      store.target.kind === "local" && store.target.local.storage !== "reference" ? store.target.local : undefined;
    const target = local ? store.target : this.resolve(store.target);
    const stored = this.take(store.value);
    const match = this.open.find((one) => one !== stored && isSameValue(one.source, target));
    if (match) {
      this.claims.add(match.retain);
      this.stores.add(store);
    }
    const releases = isCounted(target.type) && !match && local?.storage !== "borrowed";
    const isUnknown = localIn(target)?.storage === "reference" || target.kind === "staticField";
    if (isUnknown || (releases && this.graph.hasVisibleEnd(target.type))) return void this.forget();

    const isChanged = (value: Value): boolean => someValue(value, (part) => mayRead(part, target));
    const staysOpen = (one: Open): boolean => {
      if (one === match || (releases && one !== stored) || (local && one.holder === local && one !== stored))
        return false;
      // Without a release, storing a pointer where it has come from changes nothing.
      return one === stored && !releases ? !operandsOf(one.source).some(isChanged) : !isChanged(one.source);
    };
    this.open = this.open.filter(staysOpen);
    if (stored) stored.holder = local;
    for (const [known, value] of this.values) if (known === local || isChanged(value)) this.values.delete(known);
    if (local) this.movedFrom.delete(local);
  }

  private branch(statement: If): void {
    const [{ test, body }, second] = statement.branches as [Branch, ...Branch[]];
    const { value } = test;
    const isNullTest =
      !second && test.statements.length === 0 && value.kind === "binary" && value.right.kind === "null";
    const tested = isNullTest ? this.open.find(({ holder }) => holder && holder === localIn(value.left)) : undefined;
    if (this.isHarmless(statement)) return void this.forgetStoresIn(statement);
    if (!tested || value.kind !== "binary") return void this.passOver(statement);

    // Where the pointer is NULL, it needs no count.
    const [whenNull, otherwise] = value.operator === "==" ? [body, statement.otherwise] : [statement.otherwise, body];
    const values = [...this.values];
    if (whenNull) this.passOver(whenNull);
    this.forget();
    this.open = [tested];
    for (const [local, known] of values) this.values.set(local, known);
    if (otherwise) this.statement(otherwise);
    if (!isJump(whenNull)) this.forget();
  }

  /** Whether it only reads, sets temporary numbers, and ends the program. */
  private isHarmless(statement: Statement): boolean {
    const { kind } = statement;
    const setsNumber = (local: Local | undefined): boolean =>
      local?.storage === "value" && isTemporary(local) && !classIn(local.type);
    const isItself =
      kind === "block" ||
      kind === "if" ||
      kind === "adopt" ||
      ((kind === "check" || kind === "trap") && !this.catchesTraps) ||
      (kind === "let" && (statement.local.storage === "borrowed" || setsNumber(statement.local))) ||
      (kind === "store" && setsNumber(localIn(statement.target)));
    return isItself && valuesOf(statement).every(isPlain) && childrenOf(statement).every((one) => this.isHarmless(one));
  }

  private forgetStoresIn(statement: Statement): void {
    if (statement.kind === "store") this.store(statement);
    for (const inner of childrenOf(statement)) this.forgetStoresIn(inner);
  }

  /** Each part of the statement is looked at by itself. */
  private passOver(statement: Statement): void {
    for (const inner of statement.kind === "block" ? [statement] : childrenOf(statement)) {
      this.forget();
      this.statement(inner);
    }
    this.forget();
  }

  private forget(): void {
    this.open = [];
    this.values.clear();
    this.movedFrom.clear();
  }

  private resolve(value: Value): Value {
    return rewriteValue(value, (part) => (part.kind === "local" && this.values.get(part.local)) || part);
  }
}

/** Whether the value itself, apart from its operands, may read the target of a store. */
function mayRead(value: Value, target: Value): boolean {
  if (value.kind === "local" && target.kind === "local" && value.local === target.local) return true;
  if (value.kind === "intrinsic") return true;
  const isMemory = value.kind === "field" || value.kind === "element";
  const isReference = value.kind === "local" && value.local.storage === "reference";
  return (isReference || (isMemory && target.kind !== "local")) && mayBeSamePlace(placeOf(value), placeOf(target));
}
