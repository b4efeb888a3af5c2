/**
 * Which objects some code may change. A write is described by its *root*, where the way to it starts, and by its *holder*, the
 * class whose field or buffer it changes. `_points[i].x = 0` has the root "receiver" and the holder Point.
 *
 * A method's summary lists its writes, but for those to its own locals. At a call, each is moved to the root of the receiver
 * or argument that it goes through. So a method that appends to a string of its own changes nothing, and one that appends to
 * its first parameter changes the String_16 that it is given. Summaries grow until none changes, which settles recursion.
 */

import { cppWords } from "../../semantics/model/cpp-words.ts";
import { LIBRARY, RUNTIME } from "../../semantics/model/known-names.ts";
import type { Program } from "../../semantics/model/program.ts";
import {
  type ClassSymbol,
  isLibrary,
  lineage,
  type MethodSymbol,
  type Variable,
  virtualTargets,
} from "../../semantics/model/symbols.ts";
import type { Body, Expr, Invocation, Stmt } from "../../semantics/model/typed.ts";
import { embeddedClass, isAggregate } from "../../semantics/model/types.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { holderOfLeakedBuffer, ownsBuffers } from "../../semantics/model/value-types.ts";
import { type Visitor, walkBody, walkExpression, walkStatement } from "../../semantics/model/walk.ts";
import { rawBlockText } from "../../syntax/literals.ts";
import type { InlineCpp } from "../../syntax/tree.ts";
import { isLentClosure } from "../ir/values.ts";
import type { CalleeBodies } from "./callee-bodies.ts";
import type { Growing, Summaries, SummaryOf } from "./summaries.ts";

/** "elsewhere" is behind a pointer. */
export type Root = Variable | "receiver" | "elsewhere";
/** "root" is the number or the view that the root itself is, and "array" a heap array that no container is known to own. */
export type Holder = ClassSymbol | "root" | "array" | "any";

export interface Location {
  readonly root: Root;
  readonly holder: Holder;
}

/** By a parameter's position, "receiver" or "elsewhere". */
type Summary = Map<number | "receiver" | "elsewhere", Set<Holder>>;

const ARRAY_READERS = `(${RUNTIME.arrayText}|${RUNTIME.readOnly})`;
const ONLY_READING = new RegExp(`\\b(${RUNTIME.stringText}\\(\\w+, |${ARRAY_READERS}\\()[^(),]+\\)`, "g");

export class Mutations {
  private readonly overriders = new Map<MethodSymbol, MethodSymbol[]>();
  private readonly settled: SummaryOf<Summary>;

  constructor(
    private readonly program: Program,
    private readonly callees: CalleeBodies,
    summaries: Summaries,
  ) {
    this.settled = summaries.defineRecursive("mutations", (method) => this.start(method));
  }

  /** Whether a call may change what it gets as that argument. */
  changesArgument(invocation: Invocation, at: number): boolean {
    const targets = this.targetsOf(invocation);
    return targets.some((target) => !this.program.bodies.has(target) || this.settled(target).has(at));
  }

  /** The writes of these parts of a body, with those of `invocation` after them. */
  during(body: Body, nodes: readonly (Expr | Stmt)[], invocation?: Invocation): Location[] {
    const summariesOf = (call: Invocation): Summary[] => this.targetsOf(call).map((target) => this.settled(target));
    const collector = new WriteCollector(body, this.callees, summariesOf);
    for (const node of nodes) "type" in node ? walkExpression(node, collector) : walkStatement(node, collector);
    if (invocation) collector.invocation(invocation);
    return collector.writes;
  }

  /** Any release may run any destructor. */
  byDestructors(): Location[] {
    const destructors = [...this.program.bodies.keys()].filter(({ role }) => role === "destructor");
    const holders = destructors.flatMap((method) => [...(this.settled(method).get("elsewhere") ?? [])]);
    return [...new Set(holders)].map((holder) => ({ root: "elsewhere", holder }));
  }

  private targetsOf(invocation: Invocation): MethodSymbol[] {
    return "isVirtual" in invocation && invocation.isVirtual
      ? this.overridersOf(invocation.method)
      : [invocation.method];
  }

