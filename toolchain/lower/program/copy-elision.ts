/**
 * Leaves out the copy for an argument by value, or for the variable of a loop or a `case`, where nobody could tell: the copy is only read, and
 * the original does not change while the copy is in use. The callee or the loop's body then works on the original.
 *
 *     int sum(Vector_int numbers)      only reads, so `sum(v)` and `sum(_samples)` take constant time
 *     void grow(Vector_int numbers)    appends to _samples, so `grow(_samples)` copies and `grow(v)` does not
 *
 * Every profile does this, since it decides how a program's time grows. It is only done where copying runs none of the
 * program's own code. The original is kept alive like any `&` argument. A field of a variant exists only while the variant
 * stays as it is, so there the answer also decides on safety.
 */
import type { Program } from "../../semantics/model/program.ts";
import { type ClassSymbol, isByValue, lineage, type MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Body, Call, Expr, Invocation, Stmt } from "../../semantics/model/typed.ts";
import { embeddedClass, sameType } from "../../semantics/model/types.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import { isPlainValue, ownsBuffers, partsOf } from "../../semantics/model/value-types.ts";
import { walkBody } from "../../semantics/model/walk.ts";
import type { CalleeBodies } from "./callee-bodies.ts";
import { type Location, locate, Mutations, type Root } from "./mutations.ts";
import type { Summaries } from "./summaries.ts";

interface Copy {
  readonly copy: Expr;
  readonly original: Expr;
  readonly symbol: ClassSymbol;
  /** What runs while the copy is in use. */
  readonly meanwhile: readonly (Expr | Stmt)[];
  readonly user: { readonly invocation: Invocation; readonly at: number } | Root;
}

interface Candidates {
  readonly copies: readonly Copy[];
  readonly moves: readonly Call[];
}

export class CopyElision {
  private readonly originals = new Map<Expr, Expr>();
  private readonly decided = new Map<Body, Candidates>();
  private readonly mutations: Mutations;
  private exposedClasses: ReadonlySet<ClassSymbol> | undefined;
  private pointedToClasses: ReadonlySet<ClassSymbol> | undefined;
  private writesOfDestructors: readonly Location[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly callees: CalleeBodies,
    summaries: Summaries,
  ) {
    this.mutations = new Mutations(program, callees, summaries);
  }

  /** It must come before `originalOf` is asked about the body's copies. */
  decide(body: Body): Candidates {
    const known = this.decided.get(body);
    if (known) return known;
    const candidates = usesOf(body).traits.includes("copies") ? candidatesOf(body) : { copies: [], moves: [] };
    for (const candidate of candidates.copies)
      if (this.isUnneeded(candidate, body)) this.originals.set(candidate.copy, candidate.original);
    this.decided.set(body, candidates);
    return candidates;
  }

  /** What takes the place of a copy that is left out. */
  originalOf(copy: Expr): Expr | undefined {
    return this.originals.get(copy);
  }

  /**
   * A move empties its source, so it becomes a copy where the program could see that: through a pointer to the source, or
   * through a way into one of its parts. A second owner of the source's own buffer is found by the move itself, at run time.
   */
  methodFor({ method, copyingTwin }: Call): MethodSymbol {
    if (!copyingTwin) return method;
    const { owner } = method;
    const isVisible = this.pointedTo.has(owner) || [...partsOf(owner)].some((part) => this.exposed.has(part));
    return isVisible ? copyingTwin : method;
  }

  /** Differs between two programs exactly if the body's code does. */
  decisionsFor(body: Body): string {
    const { copies, moves } = this.decide(body);
    const decisions = [
      ...copies.map(({ copy }) => this.originals.has(copy)),
      ...moves.map((move) => this.methodFor(move) === move.method),
    ];
    return decisions.map(Number).join("");
  }

  get destructorWrites(): readonly Location[] {
    this.writesOfDestructors ??= this.mutations.byDestructors();
    return this.writesOfDestructors;
  }

  /** All that the decisions rest on, for a class that the body itself need not name. */
  factsOf(symbol: ClassSymbol): unknown {
    return [this.pointedTo.has(symbol), this.exposed.has(symbol), ownsBuffers(symbol) && partsOf(symbol)];
  }

