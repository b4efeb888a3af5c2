/**
 * `for(var x : xs)` becomes an ordinary loop, after `xs` has been evaluated once. Arrays, enums, strings and sequences are
 * counted through, up to their size in each round. Other containers move a cursor that belongs to the loop, so that loops may nest:
 *
 *     for(var k, v : map) { … }        var int cursor;
 *                                      for(;;) { var K k; var V v; if(!map.nextAfter(cursor, k, v)) { break; } … }
 */
import { replaceWith } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import type * as tree from "../../syntax/tree.ts";
import { LIBRARY, METHODS } from "../model/known-names.ts";
import type { EnumSymbol, MethodSymbol } from "../model/symbols.ts";
import type { Expr, Stmt } from "../model/typed.ts";
import { BOOL, describeType, INT, sameType, type Type, VOID } from "../model/types.ts";
import { isCopyable, jsonTypeOf, stringClassOf } from "../model/value-types.ts";
import { callAsWritten, callLibrary, defaultConstruction } from "./check-calls.ts";
import { checkGiven } from "./check-expressions.ts";
import { isDamaged, objectOf } from "./check-names.ts";
import { checkLoopBody } from "./check-statements.ts";
import { declaredType, declareWithValue, openVariable } from "./check-variables.ts";
import { asCondition, coerce, convert } from "./conversions.ts";
import {
  arrayElement,
  block,
  branch,
  constant,
  countingLoop,
  declareHidden,
  evaluate,
  type Held,
  hold,
  lengthOf,
  not,
  read,
} from "./desugaring.ts";
import { failed, hasFailed, type Scope } from "./scope.ts";
import { isLiteral, textOf } from "./text/strings.ts";
import { copyAround, hasElementsInPlace, readOnly } from "./values/elements.ts";
import { withInferredType } from "./values/lists.ts";

export function checkForEach(node: tree.ForEach, scope: Scope): Stmt {
  return scope.inBlock(() => new ForEachChecker(node, scope).check());
}

class ForEachChecker {
  private readonly span: Span;
  private readonly declared: readonly (Type | undefined)[];

  constructor(
    private readonly node: tree.ForEach,
    private readonly scope: Scope,
  ) {
    this.span = { ...node.span, end: node.subject.span.end };
    this.declared = node.variables.map((variable) => declaredType(variable, scope));
  }

  check(): Stmt {
    const { node, scope, span } = this;
    const symbol = enumNamedBy(node.subject, scope);
    if (symbol)
      return this.counted(constant(symbol.values.length, span), (index) => convert(index, { kind: "enum", symbol }));
    const written = withInferredType(checkGiven(node.subject, scope), scope);
    if (hasFailed(written)) return this.withoutElements();
    if (this.isInPlace && (copyAround(written) || isLiteral(written)))
      return this.refuse("This loop would change only a temporary copy.", "Remove the &, or loop over a variable.");
    const held = hold(isLiteral(written) ? textOf(written) : readOnly(written), "subject", scope);
    return block(node.span, [...held.statements, this.over(objectOf(held.value))]);
  }

  private get isInPlace(): boolean {
    return this.node.variables.some(({ isReference }) => isReference);
  }

  private over(subject: Expr): Stmt {
    const { scope, span } = this;
    const { type } = subject;
    if ("element" in type) return this.counted(lengthOf(subject), (index) => arrayElement(subject, index), true);
    const json = jsonTypeOf(type);
    if (json) return this.overJson(convert(subject, json));
    const call = (name: string, ...given: Expr[]): Expr => callAsWritten(subject, name, given, span, scope);
    const giving = (name: string, count: number): MethodSymbol[] =>
      scope.findMethods(type, name, count).filter(({ parameters }) => parameters.length === count);
    const fillers = (name: string, count: number): MethodSymbol[] =>
      giving(name, count).filter(
        ({ parameters, result }) => result.type === BOOL && parameters.every((one) => one.reference),
      );

    const [withCursor] = [2, 3]
      .flatMap((count) => fillers(METHODS.nextAfter, count))
      .filter(({ span }) => span.file.expansion);
    if (withCursor) {
      const [cursorType, ...types] = withCursor.parameters.map((parameter) => parameter.type) as [Type, ...Type[]];
      const cursor = declareHidden("cursor", cursorType, undefined, span, scope);
      return this.filled(types, cursor.statements, (targets) => call(METHODS.nextAfter, cursor.value, ...targets));
    }
    const nextTypes = fillers(METHODS.next, 1).flatMap(({ parameters }) =>
      parameters.map((parameter) => parameter.type),
    );
    const nextType = nextTypes.find((one) => this.declared[0] && sameType(one, this.declared[0])) ?? nextTypes[0];
    if (nextType) return this.filled([nextType], [], (targets) => call(METHODS.next, ...targets));

    const sizeName = stringClassOf(type) ? LIBRARY.string.length : METHODS.size;
    const size = (): Expr => coerce(call(sizeName), INT, scope);
    if (giving(sizeName, 0).length === 0) return this.refuseSubject(type);
    if (hasElementsInPlace(type, scope)) return this.counted(size(), (index) => call(METHODS.elementAt, index), true);
    if (giving(METHODS.get, 1).some(({ result }) => result.type !== VOID))
      return this.counted(size(), (index) => call(METHODS.get, index));
    const output = giving(METHODS.get, 2)
      .flatMap(({ parameters }) => parameters.slice(1))
      .find(({ reference }) => reference);
    if (!output) return this.refuseSubject(type);
    return (
      this.misfit(1, false) ??
      countingLoop(size(), span, scope, (index) =>
        this.round([output.type], (targets) => evaluate(call(METHODS.get, index, ...targets))),
      )
    );
  }