  private overridersOf(method: MethodSymbol): MethodSymbol[] {
    const { classes, bodies, entry } = this.program;
    // In a whole program, an overrider without a body belongs to a class of which no object is made.
    const targets =
      this.overriders.get(method) ?? virtualTargets(method, classes).filter((one) => !entry || bodies.has(one));
    this.overriders.set(method, targets);
    return targets;
  }

  private start(method: MethodSymbol): Growing<Summary> {
    const body = this.program.bodies.get(method);
    const calls = body ? usesOf(body).invocations.filter(({ form }) => form !== "thread") : [];
    const callees = calls.flatMap((call) => (call.form === "virtual" ? this.overridersOf(call.method) : call.method));
    const summary: Summary = new Map();
    return { summary, callees, grow: (summaryOf) => this.grow(method, summary, summaryOf) };
  }

  /** Returns whether the summary has grown. */
  private grow(method: MethodSymbol, summary: Summary, summaryOf: SummaryOf<Summary>): boolean {
    const body = this.program.bodies.get(method);
    const collector = body && new WriteCollector(body, this.callees, (call) => this.targetsOf(call).map(summaryOf));
    if (body && collector) walkBody(body, collector);
    const parameters = body?.parameters ?? method.parameters;
    let hasGrown = false;
    for (const { root, holder } of collector?.writes ?? anyWrites(parameters)) {
      const isShared = typeof root !== "string" && (root.reference || isAggregate(root.type));
      const slot = typeof root === "string" ? root : isShared ? parameters.indexOf(root) : -1;
      if (slot === -1 || summary.get(slot)?.has(holder)) continue;
      summary.set(slot, (summary.get(slot) ?? new Set<Holder>()).add(holder));
      hasGrown = true;
    }
    return hasGrown;
  }
}

function anyWrites(variables: readonly Variable[]): Location[] {
  return (["receiver", "elsewhere", ...variables] as const).map((root) => ({ root, holder: "any" }));
}

const unconverted = (expr: Expr): Expr => (expr.kind === "convert" ? expr.operand : expr);

class WriteCollector implements Visitor {
  readonly writes: Location[] = [];
  /** The locals that start as a new object. */
  private readonly fresh = new Set<Variable>();

  constructor(
    private readonly body: Body,
    private readonly callees: CalleeBodies,
    private readonly summariesOf: (invocation: Invocation) => Summary[],
  ) {}

  statement(statement: Stmt): void {
    if (statement.kind === "assign" || statement.kind === "update") this.write(statement.target);
    else if (statement.kind === "createThread") this.write(statement.info);
    else if (statement.kind === "swap") for (const one of statement.operands) this.write(one, embeddedClass(one.type));
    else if (statement.kind === "inline") this.inline(statement);
    else if (statement.kind === "declare" && statement.value && unconverted(statement.value).kind === "new")
      this.fresh.add(statement.variable);
  }

  /** Whoever hands out a way into an object counts as changing it. */
  expression(expr: Expr): void {
    if (expr.kind === "this") this.write(expr.object, embeddedClass(expr.object.type));
    const leaking = holderOfLeakedBuffer(expr, this.body);
    if (leaking) this.write(leaking, embeddedClass(leaking.type));
  }

  invocation(invocation: Invocation & { readonly receiver?: Expr | undefined }): void {
    if (this.notesNewError(invocation.method, invocation.receiver)) return;
    for (const [slot, holders] of this.summariesOf(invocation).flatMap((summary) => [...summary])) {
      const through =
        slot === "receiver" ? invocation.receiver : slot === "elsewhere" ? undefined : invocation.arguments[slot];
      for (const holder of holders) {
        if (slot === "elsewhere") this.writes.push({ root: slot, holder });
        else if (through) this.write(through, holder === "root" ? undefined : holder);
      }
    }
  }

  /** `throw new …` writes its place into an object that is younger than any original. */
  private notesNewError(method: MethodSymbol, receiver: Expr | undefined): boolean {
    if (method.name !== LIBRARY.error.noteThrow || receiver?.kind !== "dereference") return false;
    return receiver.operand.kind === "variable" && this.fresh.has(receiver.operand.variable);
  }

