import { inlineWords } from "../../../semantics/model/cpp-words.ts";
import { LIBRARY, RUNTIME } from "../../../semantics/model/known-names.ts";
import { type FieldSymbol, isLibrary, type MethodSymbol } from "../../../semantics/model/symbols.ts";
import { isNumber } from "../../../semantics/model/types.ts";
import type { Element, Local, LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { blocksOf, localIn, walk } from "../../ir/traverse.ts";
import { actionOf, effectOf, isLentClosure, isTemporary, referenceArguments } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import type { Growing, Summaries, SummaryOf } from "../../program/summaries.ts";

/** What running some statements may change. */
export interface Writes {
  readonly locals: Set<Local>;
  readonly fields: Set<FieldSymbol>;
  readonly elements: Element[];
  /** A callee writes elements of numbers too. */
  otherElements: boolean;
  /** Also any other field or element, and whatever a reference leads to. */
  anything: boolean;
}

/** What a call may change outside its own frame. */
type CallWrites = Pick<Writes, "fields" | "otherElements" | "anything">;

/** A call that writes more takes far longer than a loop's checks, and long lists would be costly to keep. */
const MOST_FIELDS = 64;

function noWrites(): Writes {
  return { locals: new Set(), fields: new Set(), elements: [], otherElements: false, anything: false };
}

const ANYTHING: CallWrites = { fields: new Set(), otherElements: false, anything: true };
const NOTHING: CallWrites = { ...ANYTHING, anything: false };

export class WriteFinder {
  private readonly summaryOf: SummaryOf<CallWrites>;

  constructor(
    bodyOf: SummaryOf<LoweredBody | undefined>,
    private readonly graph: ClassGraph,
    summaries: Summaries,
  ) {
    this.summaryOf = summaries.defineRecursive("writes", (method) => this.start(bodyOf(method)));
  }

  of(statements: readonly Statement[], summaryOf = this.summaryOf): Writes {
    const writes = noWrites();
    // A reference that is bound in these statements, as the variable of `for(var &x : xs)` is, has a known place.
    const places = new Map<Local | undefined, Value>();
    walk(statements, {
      statement: (statement) => {
        if (statement.kind === "let" && statement.local.storage === "reference" && statement.value?.kind === "element")
          places.set(statement.local, statement.value);
        if (statement.kind === "store") noteStore(places.get(localIn(statement.target)) ?? statement.target, writes);
        else if (statement.kind === "inline")
          writes.anything ||= !isLibrary(statement.block) || !inlineWords(statement.block).has(RUNTIME.trapIndex);
        else writes.anything ||= actionOf(statement) === "writes";
      },
      value: (value) => {
        for (const inside of this.ofValue(value, summaryOf)) {
          addCall(writes, inside);
          for (const given of inside.anything ? referenceArguments(value) : [])
            if (given.type.kind !== "object") noteStore(given, writes);
        }
      },
    });
    return writes;
  }

  private ofValue(value: Value, summaryOf: SummaryOf<CallWrites>): CallWrites[] {
    const isHarmless =
      effectOf(value) !== "runs" ||
      value.kind === "share" ||
      value.kind === "upgrade" ||
      (value.kind === "newArray" && !value.method);
    if (isHarmless) return [];
    // Even a static field's value counts: another thread may clear the field, and the release here then runs a destructor.
    const isQuietObject =
      value.kind === "construct" && !isLentClosure(value.type) && !this.graph.hasVisibleEnd(value.type);
    if (value.kind !== "call" && !isQuietObject) return [ANYTHING];
    const targets = value.kind === "call" && value.isVirtual ? this.graph.targetsOf(value.method) : [value.method];
    return targets.length > 0 ? targets.map((method) => summaryOf(method)) : [ANYTHING];
  }

  private start(body: LoweredBody | undefined): Growing<CallWrites> {
    const settled = (summary: CallWrites): Growing<CallWrites> => ({ summary, callees: [], grow: () => false });
    // The caller may write through a reference result.
    if (!body || body.method.owner.multithreaded || body.method.result.reference) return settled(ANYTHING);
    if (isArithmetic(body)) return settled(NOTHING);
    const callees: MethodSymbol[] = [];
    const own = this.of(blocksOf(body), (callee) => {
      callees.push(callee);
      return NOTHING;
    });
    if (own.anything) return settled(ANYTHING);
    const summary = {
      fields: own.fields,
      otherElements: own.otherElements || own.elements.length > 0,
      anything: false,
    };
    const extent = (): number => (summary.anything ? -1 : summary.fields.size + Number(summary.otherElements));
    const grow = (summaryOf: SummaryOf<CallWrites>): boolean => {
      const before = extent();
      for (const callee of callees) addCall(summary, summaryOf(callee));
      if (summary.anything || summary.fields.size > MOST_FIELDS)
        Object.assign(summary, ANYTHING, { fields: new Set() });
      return extent() !== before;
    };
    return { summary, callees, grow };
  }
}

function addCall(writes: CallWrites, call: CallWrites): void {
  writes.anything ||= call.anything;
  writes.otherElements ||= call.otherElements;
  for (const field of call.fields) writes.fields.add(field);
}

/** The library's mathematics is inline C++, but sees nothing of the program except the numbers that it is given. */
function isArithmetic({ method, block }: LoweredBody): boolean {
  return (
    method.owner.node.name.text === LIBRARY.math.name &&
    method.isStatic &&
    method.parameters.every(({ type, reference }) => isNumber(type) && !reference) &&
    block.statements.every(isLibrary)
  );
}

function noteStore(target: Value, writes: Writes): void {
  if (target.kind === "local") writes.locals.add(target.local);
  if (target.kind === "field") writes.fields.add(target.field);
  if (target.kind === "element") writes.elements.push(target);
  // A reference may be to any field, and a release may run a destructor.
  const local = target.kind === "local" ? target.local : undefined;
  const releasesNothing =
    isNumber(target.type) || (local !== undefined && (local.storage === "borrowed" || isTemporary(local)));
  writes.anything ||= local?.storage === "reference" || !releasesNothing;
}