  /** Each element or member in place, after its key if the loop has two variables. */
  private overJson(subject: Expr): Stmt {
    const { node, scope, span, declared } = this;
    const { keyAt, valueAt } = LIBRARY.json;
    const getters = node.variables.length === 1 ? [valueAt] : [keyAt, valueAt];
    const size = callLibrary(subject, METHODS.size, [], span, scope);
    return countingLoop(size, span, scope, (index) => [
      ...node.variables.map((variable, at): Stmt => {
        const value = callLibrary(subject, getters[at] ?? valueAt, [index], span, scope);
        return { ...declareWithValue(variable, declared[at], value, scope), isElidable: true };
      }),
      checkLoopBody(node.body, scope),
    ]);
  }

  private counted(limit: Expr, elementAt: (index: Expr) => Expr, hasPlaces = false): Stmt {
    const { node, scope, span } = this;
    const declare = (element: Expr): Stmt => {
      const isUncopyable = hasPlaces && !this.isInPlace && !this.declared[0] && !isCopyable(element.type);
      const value = isUncopyable ? this.demandReference(element.type) : element;
      return {
        ...declareWithValue(node.variables[0] as tree.Variable, this.declared[0], value, scope),
        isElidable: true,
      };
    };
    return (
      this.misfit(1, hasPlaces) ??
      countingLoop(limit, span, scope, (index) => [declare(elementAt(index)), checkLoopBody(node.body, scope)])
    );
  }

  /** A loop that ends when the call that fills its variables returns false. */
  private filled(types: readonly Type[], start: readonly Stmt[], next: (targets: Expr[]) => Expr): Stmt {
    const { scope, span } = this;
    const misfit = this.misfit(types.length, false);
    if (misfit) return misfit;
    const round = this.round(types, (targets) =>
      branch(not(asCondition(next(targets), scope)), [{ kind: "break", span }]),
    );
    return {
      kind: "loop",
      span,
      form: "for",
      start,
      condition: undefined,
      step: [],
      body: block(this.node.span, round),
    };
  }

  /** Declares the variables, has them filled, and runs the body. One of another type is converted from a hidden one. */
  private round(types: readonly Type[], fill: (targets: Expr[]) => Stmt): Stmt[] {
    const { node, scope, span, declared } = this;
    const isConverted = (at: number): boolean => !sameType(declared[at] ?? (types[at] as Type), types[at] as Type);
    const targets = node.variables.map((written, at): Held => {
      const type = types[at] as Type;
      if (isConverted(at)) return declareHidden("element", type, undefined, span, scope);
      const variable = openVariable(written, type, scope);
      const construction = defaultConstruction(type, span, scope);
      return {
        statements: [{ kind: "declare", span, variable, value: undefined, construction }],
        value: read(variable),
      };
    });
    const values = targets.map(({ value }) => value);
    const filling = fill(values);
    const conversions = node.variables.flatMap((written, at) =>
      isConverted(at) ? declareWithValue(written, declared[at], values[at] as Expr, scope) : [],
    );
    return [
      ...targets.flatMap(({ statements }) => statements),
      filling,
      ...conversions,
      checkLoopBody(node.body, scope),
    ];
  }

  /** Reports variables that don't suit a subject that gives `count` values in each round. */
  private misfit(count: number, hasPlaces: boolean): Stmt | undefined {
    if (this.node.variables.length > count)
      return this.refuse(
        "Only a map gives two values in each round.",
        "Write for(var x : …), or count with for(var i = 0; …).",
      );
    if (this.node.variables.length < count)
      return this.refuse("A map gives a key and a value in each round.", "Write for(var key, value : …).");
    const hint = count === 1 ? "Remove the &." : "Remove the &, and change a value with map[key] = ….";
    return this.isInPlace && !hasPlaces
      ? this.refuse("Only arrays, strings, Vector and Deque give their elements in place.", hint)
      : undefined;
  }

  private demandReference(element: Type): Expr {
    const { span, text } = (this.node.variables[0] as tree.Variable).name;
    const advice = { hint: `Take each element in place, with 'var &${text}'.`, fix: replaceWith(span, `&${text}`) };
    return this.scope.fail(
      "by-value",
      span,
      `This loop would copy each ${describeType(element)}, which can't be copied.`,
      advice,
    );
  }

  private refuseSubject(type: Type): Stmt {
    if (type.kind === "object" && isDamaged(type.symbol)) return this.withoutElements();
    const hint =
      type.kind === "object"
        ? `Give it 'bool ${METHODS.next}(&T element)', or ${METHODS.size}() and ${METHODS.get}(i).`
        : "To count, write for(var i = 0; i < n; i++).";
    return this.refuse(`A loop can't run over ${describeType(type)}.`, hint);
  }

  private refuse(message: string, hint: string): Stmt {
    this.scope.fail("bad-loop", this.node.subject.span, message, { hint });
    return this.withoutElements();
  }

  /** After an error, the body is still checked. */
  private withoutElements(): Stmt {
    const { node, scope, span } = this;
    return countingLoop(failed(span), span, scope, () => [
      ...node.variables.map((variable, at) => declareWithValue(variable, this.declared[at], failed(span), scope)),
      checkLoopBody(node.body, scope),
    ]);
  }
}

function enumNamedBy(subject: tree.Expression, scope: Scope): EnumSymbol | undefined {
  if (subject.kind !== "name") return undefined;
  const { text, span } = subject.name;
  const isHidden = scope.find(text) ?? (scope.owner && scope.findMember(scope.owner, text));
  const symbol = isHidden ? undefined : scope.world.globals.symbols.get(scope.world.globals.nameAt(subject.name));
  if (symbol?.kind !== "enum") return undefined;
  scope.observe(span, symbol);
  return symbol;
}
