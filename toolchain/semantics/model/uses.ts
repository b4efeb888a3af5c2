import type { InlineCpp } from "../../syntax/tree.ts";
import { type ClassSymbol, isLibrary, isSubclass, lineage, type MethodSymbol } from "./symbols.ts";
import type { Body, Expr, Initialiser, Invocation, Stmt } from "./typed.ts";
import { classIn, embeddedClass, type Type } from "./types.ts";
import { holderOfLeakedBuffer } from "./value-types.ts";
import { walkBody, walkExpression } from "./walk.ts";

/**
 * What a body needs from the rest of the program, and what it adds to the facts about it. Whatever looks at all bodies reads
 * only this, since it is kept from one build to the next (records/).
 */
export interface Uses extends Readonly<Record<ClassRole, readonly ClassSymbol[]>> {
  readonly invocations: readonly CallUse[];
  readonly blocks: readonly InlineCpp[];
  readonly traits: readonly Trait[];
  /** Its statements. Loops count for more. */
  readonly size: number;
}

export const CLASS_ROLES = [
  "classes",
  // It casts down from these, so their objects must know their own class.
  "castSources",
  // It makes a pointer from `this` for these.
  "selfPointing",
  "pointedTo",
  // It has objects of these in a local, a temporary or an array.
  "embedded",
  // The strings and containers whose buffers it gets hold of.
  "leaking",
] as const;
export type ClassRole = (typeof CLASS_ROLES)[number];

export type Trait =
  | "catchesTraps"
  /** It casts to a class that is no subclass, which is allowed only while some third class is both. */
  | "castsSideways"
  /** It has a copy that might be left out, or a move that might have to copy. */
  | "copies"
  /** Of a constructor: the initialiser of some field makes a call. */
  | "initialisersRunCode"
  /** Of a constructor: it only runs the default ones of its base and fields. */
  | "setsNothing";

export interface CallUse extends Pick<Invocation, "method" | "span"> {
  /** "base" constructs only that part of an object, and "thread" starts one with its threadMain. */
  readonly form: "direct" | "virtual" | "base" | "thread";
}

export function isVirtualUse({ form, method }: CallUse): boolean {
  return form === "virtual" || (form === "thread" && method.isVirtual);
}

const LOOP_WEIGHT = 3;

/** Kept with the body, so that a rebuild walks only the bodies that are new. */
export function usesOf(body: Body): Uses {
  body.uses ??= new UseCollector(body).uses();
  return body.uses;
}

export function byRole<Item>(itemFor: (role: ClassRole) => Item): Record<ClassRole, Item> {
  return {
    classes: itemFor("classes"),
    castSources: itemFor("castSources"),
    selfPointing: itemFor("selfPointing"),
    pointedTo: itemFor("pointedTo"),
    embedded: itemFor("embedded"),
    leaking: itemFor("leaking"),
  };
}

class UseCollector {
  private readonly symbols = byRole(() => new Set<ClassSymbol>());
  private readonly invocations: CallUse[] = [];
  private readonly blocks: InlineCpp[] = [];
  private readonly traits = new Set<Trait>();
  private size = 0;
  private readonly baseConstruction: Invocation | undefined;

  constructor(private readonly body: Body) {
    this.baseConstruction = body.initialisers.find(({ target }) => target.kind === "class")?.construction;
  }

  uses(): Uses {
    const { body, symbols, invocations, blocks, traits } = this;
    walkBody(body, this);
    if (body.initialisers.some(runsCode)) traits.add("initialisersRunCode");
    const isEmpty = body.method.role === "constructor" && body.block.statements.length === 0;
    if (isEmpty && body.initialisers.every(({ construction }) => construction?.arguments.length === 0))
      traits.add("setsNothing");
    return { ...byRole((role) => [...symbols[role]]), invocations, blocks, traits: [...traits], size: this.size };
  }

  expression(expr: Expr): void {
    const { kind, type } = expr;
    this.type(type, kind === "newArray" || kind === "temporary" || kind === "call");
    if (kind === "call" && expr.copyingTwin) this.call(expr.copyingTwin, expr.span, expr.isVirtual);
    if ((kind === "call" && expr.copyingTwin) || (kind === "temporary" && expr.original)) this.traits.add("copies");
    if (kind === "this" && type.kind === "pointer") this.symbols.selfPointing.add(type.symbol);
    if (kind === "downcast" && expr.operand.type.kind === "pointer") {
      const { symbol: source } = expr.operand.type;
      this.symbols.castSources.add(source);
      if (type.kind === "pointer" && !isSubclass(type.symbol, source)) this.traits.add("castsSideways");
    }
    const holder = isLibrary(this.body) ? undefined : holderOfLeakedBuffer(expr, this.body);
    if (holder?.type.kind === "object") for (const part of lineage(holder.type.symbol)) this.symbols.leaking.add(part);
  }

  invocation(invocation: Invocation & { readonly isVirtual?: boolean }): void {
    const { method, span, isVirtual } = invocation;
    if (invocation === this.baseConstruction) this.invocations.push({ method, span, form: "base" });
    else this.call(method, span, isVirtual);
  }

  statement(statement: Stmt): void {
    if (statement.kind !== "block") this.size += statement.kind === "loop" ? LOOP_WEIGHT : 1;
    if (statement.kind === "declare") this.type(statement.variable.type, true);
    else if (statement.kind === "try" && statement.onTrap) this.traits.add("catchesTraps");
    else if (statement.kind === "inline") this.blocks.push(statement);
    else if (statement.kind === "createThread")
      this.invocations.push({ method: statement.entry, span: statement.span, form: "thread" });
  }

  private call(method: MethodSymbol, span: CallUse["span"], isVirtual: boolean | undefined): void {
    this.invocations.push({ method, span, form: isVirtual ? "virtual" : "direct" });
  }

  private type(type: Type, isStored: boolean): void {
    const symbol = classIn(type);
    if (!symbol) return;
    this.symbols.classes.add(symbol);
    if (pointedClass(type)) this.symbols.pointedTo.add(symbol);
    else if (isStored && storedClass(type)) this.symbols.embedded.add(symbol);
  }
}

/** The class to which the type, or its elements, point. */
export function pointedClass(type: Type): ClassSymbol | undefined {
  if ("element" in type) return pointedClass(type.element);
  return type.kind === "pointer" ? type.symbol : undefined;
}

/** The class whose objects lie in a variable of the type, or in its heap array. */
export function storedClass(type: Type): ClassSymbol | undefined {
  return embeddedClass(type.kind === "heap" ? type.element : type);
}

function runsCode({ target, before, construction, value }: Initialiser): boolean {
  let found = construction !== undefined || before.length > 0;
  if (value) walkExpression(value, { invocation: () => (found = true) });
  return found && target.kind === "field";
}
