/**
 * Objects as values. A copy is an empty object on which `assign` is called. A move calls the class's moving twin of `assign`
 * instead, which may take the source's buffers; it is used where the source is a temporary, or a local that is returned.
 *
 *     a = b;           a.assign(b)
 *     a = make();      a.moveFrom(make())
 *     use(b);          use(a temporary that has been assigned b)
 *
 * A callee owns the object that it gets by value, and fills an object of its caller's with its result. The copy for an
 * argument is left out later where nobody could tell (lower/program/copy-elision.ts).
 */
import type { Span } from "../../../diagnostics/source.ts";
import { requireCopyable } from "../../declarations/value-classes.ts";
import { LIBRARY, METHODS, STORING_METHODS } from "../../model/known-names.ts";
import { type ClassSymbol, constructorsOf, type MethodSymbol } from "../../model/symbols.ts";
import type { Expr, Stmt } from "../../model/typed.ts";
import { describeType, isNumber, objectType, sameType, type Type } from "../../model/types.ts";
import {
  copyMethodOf,
  isCopyable,
  isPlainValue,
  isString,
  moveMethodOf,
  ownsBuffers,
  partsOf,
} from "../../model/value-types.ts";
import { walkExpression } from "../../model/walk.ts";
import { checkAccess } from "../access.ts";
import { checkConstruction } from "../check-calls.ts";
import { closureValue } from "../closures/check-closure.ts";
import { argumentRank, convert, isTemporary, mismatch, valueRank } from "../conversions.ts";
import { block, branch, evaluate, hiddenVariable, hold, isFixedPlace, temporary } from "../desugaring.ts";
import { viableAmong } from "../overloads.ts";
import { failed, type Given, hasFailed, isTyped, type Scope, type UntypedList } from "../scope.ts";
import { convertsToString, knownBytes, textOf } from "../text/strings.ts";
import { callOnString } from "../text/to-text.ts";
import { arrayValue } from "./arrays.ts";
import { convertsToJson, fillJson } from "./json.ts";
import { fillFromList, listValue } from "./lists.ts";

/** A new object or array of exactly that type, with the given value. */
export function toValue(given: Given, type: Type, scope: Scope): Expr {
  const { span } = given;
  if (hasFailed(given) || type.kind === "error") return failed(span);
  if (given.kind === "list") return listValue(given, type, scope);
  if (given.kind === "closure") return closureValue(given, type, scope);
  if (type.kind !== "object") return arrayValue(given, type, scope);
  if (isTemporary(given) && sameType(given.type, type)) return given;
  if (!checkCopy(given, type, scope)) return failed(span);
  const original = convertsToJson(given, type) ? undefined : knownBytes(given) === undefined ? given : textOf(given);
  return temporary(type, span, scope, (target) => fill(target, given, scope), original);
}

/** What `return given;` fills the caller's object with. */
export function toResult(given: Given, type: Type, scope: Scope): Expr {
  if (hasFailed(given) || given.kind === "closure") return toValue(given, type, scope);
  if (isTyped(given) && isMadeAtOnce(given) && sameType(given.type, type) && !isBoundary(scope)) return given;
  // A catch may return something else, and needs the caller's object empty for that. So the value is finished elsewhere first.
  if (scope.inTry && !(isTyped(given) && isOwnLocal(given, scope))) {
    const value = toValue(given, type, scope);
    return hasFailed(value) ? value : temporary(type, given.span, scope, (target) => fill(target, value, scope));
  }
  if (given.kind === "list") return toValue(given, type, scope);
  const construction = given.kind === "temporary" ? given.construction : undefined;
  const startsEmpty =
    given.kind !== "temporary" || (construction?.arguments.length === 0 && !construction.method.alternative);
  if (mayMove(given, scope) && startsEmpty && sameType(given.type, type)) return given;
  if (!checkCopy(given, type, scope)) return failed(given.span);
  return temporary(type, given.span, scope, (target) => fill(target, given, scope, true));
}

/** A variant whose constructor runs none of the program's code, so that it can be made right in the caller's object. */
function isMadeAtOnce(given: Expr): boolean {
  const alternative = given.kind === "temporary" ? given.construction?.method.alternative : undefined;
  return alternative?.owner.fields.every(({ isBoxed }) => !isBoxed) === true;
}

/** `Point(1, 2)` */
export function explicitTemporary(symbol: ClassSymbol, given: readonly Given[], span: Span, scope: Scope): Expr {
  const type = objectType(symbol);
  if (symbol.node.isInterface)
    return scope.fail("bad-type", span, `${symbol.name} is an interface, so it has no objects of its own.`);
  const converted = asSoleValue(symbol, given, scope);
  if (converted) return converted;
  const [only, second] = given;
  if (isString(symbol) && only && !second && isTyped(only) && isNumber(only.type)) return mismatch(only, type, scope);
  const construction = checkConstruction(symbol, given, span, scope);
  const variable = hiddenVariable("value", type, span, scope);
  return construction ? { kind: "temporary", type, span, variable, construction, steps: [] } : failed(span);
}

/** `T(x)` is a copy of `x` as a T, where no constructor takes `x`. Otherwise undefined. */
export function asSoleValue(symbol: ClassSymbol, given: readonly Given[], scope: Scope): Expr | undefined {
  const [only, second] = given;
  const type = objectType(symbol);
  if (!only || second || !isCopyable(type) || viableAmong(constructorsOf(symbol), given, scope).length > 0)
    return undefined;
  return argumentRank(only, { type, reference: false }, scope) === undefined ? undefined : toValue(only, type, scope);
}

