import type { Random } from "../support/random.ts";
import {
  type Class,
  declare,
  fieldsOf,
  INT,
  isA,
  type Method,
  type Model,
  methodsOf,
  type Slot,
  sameType,
  type Type,
} from "./model.ts";

interface Place {
  text: string;
  type: Type;
}

/** How often a program does the things that end it with a trap. Most programs do none, so that they run long. */
export interface Temper {
  escapes: number;
  carelessness: number;
}

/** Writes well-typed expressions over what one method can see. */
export class Expressions {
  readonly variables: Slot[];
  /** The pointers that the current statement follows. It runs only if none is NULL at its start. */
  guards: string[] = [];
  /** The counters of enclosing loops, which nothing else may change. */
  counters: string[] = [];

  constructor(
    readonly random: Random,
    readonly model: Model,
    readonly temper: Temper,
    readonly owner: Class,
    parameters: readonly Slot[],
  ) {
    this.variables = [...parameters];
  }

  place(fits: (type: Type) => boolean, depth: number): Place | undefined {
    const { random, model, owner } = this;
    const roots = [
      ...this.variables,
      ...fieldsOf(owner),
      ...model.world.fields.map((one) => ({ ...one, name: `w.${one.name}` })),
    ];
    for (let attempt = 0; attempt < 30; attempt++) {
      const root = random.pick(roots);
      const steps: (Place & { index?: boolean })[] = [{ text: root.name, type: root.type }];
      for (let length = random.below(3); length > 0; length--) {
        const { type } = steps[steps.length - 1];
        const field = "of" in type ? random.pick(fieldsOf(type.of)) : undefined;
        if (field) steps.push({ text: `.${field.name}`, type: field.type });
        else if ("element" in type) steps.push({ text: `[${random.below(2)}]`, type: type.element, index: true });
      }
      const { type } = steps[steps.length - 1];
      if (!fits(type)) continue;
      let text = "";
      for (const [at, step] of steps.entries()) {
        if (at > 0 && ["pointer", "heap"].includes(steps[at - 1].type.kind)) this.guards.push(text);
        // Guards repeat the path, so only a last index may have effects.
        text += step.index && at === steps.length - 1 && random.chance(0.4) ? `[${this.index(depth)}]` : step.text;
      }
      return { text, type };
    }
    return undefined;
  }

  /** A place that is about to be followed. */
  live(fits: (type: Type) => boolean): Place | undefined {
    const found = this.place(fits, 0);
    if (found && ["pointer", "heap"].includes(found.type.kind)) this.guards.push(found.text);
    return found;
  }

  /** Every array has at least four elements. */
  index(depth: number) {
    return `${this.integer(depth - 1)} & ${this.random.chance(this.temper.carelessness) ? 7 : 3}`;
  }

  integer(depth: number): string {
    const { random } = this;
    const kind = random.below(depth > 0 ? 12 : 4);
    const inner = () => this.integer(depth - 1);
    if (kind === 0) return random.pick(["0", "1", "3", "-2", "17", "2147483647", ...this.counters, ...this.counters]);
    if (kind < 4) {
      const found = this.place(({ kind: own }) => own === "number", depth);
      return !found ? "5" : sameType(found.type, INT) ? found.text : `cast(int, ${found.text})`;
    }
    if (kind < 7) return this.call(({ result }) => sameType(result.type, INT), depth) ?? inner();
    if (kind < 9) return `(${inner()} ${random.pick(["+", "-", "*", "^", "<<", ">>"])} ${inner()})`;
    if (kind === 9)
      return `(${inner()} ${random.pick(["/", "%"])} (${inner()}${random.chance(this.temper.carelessness) ? "" : " | 1"}))`;
    if (kind === 10) return `(${this.condition(depth - 1)} ? ${inner()} : ${inner()})`;
    return `${this.live((type) => "element" in type)?.text.concat(".sz") ?? "4"}`;
  }

  condition(depth: number): string {
    const { random, model } = this;
    const pointer = () => this.value({ kind: "pointer", of: model.node }, depth, false);
    if (random.chance(0.25)) return `${pointer()} ${random.pick(["==", "!="])} ${pointer()}`;
    const comparison = () => `${this.integer(depth)} ${random.pick(["<", "!=", ">="])} ${this.integer(depth)}`;
    return random.chance(0.2) ? `${comparison()} ${random.pick(["&&", "||"])} ${comparison()}` : comparison();
  }

  value(type: Type, depth: number, mayBeNull = true): string {
    const { random, model } = this;
    if (type.kind === "number") return this.integer(depth);
    if (mayBeNull && random.chance(0.06)) return "NULL";
    if (type.kind === "pointer" && isA(this.owner, type.of) && random.chance(this.temper.escapes)) return "this";
    const fits = (one: Type) =>
      type.kind === "pointer" ? one.kind === "pointer" && isA(one.of, type.of) : sameType(one, type);
    const kind = random.below(10);
    let found: string | undefined;
    if (kind < 4) found = this.place(fits, depth)?.text;
    else if (kind === 4 && depth > 0) found = this.call(({ result }) => fits(result.type), depth);
    else if (kind === 5 && type.kind === "pointer" && type.of !== model.leaf) {
      const source = this.place((one) => one.kind === "pointer" && one.of !== model.leaf, depth);
      found = source && `cast(${type.of.name}*, ${source.text})`;
    }
    return found ?? this.made(type, depth);
  }

  made(type: Type, depth: number) {
    if ("element" in type) return `new ${declare({ name: "", type: type.element })}[${4 + this.random.below(3)}]`;
    const { name } = this.random.pick(this.model.concrete.filter((one) => "of" in type && isA(one, type.of)));
    return `new ${name}(w, ${this.integer(depth - 1)})`;
  }

  call(fits: (method: Method) => boolean, depth: number): string | undefined {
    const { random, owner } = this;
    const offers = (own: Class) => methodsOf(own).some(fits);
    const isOwn = offers(owner) && random.chance(0.25);
    const receiver = isOwn ? undefined : this.live((type) => "of" in type && offers(type.of));
    if (!isOwn && !receiver) return undefined;
    const method = random.pick(methodsOf(receiver && "of" in receiver.type ? receiver.type.of : owner).filter(fits));
    return this.callOn(receiver?.text ?? "this", method, depth);
  }

  callOn(receiver: string, { name, parameters }: Method, depth: number): string | undefined {
    const given = parameters.map((parameter) => this.argument(parameter, depth - 1));
    return given.includes(undefined) ? undefined : `${receiver}.${name}(${["w", ...given].join(", ")})`;
  }

  private argument({ type, isReference }: Slot, depth: number): string | undefined {
    if (!isReference) return this.value(type, depth);
    if (type.kind !== "object") return this.place((one) => sameType(one, type), depth)?.text;
    const chained =
      depth > 0 &&
      this.random.chance(0.3) &&
      this.call(({ result }) => result.type.kind === "object" && isA(result.type.of, type.of), depth);
    if (chained) return chained;
    const found = this.live((one) => "of" in one && isA(one.of, type.of));
    return found && (found.type.kind === "pointer" ? `*${found.text}` : found.text);
  }
}
