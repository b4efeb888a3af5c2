import type { Span } from "../../diagnostics/source.ts";
import type { Variable } from "../../semantics/model/symbols.ts";
import type { Expr, Invocation } from "../../semantics/model/typed.ts";
import { isCounted, type Type } from "../../semantics/model/types.ts";
import { referenceArguments, walkExpression } from "../../semantics/model/walk.ts";
import type { Block, Local, LocalValue, Statement, Storage, Value } from "../ir/nodes.ts";
import { operandsOf } from "../ir/traverse.ts";
import { isJump, isTemporary, isView, needsEnd, newTemporary, read } from "../ir/values.ts";
import type { CalleeBodies } from "../program/callee-bodies.ts";
import type { CopyElision } from "../program/copy-elision.ts";
import type { Stages } from "../program/stages.ts";

type WithoutSpan<Kind> = Kind extends unknown ? Omit<Kind, "span"> : never;

/**
 * A `loop` or `switch` is what `break` leaves. An `arm` is an operand that may be skipped, and an `escapingArm` one whose
 * result is a place: neither is a scope, since temporaries last to the end of the statement.
 */
type Role = "block" | "loop" | "switch" | "arm" | "escapingArm" | "initialiser";

function isArm(role: Role): boolean {
  return role === "arm" || role === "escapingArm";
}

interface Frame {
  readonly role: Role;
  readonly statements: Statement[];
  /** The locals that have yet to end, in the order of their declaration. */
  readonly pending: Local[];
  /** Its temporaries are released one by one, and not by the end of a block. */
  isReleasing: boolean;
}

/** The call of an `inplace` method whose body is being lowered in its place. */
export interface Expansion {
  readonly receiver: Value;
  readonly site: Span;
}

/** What lowering one body needs to know of the others. */
export interface Surroundings {
  readonly stages: Stages;
  readonly callees: CalleeBodies;
  readonly copies: CopyElision;
}

/** Collects the statements of one body, and knows which locals must end where. */
export class Builder {
  private readonly frames: Frame[] = [];
  private readonly locals = new Map<Variable, Local>();
  /** What stands for the variable of a temporary, and for those of an `inplace` method. */
  readonly bindings = new Map<Variable, Value>();
  /** The temporaries that keep a reference's place alive, and so outlast the statement that declares it. */
  readonly keptForBlock = new Set<Local>();
  expansion: Expansion | undefined;
  /** Where an error goes: the local of the innermost `try` that catches errors, or else the method's parameter. */
  errorPlace: Local | undefined;
  hasRaised = false;
  /** The statements that fill a temporary belong to the Sappeur statement around them. */
  private isInsideExpression = false;
  /** The checker replaces a reference to a local by that local, so calls can change only those that the statement passes by &. */
  private lent = new Set<Variable>();

  constructor(
    readonly surroundings: Surroundings,
    /** Of the Sappeur statement that is being lowered. */
    public span: Span,
  ) {}

  emit(statement: WithoutSpan<Statement>): void {
    this.frame.statements.push({ span: this.span, ...statement });
  }

  /** Its ends are filled in when the body is complete. */
  raise(): void {
    this.hasRaised = true;
    this.emit({ kind: "raise", ends: [] });
  }

  localOf(variable: Variable): Local {
    const { type, reference } = variable;
    const storage = reference && !isView(type) ? "reference" : isCounted(type) ? "owned" : "value";
    const local = this.locals.get(variable) ?? { variable, type, storage };
    this.locals.set(variable, local);
    return local;
  }

  /** A local that names an object which lies elsewhere: a parameter by value, or a copy that is left out. */
  referenceFor(variable: Variable): Local {
    const local: Local = { variable, type: variable.type, storage: "reference" };
    this.locals.set(variable, local);
    return local;
  }

  /** Where a trap says that it happened. */
  siteOf(span: Span): Span {
    return this.expansion?.site ?? span;
  }

  localsNamed(names: ReadonlySet<string>): Local[] {
    return [...this.locals].flatMap(([{ name }, local]) => (names.has(name) ? local : []));
  }

  /** Notes a local that the statement before has declared. */
  track(local: Local): void {
    if (needsEnd(local)) this.frame.pending.push(local);
  }

  declare(local: Local, value: Value | undefined): LocalValue {
    // An owned temporary lasts to the end of the statement, so it is declared before the `if` of a `?:`, `&&` or `||`, and
    // set in its arm. A literal is declared there too if the arm's result may lie in it.
    const isData = value ? value.kind === "string" : local.type.kind === "array" && !isView(local.type);
    const outlivesArm = (role: Role): boolean =>
      local.storage === "owned" || local.storage === "optional" ? isArm(role) : isData && role === "escapingArm";
    const home = this.frames.findLast(({ role }) => !outlivesArm(role)) ?? this.frame;
    const isSetLater = home !== this.frame && local.storage === "owned";
    home.statements.push({ kind: "let", span: this.span, local, value: isSetLater ? undefined : value });
    if (needsEnd(local)) home.pending.push(local);
    if (isSetLater && value) this.emit({ kind: "store", target: read(local), value });
    return read(local);
  }

