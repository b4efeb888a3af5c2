/**
 * Guesses from the program's text which fields point back to an owner. Nothing else tells the two directions of a cycle apart:
 * a parent with one child is the same graph as its mirror image. runtime/leaks/closing-fields.cpp adds what the objects show.
 */

import { addTo } from "../../semantics/model/lists.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { FieldSymbol, Variable } from "../../semantics/model/symbols.ts";
import type { Expr } from "../../semantics/model/typed.ts";
import { classIn } from "../../semantics/model/types.ts";
import { walkBody } from "../../semantics/model/walk.ts";
import { isCollection } from "./describe-field.ts";

const WEIGHTS = { name: 8, capture: 6, className: 3, givenThis: 2, collection: -10 } as const;

const BACKWARD =
  /^(parent|owner|prev|previous|pred|predecessor|back|up|outer|enclosing|container|host|self|eltern|vater|besitzer|vorgaenger)s?$/;
const FORWARD =
  /^(child|children|kid|next|succ|successor|first|head|left|right|down|inner|item|kind|kinder|nachfolger)s?$/;

/** The higher, the likelier. */
export function backPointerRank(field: FieldSymbol, givenThis: ReadonlySet<FieldSymbol>): number {
  if (field.captured) return WEIGHTS.capture;
  return (
    WEIGHTS.name * directionOf(field.name) +
    WEIGHTS.className * directionOf(classIn(field.type)?.name ?? "") +
    WEIGHTS.givenThis * Number(givenThis.has(field)) +
    WEIGHTS.collection * Number(isCollection(field))
  );
}

/** 1 for a name such as `_parentNode`, -1 for `first_child`, and otherwise 0. */
function directionOf(name: string): number {
  const words = (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []).map((word) => word.toLowerCase());
  return Number(words.some((word) => BACKWARD.test(word))) - Number(words.some((word) => FORWARD.test(word)));
}

/** The fields into which `this` is stored, directly or by way of locals and parameters. */
export function fieldsGivenThis({ bodies }: Program): Set<FieldSymbol> {
  type Place = FieldSymbol | Variable;
  const flowsTo = new Map<Variable | "this", Place[]>();
  const note = (target: Place | undefined, value: Expr | undefined): void => {
    if (value?.kind === "convert") note(target, value.operand);
    const source = value?.kind === "this" ? "this" : value?.kind === "variable" ? value.variable : undefined;
    if (source && target) addTo(flowsTo, source, target);
  };
  for (const body of bodies.values()) {
    for (const { target, value } of body.initialisers) if (target.kind === "field") note(target, value);
    walkBody(body, {
      statement: (one) => {
        if (one.kind === "declare") note(one.variable, one.value);
        else if (one.kind === "assign" && one.target.kind === "field") note(one.target.field, one.value);
      },
      invocation: ({ method, arguments: values }) => {
        for (const [at, value] of values.entries()) note(bodies.get(method)?.parameters[at], value);
      },
    });
  }
  const fields = new Set<FieldSymbol>();
  const reached = new Set(flowsTo.get("this"));
  for (const place of reached) {
    if ("owner" in place) fields.add(place);
    else for (const next of flowsTo.get(place) ?? []) reached.add(next);
  }
  return fields;
}
