/**
 * Overload resolution, as in C++. Each argument gets a rank for each candidate: exact, promotion or conversion. A candidate is
 * viable if every argument has a rank. It wins if, against each other viable one, no argument ranks worse and one ranks better.
 *
 * With `f(int, double)` and `f(double, int)`, the call `f('a', 1.5)` picks the first: promotion and exact against two
 * conversions. `f(1, 1)` is ambiguous, since each candidate is better for one argument.
 *
 * One rule goes before that, so that old calls keep their meaning. A candidate that needs a default argument, a conversion to a
 * string, or an unsigned parameter for signed arguments, counts only if no other is viable.
 */
import { type Note, Problems } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Expression } from "../../syntax/tree.ts";
import { checkLiteralValue } from "../declarations/constants.ts";
import { LIBRARY } from "../model/known-names.ts";
import { describeMethod, describePassing, type MethodSymbol, type Passing, qualifiedName } from "../model/symbols.ts";
import type { Expr, Invocation } from "../model/typed.ts";
import { classIn, describeType, isAggregate, isUnsigned, sameType, type Type, VOID } from "../model/types.ts";
import { stringClassOf } from "../model/value-types.ts";
import { refuseChangedCopy } from "./check-assignments.ts";
import { isDamaged } from "./check-names.ts";
import { observeClosures } from "./closures/check-closure.ts";
import {
  argumentRank,
  conversionAdvice,
  convert,
  convertImplicitly,
  MAKES_TEMPORARY,
  mismatch,
  valueRank,
} from "./conversions.ts";
import { failed, type Given, hasFailed, isTyped, Scope } from "./scope.ts";
import { toValue } from "./values/copies.ts";
import { isCapturedCopy } from "./values/elements.ts";

const MOST_CANDIDATE_NOTES = 3;

interface Viable {
  readonly method: MethodSymbol;
  readonly ranks: readonly number[];
}

/** Chooses among overloads as C++ does, and converts the arguments. Undefined after an error. */
export function resolveOverload(
  candidates: readonly MethodSymbol[],
  given: readonly Given[],
  span: Span,
  scope: Scope,
): Invocation | undefined {
  const viable = viableAmong(candidates, given, scope);
  const best = viable.find((one) => viable.every((other) => other === one || isBetter(one, other)));
  if (best) return { method: best.method, span, arguments: passArguments(best.method, given, scope) };

  observeClosures(candidates, given, scope);
  const isWrong = ({ type }: Passing): boolean => type.kind === "error";
  const knownWrong =
    given.some(hasFailed) || candidates.some((one) => isDamaged(one.owner) || one.parameters.some(isWrong));
  if (knownWrong) return undefined;
  if (viable.length === 0) reportNoMatch(candidates, given, span, scope);
  else {
    const rivals = viable.filter((one) => !viable.some((other) => isBetter(other, one))).map(({ method }) => method);
    const message = `The arguments ${describeArguments(given)} fit ${rivals.map(describeMethod).join(" and ")} equally well.`;
    scope.fail("ambiguous-call", span, message);
  }
  return undefined;
}

export function viableAmong(candidates: readonly MethodSymbol[], given: readonly Given[], scope: Scope): Viable[] {
  const viable = candidates.flatMap((method) => rank(method, given, scope) ?? []);
  const isNewType = ({ type }: { type: Type }): boolean => isUnsigned("element" in type ? type.element : type);
  if (given.some((argument) => isTyped(argument) && isNewType(argument))) return viable;
  const established = viable.filter(
    ({ method: { parameters }, ranks }) =>
      parameters.length === given.length && !parameters.some(isNewType) && ranks.every((one) => one < MAKES_TEMPORARY),
  );
  return established.length > 0 ? established : viable;
}

/** An override has the default values of the method that it overrides. */
export function defaultValueOf(method: MethodSymbol, at: number): Expression | undefined {
  return [method, ...method.overrides].map(({ parameters }) => parameters[at]?.defaultValue).find(Boolean);
}

function takesCount(method: MethodSymbol, count: number): boolean {
  const { parameters } = method;
  return count <= parameters.length && parameters.every((_, at) => at < count || defaultValueOf(method, at));
}

function rank(method: MethodSymbol, given: readonly Given[], scope: Scope): Viable | undefined {
  if (!takesCount(method, given.length)) return undefined;
  const ranks: number[] = [];
  for (const [index, argument] of given.entries()) {
    const found = argumentRank(argument, method.parameters[index] as Passing, scope);
    if (found === undefined) return undefined;
    ranks.push(found);
  }
  return { method, ranks };
}

function isBetter(one: Viable, other: Viable): boolean {
  const differences = one.ranks.map((own, index) => own - (other.ranks[index] ?? own));
  return differences.every((difference) => difference <= 0) && differences.some((difference) => difference < 0);
}

function passArguments(method: MethodSymbol, given: readonly Given[], scope: Scope): Expr[] {
  return method.parameters.map((parameter, index) => {
    const argument = given[index];
    if (argument) return passArgument(argument, parameter, scope);
    // A mistake in it has been reported at the declaration.
    const quiet = new Scope(scope.world, new Problems(), undefined);
    return checkDefaultValue(defaultValueOf(method, index) as Expression, parameter, quiet);
  });
}

