/**
 * Copies a method for each closure that is lent to it, as C++ does for a template. In the copy the parameter has the closure's
 * own class, so its calls are direct, and the C++ compiler can inline the closure into the method's loops:
 *
 *     Vector::sort(&IsBefore order)       … virtual order.isBefore(a, b) …
 *     Vector::sort(&Closure1 order)       … order.isBefore(a, b) …
 *
 * A copy is an overload of the same method, so a call chooses it just by passing the closure as it is. Copies that hand the
 * closure on ask for further copies.
 */
import { dispatch, type MethodSymbol } from "../../semantics/model/symbols.ts";
import { describeType } from "../../semantics/model/types.ts";
import type { Call, Local, LoweredBody, Value } from "../ir/nodes.ts";
import { blocksOf, rewriteBody, rewriteValue, walk } from "../ir/traverse.ts";
import { converted, isLentClosure, read } from "../ir/values.ts";
import type { SummaryOf } from "../program/summaries.ts";
import { writtenSize } from "./inlining-hints.ts";

/** In a longer method a call of the closure is a small part of the work. */
const MOST_STATEMENTS = 60;

export class Specialiser {
  /** By the types of their parameters. One that is still being made is undefined. */
  private readonly copies = new Map<MethodSymbol, Map<string, LoweredBody | undefined>>();

  constructor(private readonly bodyOf: SummaryOf<LoweredBody | undefined>) {}

  run(body: LoweredBody): LoweredBody {
    const change = (value: Value): Value => (value.kind === "call" ? this.call(value) : value);
    return rewriteBody(body, { value: (value) => rewriteValue(value, change) });
  }

  copiesOf(method: MethodSymbol): LoweredBody[] {
    return [...(this.copies.get(method)?.values() ?? [])].filter((copy) => copy !== undefined);
  }

  private call(call: Call): Call {
    const receiver = call.receiver && closureBehind(call.receiver);
    if (receiver?.type.kind === "object")
      return { ...call, receiver, method: dispatch(receiver.type.symbol, call.method), isVirtual: false };
    const closures = call.arguments.map(closureBehind);
    const callee = call.isVirtual || !closures.some(Boolean) ? undefined : this.bodyOf(call.method);
    if (!callee || !isWorthCopying(callee)) return call;
    this.requireCopy(callee, closures);
    return { ...call, arguments: call.arguments.map((argument, at) => closures[at] ?? argument) };
  }

  private requireCopy(body: LoweredBody, closures: readonly (Value | undefined)[]): void {
    const copies = this.copies.get(body.method) ?? new Map<string, LoweredBody | undefined>();
    const key = closures.map((closure) => closure && describeType(closure.type)).join();
    if (copies.has(key)) return;
    this.copies.set(body.method, copies.set(key, undefined));
    const parameters = body.parameters.map(
      (one, at): Local => (closures[at] ? { ...one, type: closures[at].type } : one),
    );
    const retype = (value: Value): Value => {
      const parameter = value.kind === "local" ? parameters[body.parameters.indexOf(value.local)] : undefined;
      return parameter ? converted(read(parameter), value.type) : value;
    };
    copies.set(key, this.run(rewriteBody({ ...body, parameters }, { value: (value) => rewriteValue(value, retype) })));
  }
}

/** The lent closure that the value is, as its interface. */
function closureBehind(value: Value): Value | undefined {
  return value.kind === "convert" && isLentClosure(value.operand.type) ? value.operand : undefined;
}

/** Inline C++ may have static variables, of which each copy would get its own. */
function isWorthCopying(body: LoweredBody): boolean {
  let hasCpp = false;
  walk(blocksOf(body), { statement: ({ kind }) => (hasCpp ||= kind === "inline") });
  return !hasCpp && !body.method.isVirtual && writtenSize(body.block.statements) <= MOST_STATEMENTS;
}
