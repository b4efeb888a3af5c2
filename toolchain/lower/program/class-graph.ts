import { addTo } from "../../semantics/model/lists.ts";
import type { Program } from "../../semantics/model/program.ts";
import {
  type ClassSymbol,
  constructorsOf,
  destructorOf,
  isSubclass,
  lineage,
  type MethodSymbol,
  typesInSignature,
  virtualTargets,
} from "../../semantics/model/symbols.ts";
import { classIn, describeType, isCounted, isNumber, type Type } from "../../semantics/model/types.ts";
import { pointedClass, storedClass, usesOf } from "../../semantics/model/uses.ts";

/** The classes of the objects that a weak field may point to. */
export function weakTargetsOf({ classes }: Program): ClassSymbol[] {
  const named = classes.flatMap(({ fields }) => fields.flatMap(({ isWeak, type }) => (isWeak && classIn(type)) || []));
  return classes.filter((symbol) => named.some((target) => isSubclass(symbol, target)));
}

function hasOwnEnd(symbol: ClassSymbol): boolean {
  return destructorOf(symbol)?.definition !== undefined || symbol.layout.length !== symbol.fields.length;
}

/** What the whole program shows about its classes. */
export class ClassGraph {
  /** The classes whose destructors are written, and compiled. */
  readonly destructible: readonly ClassSymbol[];
  private readonly destructibleByClass = new Map<ClassSymbol, readonly ClassSymbol[]>();
  private readonly subclasses = new Map<ClassSymbol, ClassSymbol[]>();
  /** The roots of the hierarchies that some pointer leads into. */
  private readonly pointedRoots = new Set<ClassSymbol | undefined>();
  /** Those with objects in a local, a field or an array. */
  private readonly embedded = new Set<ClassSymbol>();
  private readonly selfPointing = new Set<ClassSymbol>();
  private readonly weakTargets: ReadonlySet<ClassSymbol>;
  private readonly visibleEnds = new Map<ClassSymbol | undefined, boolean>();
  private readonly reachedFrom = new Map<string, ReadonlySet<ClassSymbol>>();

  constructor(private readonly program: Program) {
    this.weakTargets = new Set(weakTargetsOf(program));
    const destructors = [...program.bodies.keys()].filter(
      ({ role, definition }) => role === "destructor" && definition,
    );
    this.destructible = destructors.map(({ owner }) => owner);
    const notePointedTo = (symbol: ClassSymbol | undefined): void => {
      if (symbol) this.pointedRoots.add(lineage(symbol).at(-1));
    };
    const noteEmbedded = (symbol: ClassSymbol | undefined): void => {
      for (const part of symbol ? lineage(symbol) : []) this.embedded.add(part);
    };
    for (const symbol of program.classes) {
      for (const { type } of symbol.fields) {
        notePointedTo(pointedClass(type));
        noteEmbedded(storedClass(type));
      }
      for (const own of lineage(symbol)) {
        for (const above of [own, ...own.interfaces]) addTo(this.subclasses, above, symbol);
      }
    }
    noteEmbedded(program.entry?.mainClass);
    // A vtable names even the methods that nothing calls.
    const virtuals = program.classes.flatMap(({ methods }) => methods.filter(({ isVirtual }) => isVirtual));
    for (const method of [...program.bodies.keys(), ...program.bodiless, ...virtuals])
      for (const type of typesInSignature(method)) notePointedTo(pointedClass(type));
    for (const body of program.bodies.values()) {
      const { selfPointing, pointedTo, embedded } = usesOf(body);
      for (const symbol of selfPointing) this.selfPointing.add(symbol);
      for (const symbol of pointedTo) notePointedTo(symbol);
      for (const symbol of embedded) noteEmbedded(symbol);
    }
  }