  /** The classes whose methods make a pointer from `this`, and their bases. */
  private get pointedTo(): ReadonlySet<ClassSymbol> {
    this.pointedToClasses ??= new Set(
      [...this.program.bodies.values()].flatMap((body) => usesOf(body).selfPointing.flatMap(lineage)),
    );
    return this.pointedToClasses;
  }

  /** The classes into whose objects the program has a second way: a pointer to the object, or to its buffer. */
  private get exposed(): ReadonlySet<ClassSymbol> {
    this.exposedClasses ??= new Set([
      ...this.pointedTo,
      ...[...this.program.bodies.values()].flatMap((body) => usesOf(body).leaking),
    ]);
    return this.exposedClasses;
  }

  private isUnneeded({ original, symbol, meanwhile, user }: Copy, body: Body): boolean {
    const { mutations } = this;
    const passing = typeof user !== "string" && "invocation" in user ? user : undefined;
    if (passing && mutations.changesArgument(passing.invocation, passing.at)) return false;
    const own = mutations.during(body, meanwhile, passing?.invocation);
    if (own.some(({ root }) => root === user)) return false;
    const parts = partsOf(symbol).add(symbol);
    const variant = original.kind === "field" && original.field.alternative?.owner;
    if (variant) parts.add(variant);
    const writes = [...own, ...this.destructorWrites].filter(
      (write) => this.mayLieIn(write, parts) || mayHandOver(write, symbol),
    );
    // Where safety is at stake, no variant of that class may change, but in the frame. A buffer may have changed hands.
    const isInFrame = (root: Root): boolean => this.isPrivate(root) && !hasInBuffer(root, variant as ClassSymbol);
    if (writes.some(({ root, holder }) => holder === variant && !isInFrame(root))) return false;
    return locate(original, body, this.callees).every(({ root }) =>
      writes.every((write) => !this.mayOverlap(root, write.root)),
    );
  }

  private mayLieIn({ holder }: Location, parts: ReadonlySet<ClassSymbol>): boolean {
    if (holder === "array") return [...parts].some((part) => this.exposed.has(part));
    return typeof holder === "string" || parts.has(holder);
  }

  private mayOverlap(one: Root, other: Root): boolean {
    return one === other || !(this.isPrivate(one) || this.isPrivate(other));
  }

  /** A local, or a parameter by value, that nothing but its name leads into. */
  private isPrivate(root: Root): boolean {
    if (typeof root === "string" || root.reference || (root.type.kind === "array" && root.type.length === undefined))
      return false;
    const symbol = embeddedClass(root.type);
    return !symbol || ![symbol, ...partsOf(symbol)].some((part) => this.exposed.has(part));
  }
}

/** A container that changes may give its buffer to another, as `swap` does. Writes to the elements then have another root. */
function mayHandOver({ holder }: Location, element: ClassSymbol): boolean {
  return typeof holder !== "string" && ownsBuffers(holder) && partsOf(holder).has(element);
}

function hasInBuffer(root: Root, element: ClassSymbol): boolean {
  const symbol = typeof root === "string" ? undefined : embeddedClass(root.type);
  return symbol !== undefined && [symbol, ...partsOf(symbol)].some((holder) => mayHandOver({ root, holder }, element));
}

function candidatesOf(body: Body): Candidates {
  const copies: Copy[] = [];
  const moves: Call[] = [];
  const consider = (copy: Expr | undefined, meanwhile: Copy["meanwhile"], user: Copy["user"]): void => {
    const original = copy?.kind === "temporary" && !copy.symbol ? copy.original : undefined;
    if (!copy || !original || copy.type.kind !== "object" || !sameType(original.type, copy.type)) return;
    if (isPlainValue(copy.type.symbol)) copies.push({ copy, original, symbol: copy.type.symbol, meanwhile, user });
  };
  walkBody(body, {
    invocation: (invocation) => {
      for (const [at, parameter] of invocation.method.parameters.entries())
        if (isByValue(parameter))
          consider(invocation.arguments[at], invocation.arguments.slice(at + 1), { invocation, at });
    },
    statement: (statement) => {
      const statements = statement.kind === "block" ? statement.statements : [];
      for (const [at, one] of statements.entries())
        if (one.kind === "declare" && one.isElidable && !one.variable.reference)
          consider(one.value, statements.slice(at + 1), one.variable);
    },
    expression: (expr) => {
      if (expr.kind === "call" && expr.copyingTwin) moves.push(expr);
    },
  });
  return { copies, moves };
}
