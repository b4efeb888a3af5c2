/**
 * Puts the body of an `inplace` method where its call stands. For a Vector, `v[i] += 1` then reads
 *
 *     check hasPosition(v._size, i)
 *     check hasElement(v._items, i)
 *     v._items[i] = v._items[i] + 1
 *
 * So the element is a place like any other: the buffer gets a count where a later call could free it, and a loop over it can be versioned.
 */
import type { Call, Expr } from "../../semantics/model/typed.ts";
import { isAggregate, isCounted } from "../../semantics/model/types.ts";
import { operandsOf } from "../../semantics/model/walk.ts";
import type { Value } from "../ir/nodes.ts";
import type { Builder } from "./builder.ts";
import { type Keep, lowerExpression, lowerPointer, makesCalls, named } from "./expressions.ts";
import { isPositionCheck, lowerEvaluation } from "./simple-statements.ts";

/** Undefined where the body is not at hand, in a part of a program that is compiled by itself. */
export function lowerInPlace(call: Call, builder: Builder, keep: Keep): Value | undefined {
  const body = builder.surroundings.callees.get(call.method);
  if (!body || !call.receiver) return undefined;
  builder.surroundings.copies.decide(body);
  const { statements } = body.block;
  const evaluated = [...call.arguments, ...statements.flatMap((statement) => operandsOf(statement))];
  const lasts = keep || evaluated.some((expr) => makesCalls(expr) && !isPositionCheck(expr));
  const bound = (expr: Expr, isPlace: boolean): Value => {
    if (isPlace) return lowerExpression(expr, builder, true);
    if (isCounted(expr.type)) return lowerPointer(expr, builder, true);
    const value = named(lowerExpression(expr, builder), builder);
    return lasts ? builder.capture(value) : value;
  };

  const receiver = lowerExpression(call.receiver, builder, lasts);
  const given = call.arguments.map((one, at) =>
    bound(one, isAggregate(one.type) || body.parameters[at]?.reference === true),
  );
  const outer = builder.expansion;
  builder.expansion = { receiver, site: builder.siteOf(call.span) };
  for (const [at, parameter] of body.parameters.entries()) builder.bindings.set(parameter, given[at] as Value);
  let place: Value | undefined;
  for (const statement of statements) {
    if (statement.kind === "evaluate") lowerEvaluation(statement.value, builder);
    else if (statement.kind === "declare" && statement.value)
      builder.bindings.set(statement.variable, bound(statement.value, false));
    else if (statement.kind === "return" && statement.value) place = lowerExpression(statement.value, builder, keep);
  }
  builder.expansion = outer;
  return place;
}
