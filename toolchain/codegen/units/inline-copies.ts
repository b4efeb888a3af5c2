/**
 * A large release is compiled in several units, and the C++ compiler inlines only what it sees. So a unit gets a copy of each
 * small method that it calls, as if that stood in a header. A call that is not inlined goes to the method's own unit.
 *
 * A method counts with the copies that it would bring along. Otherwise a one-line method that calls a hundred others would
 * draw them all into its callers' units, and an edit of any would recompile those.
 *
 * A method that is specialised for a closure is like a C++ template: the overload is made in the unit that lends the closure.
 */
import { type ClassSymbol, destructorOf, isLibrary, type MethodSymbol } from "../../semantics/model/symbols.ts";
import { classIn, embeddedClass } from "../../semantics/model/types.ts";
import type { MethodSummary } from "./method-summary.ts";

/** In statements: of the method itself, and together with its callees. */
const MOST_OWN_SIZE = 12;
const MOST_WEIGHT = 80;

/** What a unit takes from the bodies of methods. */
export interface Copies {
  /** The small methods of other units. */
  readonly inlined: readonly MethodSymbol[];
  /** The methods, of any unit, that may be specialised for `closures`. */
  readonly specialisable: readonly MethodSymbol[];
  readonly closures: ReadonlySet<ClassSymbol>;
}

export class CopyChooser {
  private readonly weights = new Map<MethodSymbol, number>();

  constructor(
    /** Undefined for a method that is not compiled. */
    private readonly summaryOf: (method: MethodSymbol) => MethodSummary | undefined,
    private readonly hasVtable: (symbol: ClassSymbol) => boolean,
  ) {}

  /** For the unit that defines these methods. */
  copiesFor(own: readonly MethodSymbol[]): Copies {
    const specialisable = new Set<MethodSymbol>();
    const closures = new Set<ClassSymbol>();
    const lenders = new Set(own.filter((method) => this.closuresOf(method).length > 0));
    for (const lender of lenders) {
      for (const closure of this.closuresOf(lender)) closures.add(closure);
      for (const callee of this.calledBy(lender).filter(takesInterface)) {
        specialisable.add(callee);
        lenders.add(callee);
      }
    }

    const visited = new Set([...own, ...specialisable]);
    const inlined = new Set<MethodSymbol>();
    for (const caller of visited) {
      for (const callee of this.calledBy(caller)) {
        if (this.weightOf(callee) === 0) continue;
        inlined.add(callee);
        visited.add(callee);
      }
    }
    for (const method of own) inlined.delete(method);
    return { inlined: [...inlined].filter(({ isInPlace }) => !isInPlace), specialisable: [...specialisable], closures };
  }

  private closuresOf(method: MethodSymbol): ClassSymbol[] {
    return this.summaryOf(method)?.classes.filter(({ closure }) => closure === "sharing") ?? [];
  }

  /** C++ calls the destructors by itself, and a specialised method calls the closure that it is lent. */
  private calledBy(caller: MethodSymbol): MethodSymbol[] {
    const { calls = [], classes = [] } = this.summaryOf(caller) ?? {};
    const ended = [...classes, ...(caller.role === "destructor" ? endedWith(caller.owner) : [])];
    const called = [
      ...calls,
      ...ended.flatMap((symbol) => destructorOf(symbol) ?? []),
      ...this.closuresOf(caller).flatMap(({ methods }) => methods),
    ];
    return [...new Set(called)].filter((method) => method !== caller && this.summaryOf(method));
  }

  /** 0 for a method that is not worth copying. A cycle of calls counts once, wherever it is entered. */
  private weightOf(method: MethodSymbol): number {
    let weight = this.weights.get(method);
    if (weight !== undefined) return weight;
    weight = 0;
    const brought = new Set(this.isSmall(method) ? [method] : []);
    for (const one of brought) {
      weight += Math.max(1, this.summaryOf(one)?.size ?? 0);
      if (weight > MOST_WEIGHT) break;
      for (const callee of this.calledBy(one)) if (this.isSmall(callee) && !isLibraryCode(callee)) brought.add(callee);
    }
    if (weight > MOST_WEIGHT) weight = 0;
    this.weights.set(method, weight);
    return weight;
  }

  /** Whether other units may have copies of it. */
  isSmall(method: MethodSymbol): boolean {
    const summary = this.summaryOf(method);
    if (!summary || Math.max(summary.size, summary.calls.length) > MOST_OWN_SIZE || summary.hasUnmovableCpp)
      return false;
    // The unit that defines a virtual destructor holds the vtable.
    if (method.role === "destructor" && this.hasVtable(method.owner)) return false;
    // Without the overloads for its closures, a copy would be slower than the original.
    if (!method.owner.closure && this.closuresOf(method).length > 0) return false;
    return ![method.owner, ...summary.classes].some(hasCppFields);
  }
}

/** No edit changes it, so its copies cause no recompiling. */
function isLibraryCode(method: MethodSymbol): boolean {
  return isLibrary(method) || method.span.file.expansion?.request !== undefined;
}

function takesInterface({ parameters }: MethodSymbol): boolean {
  return parameters.some(({ type }) => embeddedClass(type)?.node.isInterface);
}

function endedWith({ base, fields }: ClassSymbol): ClassSymbol[] {
  return [base, ...fields.map(({ type }) => classIn(type))].filter((symbol) => symbol !== undefined);
}

/** These would bring the slow headers of the project's C++ along. */
function hasCppFields({ layout, base, fields }: ClassSymbol): boolean {
  const parts = [base, ...fields.map(({ type }) => embeddedClass(type))];
  return (
    layout.some((item) => item.kind === "inline" && !isLibrary(item)) ||
    parts.some((part) => part && hasCppFields(part))
  );
}