  temporary(value: Value, storage: Storage = "value"): LocalValue {
    return this.declare(newTemporary(value.type, storage), value);
  }

  /** A temporary object or array. `construction` is undefined where it starts as zeros. */
  aggregate(type: Type, construction: Value | undefined): LocalValue {
    const plain = newTemporary(type);
    const endsWithBlock = !this.frame.isReleasing && !isArm(this.frame.role);
    if (endsWithBlock || !needsEnd(plain)) return this.declare(plain, construction);
    const room = this.declare(newTemporary(type, "optional"), undefined);
    this.emit({ kind: "bind", local: room.local, value: construction ?? { kind: "null", type } });
    return room;
  }

  insideExpression(lower: () => void): void {
    const { isInsideExpression, span } = this;
    this.isInsideExpression = true;
    lower();
    Object.assign(this, { isInsideExpression, span });
  }

  /** Whether the value stays as it is, whatever the current statement calls. */
  isStable(value: Value): boolean {
    if (value.kind === "local") {
      const { variable, storage } = value.local;
      return storage !== "reference" && storage !== "borrowed" && !(variable && this.lent.has(variable));
    }
    const isComputed = ["constant", "null", "convert", "unary", "binary"].includes(value.kind);
    return isComputed && operandsOf(value).every((operand) => this.isStable(operand));
  }

  /** A number as it is now, for use after further calls. */
  capture(value: Value): Value {
    return this.isStable(value) ? value : this.temporary(value);
  }

  moveTo(span: Span): void {
    if (!this.isInsideExpression) this.span = span;
  }

  /** Starts a Sappeur statement or condition that evaluates these. */
  begin(span: Span, roots: readonly Expr[], construction?: Invocation): void {
    if (this.isInsideExpression) return;
    this.span = span;
    this.lent = new Set();
    const invocation = (call: Invocation): void => {
      for (const given of referenceArguments(call)) if (given.kind === "variable") this.lent.add(given.variable);
    };
    if (construction) invocation(construction);
    for (const root of roots) walkExpression(root, { invocation });
  }

  /** Collects what `lower` emits, and ends the locals that it has declared. */
  block(span: Span, lower: () => void, role: Role = "block"): Block {
    const frame: Frame = { role, statements: [], pending: [], isReleasing: role === "initialiser" };
    this.frames.push(frame);
    lower();
    this.frames.pop();
    const { statements, pending } = frame;
    if (pending.length > 0 && !isJump(statements.at(-1)))
      statements.push({ kind: "end", span, ends: pending.reverse() });
    return { kind: "block", span, statements };
  }

  /** For a statement whose temporaries can end with a block around it. Without any, it gets no block. */
  scoped(span: Span, lower: () => void): void {
    const block = this.block(span, lower);
    const isNeeded = block.statements.some(({ kind }) => kind === "let");
    this.frame.statements.push(...(isNeeded ? [block] : block.statements));
  }

  /** Releases the temporaries that `lower` leaves, one by one. A block around a declaration or condition would hide its result. */
  releasing<Result>(lower: (hasTemporaries: () => boolean) => Result): Result {
    const { pending } = this.frame;
    const start = pending.length;
    this.frame.isReleasing = true;
    const result = lower(() => pending.length > start);
    this.frame.isReleasing = false;
    const added = pending.splice(start);
    const endsNow = (local: Local): boolean => isTemporary(local) && !this.keptForBlock.has(local);
    pending.push(...added.filter((local) => !endsNow(local)));
    for (const local of added.filter(endsNow).reverse()) this.emit({ kind: "release", local });
    return result;
  }

  /** The locals that a jump leaves behind, the last one first. */
  leftBy(jump: "break" | "continue" | "return"): Local[] {
    const isTarget = ({ role }: Frame): boolean =>
      (role === "loop" && jump !== "return") || (role === "switch" && jump === "break");
    const left = this.frames.slice(Math.max(0, this.frames.findLastIndex(isTarget)));
    return left.flatMap(({ pending }) => pending).reverse();
  }

  /** Whether the last statement was a jump. */
  get hasJumped(): boolean {
    return isJump(this.frame.statements.at(-1));
  }

  private get frame(): Frame {
    return this.frames.at(-1) as Frame;
  }
}
