/** The classes of a generated program. Their names end in `@`, which becomes a number, so that many programs share a binary. */
import type { Random } from "../support/random.ts";

export type Type =
  | { kind: "number"; name: string }
  | { kind: "object" | "pointer"; of: Class }
  | { kind: "fixed" | "heap"; element: Type };

export interface Slot {
  name: string;
  type: Type;
  isReference?: boolean;
}

export interface Method {
  name: string;
  /** After the first, which is always the world. */
  parameters: Slot[];
  result: Omit<Slot, "name">;
  isVirtual: boolean;
}

export interface Class {
  name: string;
  base?: Class;
  implemented?: Class;
  isInterface?: boolean;
  fields: Slot[];
  methods: Method[];
}

export const INT: Type = { kind: "number", name: "int" };
export const FIXED_LENGTH = 4;
const NUMBERS: Type[] = ["int", "int", "int", "longlong", "char", "double"].map((name) => ({ kind: "number", name }));

export const pointerTo = (of: Class): Type => ({ kind: "pointer", of });
export const lineage = (own: Class): Class[] => (own.base ? [own, ...lineage(own.base)] : [own]);
export const fieldsOf = (own: Class) =>
  lineage(own)
    .toReversed()
    .flatMap(({ fields }) => fields);
export const methodsOf = (own: Class) => lineage(own).flatMap(({ methods }) => methods);
export const isA = (own: Class, other: Class) => lineage(own).some((one) => one === other || one.implemented === other);

export function declare({ name, type, isReference }: Slot): string {
  const spell = (one: Type) =>
    one.kind === "number" ? one.name : "of" in one ? one.of.name + (one.kind === "pointer" ? "*" : "") : "";
  const sign = isReference ? "&" : "";
  if (type.kind === "heap") return `${sign}*${spell(type.element)} ${name}[]`;
  if (type.kind === "fixed") return `${sign}${spell(type.element)} ${name}[${isReference ? "" : FIXED_LENGTH}]`;
  return `${sign}${spell(type)} ${name}`;
}

export function sameType(a: Type, b: Type): boolean {
  return declare({ name: "", type: a }) === declare({ name: "", type: b });
}

export class Model {
  readonly shape: Class = { name: "Shape@", isInterface: true, fields: [], methods: [] };
  /** Only held by value or in arrays, unless `this` escapes. */
  readonly leaf: Class = { name: "Leaf@", fields: [], methods: [] };
  readonly node: Class = { name: "Node@", fields: [], methods: [] };
  readonly middle: Class = { name: "Middle@", base: this.node, implemented: this.shape, fields: [], methods: [] };
  readonly last: Class = { name: "Last@", base: this.middle, fields: [], methods: [] };
  readonly world: Class = { name: "World@", fields: [], methods: [] };
  readonly concrete = [this.leaf, this.node, this.middle, this.last];
  private names = 0;

  constructor(private readonly random: Random) {
    const { shape, leaf, node, middle, last, world } = this;
    const method = (isVirtual: boolean, owner: Class) => this.method(isVirtual, owner);
    const slots = (types: Type[]) => types.map((type) => ({ name: this.fresh("f"), type }));
    shape.methods = [method(true, shape)];
    leaf.fields = slots([INT, ...random.several(1, 2, () => this.counted())]);
    node.fields = slots([INT, pointerTo(node), ...random.several(1, 3, () => this.stored())]);
    for (const own of [middle, last]) own.fields = slots(random.several(0, 2, () => this.stored()));
    middle.fields.push(...slots([pointerTo(node)]));
    world.fields = slots([pointerTo(node), pointerTo(middle), ...random.several(1, 3, () => this.counted())]);
    for (const own of this.concrete) {
      const inherited = own.base ? methodsOf(own.base).filter(({ isVirtual }) => isVirtual && random.chance(0.6)) : [];
      const added = random.several(1, own === node ? 2 : 1, () => method(random.chance(0.5), own));
      own.methods = [...new Set([...inherited, ...(own.implemented?.methods ?? []), ...added])];
    }
  }

  fresh(prefix: string) {
    return `${prefix}${this.names++}`;
  }

  number() {
    return this.random.pick(NUMBERS);
  }

  counted(): Type {
    const { random, shape, leaf, node, middle } = this;
    if (random.chance(0.6)) return pointerTo(random.pick([node, node, node, middle, middle, shape, leaf]));
    return { kind: "heap", element: random.pick<Type>([INT, INT, pointerTo(node), { kind: "object", of: leaf }]) };
  }

  stored(): Type {
    const leaf: Type = { kind: "object", of: this.leaf };
    const fixed: Type = { kind: "fixed", element: this.random.pick([INT, pointerTo(this.node)]) };
    return this.random.pick([this.counted(), this.counted(), this.number(), leaf, fixed]);
  }

  private method(isVirtual: boolean, owner: Class): Method {
    const { random } = this;
    const parameter = (): Slot => {
      const type = random.pick<Type>([this.stored(), this.counted(), INT, { kind: "object", of: this.node }]);
      return {
        name: this.fresh("p"),
        type,
        isReference: type.kind === "object" || type.kind === "fixed" || random.chance(0.4),
      };
    };
    const references = [
      { type: INT, isReference: true },
      { type: { kind: "object", of: owner } as Type, isReference: true },
    ];
    const result = random.pick([
      { type: INT },
      { type: INT },
      { type: INT },
      { type: pointerTo(this.node) },
      ...references,
    ]);
    return { name: this.fresh("m"), parameters: random.several(0, 3, parameter), result, isVirtual };
  }
}
