import { inlineWords } from "../../../semantics/model/cpp-words.ts";
import { RUNTIME } from "../../../semantics/model/known-names.ts";
import { type ClassSymbol, type FieldSymbol, isLibrary } from "../../../semantics/model/symbols.ts";
import { describeType, isCounted, type Type } from "../../../semantics/model/types.ts";
import { partsOf } from "../../../semantics/model/value-types.ts";
import type { Statement } from "../../ir/nodes.ts";
import { actionOf } from "../../ir/values.ts";
import type { ClassGraph } from "../../program/class-graph.ts";
import { keyOf, type Place, placeOf } from "./places.ts";

export interface OverwriteSummary {
  readonly types: ReadonlyMap<string, Type>;
  /** Fields, and words for the other places of a type. Undefined where there are too many to tell apart. */
  readonly places: ReadonlySet<FieldSymbol | string> | undefined;
  /** The classes whose written destructors it may run. What those overwrite is not included. */
  readonly destroyed: ReadonlySet<ClassSymbol>;
  readonly isAnything: boolean;
}

/** Long lists would be costly to keep, and belong to calls that take far longer than a count. */
const MOST_PLACES = 48;

/** The types of the pointers that some code may overwrite, outside its own locals. */
export class Overwritten implements OverwriteSummary {
  readonly types = new Map<string, Type>();
  places: Set<FieldSymbol | string> | undefined = new Set();
  readonly destroyed = new Set<ClassSymbol>();
  isAnything = false;

  /** Hidden, since all other fields are recorded. */
  readonly #graph: ClassGraph;

  constructor(graph: ClassGraph) {
    this.#graph = graph;
  }

  has(place: Place): boolean {
    const { places } = this;
    if (this.isAnything || !this.types.has(describeType(place.type))) return this.isAnything;
    return (
      !places || place.at === "anywhere" || places.has(keyOf(place)) || places.has(keyOf({ ...place, at: "anywhere" }))
    );
  }

  /** Whether one of the overwrites could end what a pointer of this type points to. */
  mayEnd(type: Type): boolean {
    return this.isAnything || [...this.types.values()].some((owner) => this.#graph.mayOwn(owner, type));
  }

  /** Adds what the statement overwrites by itself. */
  addStatement(statement: Statement): void {
    // The project's inline C++ may do anything. The library's overwrites no pointer, but other threads may while it waits.
    if (statement.kind === "inline")
      this.isAnything ||= !isLibrary(statement.block) || inlineWords(statement.block).has(RUNTIME.wait);
    else if (statement.kind === "swap") for (const { type } of statement.operands) this.addPointersIn(type);
    else if (statement.kind !== "store") this.isAnything ||= actionOf(statement) === "writes";
    if (statement.kind !== "store") return;
    const { target } = statement;
    const isOwnLocal = target.kind === "local" && target.local.storage !== "reference";
    if (isCounted(target.type) && !isOwnLocal) this.add(placeOf(target));
  }

  /** For a pointer or an object that may end. */
  addEnd(type: Type): void {
    for (const symbol of this.#graph.destructibleWith(type)) this.destroyed.add(symbol);
  }

  private add(place: Place): void {
    this.addEnd(place.type);
    this.types.set(describeType(place.type), place.type);
    this.addPlaces([keyOf(place)]);
  }

  private addPlaces(keys: Iterable<FieldSymbol | string> | undefined): void {
    for (const key of keys ?? []) this.places?.add(key);
    if (!keys || (this.places?.size ?? 0) > MOST_PLACES) this.places = undefined;
  }

  private get extent(): number {
    return this.types.size + this.destroyed.size + (this.places?.size ?? MOST_PLACES + 1) + Number(this.isAnything);
  }

  private addPointersIn(whole: Type): void {
    if (whole.kind !== "object") return;
    for (const { fields } of [whole.symbol, ...partsOf(whole.symbol)]) {
      const types = fields.map(({ type }) => (type.kind === "array" ? type.element : type));
      for (const type of types.filter(isCounted)) this.add({ type, at: "anywhere" });
    }
  }

  /** Returns whether it has grown. */
  addAll(other: OverwriteSummary): boolean {
    const before = this.extent;
    for (const [name, type] of other.types) this.types.set(name, type);
    this.isAnything ||= other.isAnything;
    for (const symbol of other.destroyed) this.destroyed.add(symbol);
    this.addPlaces(other.places);
    return this.extent > before;
  }
}
