import { hasErrors, Problems } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { rawBlockText } from "../../syntax/literals.ts";
import type { InlineCpp } from "../../syntax/tree.ts";
import type { CheckedBody } from "../bodies/check-body.ts";
import type { World } from "../declarations/world.ts";
import { cppWords, definedTypes, inlineWords } from "../model/cpp-words.ts";
import { impliedWords } from "../model/foreign-names.ts";
import {
  type ClassSymbol,
  constructorsOf,
  describeMethod,
  destructorOf,
  dispatch,
  isDefined,
  isLibrary,
  isSubclass,
  type MethodSymbol,
  methodsNamed,
  typesInSignature,
  virtualTarget,
} from "../model/symbols.ts";
import type { Body, Invocation } from "../model/typed.ts";
import { classIn, type Type } from "../model/types.ts";
import { type CallUse, isVirtualUse, type Uses, usesOf } from "../model/uses.ts";

/**
 * Finds the methods and classes that `main` can reach, by rapid type analysis. A worklist holds the methods whose bodies are
 * still to be visited. A direct call adds its target. A virtual call adds the overrider of each class that reachable code
 * constructs, and a newly constructed class adds its overriders for the virtual calls seen so far. With `shape.area()` and only
 * `new Circle`, `Circle::area` is reached and `Square::area` is not.
 *
 * A second phase serves the project's C++, whose calls can't be seen: a method counts as reached if its class is in use and its
 * name occurs in that text. This is a guess, so that phase reports no errors.
 */
export class Reachability {
  bodies = new Map<MethodSymbol, Body>();
  readonly callers = new Map<MethodSymbol, MethodSymbol | undefined>();
  readonly bodiless = new Set<MethodSymbol>();
  readonly classes = new Set<ClassSymbol>();
  readonly foreignWords = new Set<string>();
  /** Calls of methods that have no body. */
  readonly missing = new Problems();
  /** The diagnostics of the library's methods, which are checked only when they are reached. */
  readonly problems = new Problems();
  private readonly foreignTypes = new Set<string>();
  private readonly queue: MethodSymbol[] = [];
  private readonly constructed = new Set<ClassSymbol>();
  /** Constructed as a whole object, not just as a base. */
  private readonly concrete = new Set<ClassSymbol>();
  private readonly virtualCalls = new Map<MethodSymbol, { spans: Span[]; caller: MethodSymbol | undefined }>();
  private current: MethodSymbol | undefined;
  private followsCalls = true;

  constructor(
    private readonly world: World,
    private readonly check: (method: MethodSymbol) => CheckedBody,
  ) {}

  run(roots: readonly Invocation[]): void {
    for (const { method, span } of roots) this.invoke({ method, span, form: "direct" });
    this.drain();
    this.reportAbstractCalls();
    this.followsCalls = false;
    for (const text of this.world.input.foreignCpp) this.addCpp(text, cppWords(text));
    for (let size = -1; size !== this.callers.size + this.classes.size; this.drain()) {
      size = this.callers.size + this.classes.size;
      this.matchWords();
    }
  }

  /** Takes edited bodies in the place of old ones, if they surely reach the same. Returns whether it has. */
  replaceBodies(edited: readonly CheckedBody[]): boolean {
    const bodies = new Map(this.bodies);
    for (const { body, problems } of edited) {
      const old = bodies.get(body.method);
      if (hasErrors(problems) || (old && !reachesSame(usesOf(old), usesOf(body)))) return false;
      if (old) bodies.set(body.method, body);
    }
    // An earlier program still has the old ones.
    this.bodies = bodies;
    return this.missing.all.length === 0 && this.bodiless.size === 0;
  }

  private drain(): void {
    // Breadth first, so that `callers` holds the shortest chains.
    for (const method of this.queue) {
      const { body, problems } = this.check(method);
      if ((isLibrary(body) || method.isGenerated) && this.followsCalls) this.problems.add(problems);
      if (hasErrors(problems) && !this.followsCalls) this.bodiless.add(method);
      else this.visit(body);
    }
    this.queue.length = 0;
    this.current = undefined;
  }

  private visit(body: Body): void {
    this.current = body.method;
    this.bodies.set(body.method, body);
    const { classes, invocations, blocks } = usesOf(body);
    for (const symbol of classes) this.useClass(symbol);
    for (const invocation of invocations) this.invoke(invocation);
    for (const block of blocks) this.addBlock(block);
  }

  private invoke(invocation: CallUse): void {
    const { method, span, form } = invocation;
    this.call(method, span, isVirtualUse(invocation));
    if (method.role === "constructor") this.construct(method.owner, span, form !== "base");
  }

  private construct(symbol: ClassSymbol, span: Span, isWholeObject: boolean): void {
    if (this.constructed.has(symbol) && (this.concrete.has(symbol) || !isWholeObject)) return;
    const destructor = destructorOf(symbol);
    if (destructor && !this.constructed.has(symbol)) this.call(destructor, span, false);
    this.constructed.add(symbol);
    if (isWholeObject) this.concrete.add(symbol);
    for (const method of this.virtualCalls.keys()) this.reachOverrider(symbol, method);
  }