  /** All that the answers below rest on, for one class. */
  factsOf(symbol: ClassSymbol): unknown {
    const sets = [this.embedded, this.selfPointing, this.weakTargets];
    const traits = [
      ...sets.map((set) => set.has(symbol)),
      this.isPointedTo(symbol),
      this.setsNothing(symbol),
      this.destructible.includes(symbol),
    ];
    const fields = symbol.fields.filter(({ type }) => !isNumber(type.kind === "array" ? type.element : type));
    const held = fields.map(({ type }) => describeType(type));
    return [traits, hasOwnEnd(symbol), symbol.multithreaded, held, new Set(this.below(symbol))];
  }

  /** The class and all below it. */
  below(symbol: ClassSymbol): readonly ClassSymbol[] {
    return this.subclasses.get(symbol) ?? [];
  }

  /** The methods with a body that a virtual call may run. */
  targetsOf(method: MethodSymbol): MethodSymbol[] {
    const classes = [...this.below(method.owner), ...lineage(method.owner)];
    return virtualTargets(method, classes).filter((target) => this.program.bodies.has(target));
  }

  isPointedTo(symbol: ClassSymbol): boolean {
    return this.pointedRoots.has(lineage(symbol).at(-1));
  }

  /** Whether its default constructor only runs those of its base and fields. */
  setsNothing(symbol: ClassSymbol): boolean {
    const construction = constructorsOf(symbol).find(({ parameters }) => parameters.length === 0);
    const body = construction && this.program.bodies.get(construction);
    const hasOnlyFields = symbol.layout.length === symbol.fields.length;
    return body !== undefined && hasOnlyFields && usesOf(body).traits.includes("setsNothing");
  }

  /** Whether a program could tell when an object of this type ends: by a destructor, a weak field, or a trap for being still referenced. */
  hasVisibleEnd(type: Type): boolean {
    const first = classIn(type);
    const known = this.visibleEnds.get(first);
    if (known !== undefined) return known;
    const isVisible = [...this.classesReached(type)].some((symbol) => {
      const mayStayReferenced = this.selfPointing.has(symbol) && this.embedded.has(symbol);
      return hasOwnEnd(symbol) || symbol.multithreaded || mayStayReferenced || this.weakTargets.has(symbol);
    });
    this.visibleEnds.set(first, isVisible);
    return isVisible;
  }

  /** The classes with written destructors that may run when a pointer or an object of this type ends. */
  destructibleWith(type: Type): readonly ClassSymbol[] {
    const first = classIn(type);
    if (!first || this.destructible.length === 0) return [];
    const known = this.destructibleByClass.get(first);
    if (known) return known;
    const reached = this.classesReached(type);
    // C++ among a class's fields may hold any object.
    const holdsAny = [...reached].some(({ layout, fields }) => layout.length !== fields.length);
    const found = this.destructible.filter((symbol) => holdsAny || reached.has(symbol));
    this.destructibleByClass.set(first, found);
    return found;
  }

  /** Whether overwriting a pointer of one type could end what a pointer of the other points to. */
  mayOwn(owner: Type, owned: Type): boolean {
    const wanted = describeType(owned);
    const isWanted = (type: Type): boolean =>
      (isCounted(type) && describeType(type) === wanted) || ("element" in type && isWanted(type.element));
    const reached = [...this.classesReached(owner)];
    const isRelated = (symbol: ClassSymbol): boolean => owned.kind === "pointer" && isSubclass(symbol, owned.symbol);
    return (
      isWanted(owner) || reached.some((symbol) => isRelated(symbol) || symbol.fields.some(({ type }) => isWanted(type)))
    );
  }

  private classesReached(type: Type): ReadonlySet<ClassSymbol> {
    const first = classIn(type);
    const known = this.reachedFrom.get(first?.name ?? "");
    if (known) return known;
    const reached = new Set<ClassSymbol>();
    const add = (symbol: ClassSymbol | undefined): void => {
      for (const own of symbol ? this.below(symbol) : []) for (const part of lineage(own)) reached.add(part);
    };
    add(first);
    for (const { fields } of reached) for (const field of fields) add(classIn(field.type));
    this.reachedFrom.set(first?.name ?? "", reached);
    return reached;
  }
}