  private write(place: Expr, holder?: Holder): void {
    for (const location of locate(place, this.body, this.callees))
      this.writes.push({ ...location, holder: holder ?? location.holder });
  }

  /** The library's C++ changes no more than what it names, and not a string or an array that it only reads. */
  private inline(block: InlineCpp): void {
    const { owner } = this.body.method;
    const variables = [...this.body.parameters];
    walkBody(this.body, { statement: (one) => one.kind === "declare" && variables.push(one.variable) });
    const words = cppWords(rawBlockText(block.content).replace(ONLY_READING, ""));
    if (!isLibrary(block) || words.has(RUNTIME.wait)) this.writes.push(...anyWrites(variables));
    const fields = lineage(owner).flatMap((symbol) => symbol.fields);
    if (words.has("this") || fields.some(({ name }) => words.has(name)))
      this.writes.push({ root: "receiver", holder: owner });
    for (const variable of variables.filter(({ name }) => words.has(name)))
      this.write({ kind: "variable", type: variable.type, span: block.span, variable }, embeddedClass(variable.type));
  }
}

/** Where a place may lie. An ordinary temporary lies nowhere that other code could know. */
export function locate(place: Expr, body: Body, callees: CalleeBodies): Location[] {
  const within = (whole: Expr, holder: Holder | undefined): Location[] =>
    locate(whole, body, callees).map((location) => ({ ...location, holder: holder ?? location.holder }));
  switch (place.kind) {
    case "variable":
      return place.variable.refersTo
        ? locate(place.variable.refersTo, body, callees)
        : [{ root: place.variable, holder: "root" }];
    case "self":
      return [{ root: "receiver", holder: "root" }];
    case "field":
      return within(place.object, place.field.isReference ? "root" : place.field.owner);
    // What is written through a lent closure is written to one of the places that it shares.
    case "temporary":
      return isLentClosure(place.type)
        ? (place.construction?.arguments ?? []).flatMap((shared) => locate(shared, body, callees))
        : [];
    case "element":
    case "slice": {
      const { array } = place;
      const { owner } = body.method;
      const isBuffer = array.kind === "field" && isLibrary(array.field);
      if (array.type.kind === "array" || isBuffer) return locate(array, body, callees);
      // A container's own methods also reach its buffers through local pointers.
      return [
        ownsBuffers(owner) && isLibrary(body)
          ? { root: "receiver", holder: owner }
          : { root: "elsewhere", holder: "array" },
      ];
    }
    case "dereference":
      return [{ root: "elsewhere", holder: "root" }];
    case "convert":
      return locate(place.operand, body, callees);
    case "conditional":
      return [place.whenTrue, place.whenFalse].flatMap((arm) => locate(arm, body, callees));
    case "call": {
      const { method, receiver } = place;
      if (method.isInPlace && receiver)
        return locateResult(method, callees).flatMap(({ root, holder }) =>
          root === "receiver" ? within(receiver, holder === "root" ? undefined : holder) : { root, holder },
        );
      const sources = method.result.reference ? [...(receiver ? [receiver] : []), ...place.arguments] : [];
      return sources.flatMap((source) => within(source, place.type.kind === "object" ? undefined : "any"));
    }
    case "constant":
    case "string":
    case "text":
    case "table":
    case "intrinsic":
    case "null":
    case "error":
    case "this":
    case "staticField":
    case "length":
    case "new":
    case "newArray":
    case "downcast":
    case "unary":
    case "chain":
    case "logical":
      return [];
  }
}

/** Where the place lies that an `inplace` method returns. A program's own may lead into any part of its object, or behind a pointer. */
function locateResult(method: MethodSymbol, callees: CalleeBodies): Location[] {
  if (ownsBuffers(method.owner) && isLibrary(method)) return [{ root: "receiver", holder: method.owner }];
  const body = callees.get(method);
  const last = body?.block.statements.at(-1);
  return body && last?.kind === "return" && last.value ? locate(last.value, body, callees) : anyWrites([]);
}