  private call(method: MethodSymbol, span: Span, isVirtual: boolean): void {
    if (!isVirtual) {
      if (!this.reach(method, this.current)) this.reportMissing(method, span);
      return;
    }
    const known = this.virtualCalls.get(method);
    known?.spans.push(span);
    if (known) return;
    this.useSignature(method);
    this.virtualCalls.set(method, { spans: [span], caller: this.current });
    for (const symbol of this.constructed) this.reachOverrider(symbol, method);
  }

  private reachOverrider(symbol: ClassSymbol, method: MethodSymbol): void {
    const target = virtualTarget(symbol, method);
    if (target) this.reach(target, this.virtualCalls.get(method)?.caller);
  }

  /** Returns whether the method has a body. */
  private reach(method: MethodSymbol, caller: MethodSymbol | undefined): boolean {
    if (this.callers.has(method)) return true;
    this.useSignature(method);
    if (!isDefined(method)) {
      this.bodiless.add(method);
      return false;
    }
    this.callers.set(method, caller);
    this.queue.push(method);
    return true;
  }

  /** A base may leave a virtual method without a body, as long as every object that is made overrides it. */
  private reportAbstractCalls(): void {
    for (const [method, { spans }] of this.virtualCalls) {
      const receivers = [...this.concrete].filter((symbol) => isSubclass(symbol, method.owner));
      const targets =
        receivers.length > 0 || method.owner.node.isInterface
          ? receivers.map((symbol) => dispatch(symbol, method))
          : [method];
      const undefinedTarget = targets.find((target) => !isDefined(target));
      if (undefinedTarget) for (const span of spans) this.reportMissing(undefinedTarget, span);
    }
  }

  private reportMissing(method: MethodSymbol, span: Span): void {
    if (!this.followsCalls || method.owner.damaged) return;
    this.missing.report("undefined-method", span, `${describeMethod(method)} is called, but has no body.`, {
      notes: span === method.span ? [] : [{ span: method.span, message: "It is declared here." }],
    });
  }

  private useSignature(method: MethodSymbol): void {
    this.useClass(method.owner);
    for (const { type } of method.parameters) this.useType(type);
    this.useType(method.result.type);
    if (method.thrown) this.useType(method.thrown);
  }

  private useType(type: Type): void {
    const symbol = classIn(type);
    if (symbol) this.useClass(symbol);
  }

  private useClass(first: ClassSymbol): void {
    if (this.classes.has(first)) return;
    const found = new Set([first]);
    for (const symbol of found) {
      this.classes.add(symbol);
      for (const block of symbol.layout) if (block.kind === "inline") this.addBlock(block);
      const virtualTypes = symbol.methods.filter(({ isVirtual }) => isVirtual).flatMap(typesInSignature);
      const named = [
        symbol.base,
        ...symbol.interfaces,
        ...[...symbol.fields.map(({ type }) => type), ...virtualTypes].map(classIn),
      ];
      for (const next of named) if (next && !this.classes.has(next)) found.add(next);
    }
  }

  /** Only the project's inline C++ is searched for names, since the library's calls no Sappeur method. */
  private addBlock(block: InlineCpp): void {
    if (!isLibrary(block)) this.addCpp(rawBlockText(block.content), inlineWords(block));
  }

  private addCpp(text: string, words: Iterable<string>): void {
    for (const name of definedTypes(text)) this.foreignTypes.add(name);
    for (const word of words) for (const implied of impliedWords(word)) this.foreignWords.add(implied);
  }

  /** C++ can get at an object only through the classes in use and the ones that it names. */
  private matchWords(): void {
    for (const word of this.foreignWords) {
      const symbol = this.world.findForCpp(word);
      // C++ that defines a type itself does not mean the library's class of that name.
      if (!symbol || (this.foreignTypes.has(word) && isLibrary(symbol))) continue;
      this.useClass(symbol);
      const constructors = constructorsOf(symbol).filter(isDefined);
      for (const method of constructors) this.invoke({ method, span: method.span, form: "direct" });
    }
    for (const symbol of this.classes) {
      for (const name of symbol.members.keys()) {
        if (!this.foreignWords.has(name)) continue;
        for (const method of methodsNamed(symbol, name)) {
          if (method.isVirtual) this.call(method, method.span, true);
          if (isDefined(method)) this.reach(method, undefined);
        }
      }
    }
  }
}

function reachesSame(one: Uses, other: Uses): boolean {
  const covers = (all: Uses, some: Uses): boolean =>
    some.blocks.length === 0 &&
    some.classes.every((symbol) => all.classes.includes(symbol)) &&
    some.invocations.every(({ method, form }) =>
      all.invocations.some((call) => call.method === method && call.form === form),
    );
  return covers(one, other) && covers(other, one);
}