export function checkDefaultValue(node: Expression, parameter: Passing, scope: Scope): Expr {
  const given = checkLiteralValue(node, scope, "A default value");
  if (!isTyped(given) || argumentRank(given, parameter, scope) !== undefined)
    return passArgument(given, parameter, scope);
  if (!parameter.reference) return mismatch(given, parameter.type, scope);
  return scope.fail("type-mismatch", node.span, `${describePassing(parameter)} can't have this default value.`, {
    hint: "Take the parameter by value, or declare an overload without it.",
  });
}

function passArgument(argument: Given, { type, reference }: Passing, scope: Scope): Expr {
  if (hasFailed(argument) || type.kind === "error") return failed(argument.span);
  if (!isTyped(argument)) return convert(toValue(argument, type, scope), type);
  if (reference && !isAggregate(type) && isCapturedCopy(argument)) return refuseChangedCopy(argument.span, scope);
  if (reference && argument.kind === "field" && argument.field.isWeak) {
    const hint = "Pass a local pointer, and assign it to the field afterwards.";
    return scope.fail("bad-reference", argument.span, "A weak field can't be a & argument.", { hint });
  }
  if (type.kind === "object" && (!reference || valueRank(argument.type, type) === undefined))
    return toValue(argument, type, scope);
  if (argument.kind !== "staticField" || !reference) return convertImplicitly(argument, type, scope);
  return scope.fail(
    "thread-access",
    argument.span,
    "A static field is shared by all threads, so it can't be a & argument.",
    {
      hint: "Pass a local pointer, and assign it to the field afterwards.",
    },
  );
}

/** `db.run($"… {name}")` is refused on purpose, so its error shows the safe way. */
function reportUntrustedSql(candidates: readonly MethodSymbol[], [sql]: readonly Given[], scope: Scope): boolean {
  const marker = LIBRARY.trustedSql.name;
  const takesMarker = candidates.some(({ parameters }) => classIn(parameters[0]?.type ?? VOID)?.name === marker);
  if (!takesMarker || !sql || !isTyped(sql) || sql.type.kind !== "object" || !stringClassOf(sql.type)) return false;
  scope.fail("bad-call", sql.span, "SQL must be a literal, since a string could hold a user's text.", {
    hint: `Write ? for each value, and pass the values as a list: ("… where id = ?", {id}). For SQL of your own, pass ${marker}(text) and the list.`,
  });
  return true;
}

function reportNoMatch(candidates: readonly MethodSymbol[], given: readonly Given[], span: Span, scope: Scope): void {
  const [first] = candidates;
  if (!first || reportUntrustedSql(candidates, given, scope)) return;
  const rightCount = candidates.filter((method) => takesCount(method, given.length));
  const [only] = rightCount;
  const copies =
    first.role === "constructor" && only?.isGenerated && classIn(only.parameters[0]?.type ?? VOID) === first.owner;
  if (only && rightCount.length === 1 && !copies) {
    const index = given.findIndex((one, at) => argumentRank(one, only.parameters[at] as Passing, scope) === undefined);
    const [argument, parameter] = [given[index] as Given, only.parameters[index] as Passing];
    // Converting a list or a closure tells what is wrong with it.
    if (!isTyped(argument)) return void toValue(argument, parameter.type, scope);
    const wanted = `Argument ${index + 1} of ${describeMethod(only)} must be ${describePassing(parameter)}`;
    const isTemporary = sameType(argument.type, parameter.type);
    const message = `${wanted}, but this is ${isTemporary ? "not a variable" : describeType(argument.type)}.`;
    scope.fail("bad-call", argument.span, message, conversionAdvice(argument, parameter));
  } else if (candidates.length === 1) {
    const most = first.parameters.length;
    const fewest = first.parameters.findLastIndex((_, at) => !defaultValueOf(first, at)) + 1;
    const wanted = fewest === most ? most : `${fewest} to ${most}`;
    scope.fail(
      "bad-call",
      span,
      `${describeMethod(first)} takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${given.length}.`,
      {
        notes: [{ span: first.span, message: "It is declared here." }],
      },
    );
  } else {
    const shown = rightCount.length > 1 ? rightCount : candidates;
    const lists = shown.map(({ parameters }) => `(${parameters.map(describePassing).join(", ")})`);
    const notes: Note[] =
      shown.length > MOST_CANDIDATE_NOTES || shown.some(({ isGenerated }) => isGenerated)
        ? []
        : shown.map((one) => ({ span: one.span, message: "This one does not fit." }));
    scope.fail("bad-call", span, `No ${qualifiedName(first)} takes ${describeArguments(given)}.`, {
      hint: `It takes ${lists.join(", ")}.`,
      notes,
    });
  }
}

function describeArguments(given: readonly Given[]): string {
  return `(${given.map((one) => (isTyped(one) ? describeType(one.type) : `a ${one.kind}`)).join(", ")})`;
}