/** `target = given` for an object. The value is found first, and does not change while it is copied. */
export function assignObject(target: Expr, given: Given, span: Span, scope: Scope): Stmt {
  const { type } = target;
  if (given.kind === "closure")
    return evaluate(
      scope.fail("bad-closure", given.span, `A closure can't be assigned to an object of ${describeType(type)}.`),
    );
  const isCopyable =
    given.kind === "list" ? requireCopyable(type, span, SHARING, scope.problems) : checkCopy(given, type, scope);
  if (!isCopyable) return evaluate(failed(span));
  const isDirect = given.kind !== "list" && !convertsToJson(given, type) && needsNoBuffer(given, target);
  const source = isDirect ? given : toValue(given, type, scope);
  if (hasFailed(source)) return evaluate(source);
  if (isFixedPlace(target) || knownBytes(source) !== undefined) return block(span, fill(target, source, scope));
  const held = hold(source, "source", scope);
  return block(span, [...held.statements, transfer(target, held.value, mayMove(source, scope), scope)]);
}

/** The statements that give an object a value that fits it. With `endsLocals`, no local is needed afterwards. */
export function fill(target: Expr, source: Expr | UntypedList, scope: Scope, endsLocals = false): Stmt[] {
  if (source.kind === "list") return fillFromList(target, source, scope);
  const mayMoveArm = (arm: Expr): boolean => mayMove(arm, scope) || (endsLocals && isOwnLocal(arm, scope));
  if (source.kind === "conditional" && [source.whenTrue, source.whenFalse].some(mayMoveArm)) {
    const arm = (value: Expr): Stmt[] => fill(target, value, scope, endsLocals);
    return [branch(source.condition, arm(source.whenTrue), arm(source.whenFalse))];
  }
  return [transfer(target, source, mayMoveArm(source), scope)];
}

/** One call, which evaluates the target before the source. */
export function transfer(target: Expr, source: Expr, moves: boolean, scope: Scope): Stmt {
  const { span } = source;
  const { type } = target;
  if (convertsToJson(source, type)) return fillJson(target, source, scope);
  const isOtherText = valueRank(source.type, type) === undefined || knownBytes(source) !== undefined;
  if (isOtherText) return evaluate(callOnString(target, LIBRARY.string.assignText, [textOf(source)], span, scope));
  const copy = type.kind === "object" ? copyMethodOf(type.symbol) : undefined;
  if (!copy || !checkAccess(copy, target, span, scope)) return evaluate(failed(span));
  // The destructor of a subclass would see that its base has been emptied.
  const move = moves && sameType(source.type, type) ? moveMethodOf(copy.owner) : undefined;
  const method = move ?? copy;
  return evaluate({
    kind: "call",
    type: method.result.type,
    span,
    method,
    receiver: target,
    arguments: [convert(source, type)],
    isVirtual: method.isVirtual,
    copyingTwin: move && copy,
  });
}

const SHARING = "share it through a pointer";

/** Reports a value that can't be copied into an object of that type. */
export function checkCopy(given: Expr, type: Type, scope: Scope): boolean {
  if (hasFailed(given)) return false;
  if (valueRank(given.type, type) !== undefined || convertsToString(given, type) || convertsToJson(given, type))
    return requireCopyable(type, given.span, SHARING, scope.problems);
  if (given.type.kind === "pointer" && type.kind === "object" && given.type.symbol === type.symbol) {
    const name = describeType(type);
    const hint = `Declare a pointer, as in 'var ${name}* x', or copy the object with *pointer.`;
    scope.fail("type-mismatch", given.span, `Expected ${name}, but this is ${name}*.`, { hint });
  } else mismatch(given, type, scope);
  return false;
}

/** A method that other threads call moves only what it has made itself, so that no buffer leaves its object or enters it. */
function isBoundary({ method, routine }: Scope): boolean {
  return [method, routine].some((one) => one?.owner.multithreaded && (one.isExternal || one.role !== "method"));
}

function mayMove(source: Expr, scope: Scope): boolean {
  const isMadeHere = source.kind === "temporary" && source.construction?.arguments.length === 0;
  return isTemporary(source) && (isMadeHere || !isBoundary(scope));
}

function isOwnLocal(source: Expr, scope: Scope): boolean {
  return (
    source.kind === "variable" && !source.variable.reference && !source.variable.isPatternName && !isBoundary(scope)
  );
}

/** Whether the source can go straight into the target: neither lies in the other, and finding the target leaves it alone. */
function needsNoBuffer(source: Expr, target: Expr): boolean {
  if (isTemporary(source) || knownBytes(source) !== undefined) return true;
  if (valueRank(source.type, target.type) === undefined) return isFixedPlace(target);
  const areTwoLocals = [source, target].every((one) => one.kind === "variable" && !one.variable.reference);
  if (areTwoLocals && source.kind === "variable" && target.kind === "variable" && source.variable !== target.variable)
    return true;
  const symbol = target.type.kind === "object" ? target.type.symbol : undefined;
  return symbol !== undefined && isPlainValue(symbol) && !partsOf(symbol).has(symbol) && !changesAnything(target);
}

/** Whether finding the place runs more than look-ups. */
export function changesAnything(place: Expr): boolean {
  let found = false;
  walkExpression(place, {
    invocation: ({ method }) => (found ||= !method.isInPlace || method.name !== METHODS.elementAt),
  });
  return found;
}

/** In `tree.children.add(tree)` the container lies inside its new element, so it gets a copy that is made beforehand. */
export function detachedFromContainer(argument: Expr, method: MethodSymbol, scope: Scope): Expr {
  const { type } = argument;
  const stores = STORING_METHODS.includes(method.name) && ownsBuffers(method.owner);
  const mayHoldContainer = stores && type.kind === "object" && partsOf(type.symbol).has(method.owner);
  return mayHoldContainer && isCopyable(type) ? toValue(argument, type, scope) : argument;
}
