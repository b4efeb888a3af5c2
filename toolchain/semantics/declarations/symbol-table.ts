import type { GlobalSymbol } from "../model/symbols.ts";

/** Symbols by name, of which some are declared only when they are asked for. Their order does not depend on when that is. */
export class SymbolTable {
  private readonly slots = new Map<string, GlobalSymbol | (() => void) | undefined>();

  /** `declare` is called once, at the first use of one of the names. */
  promise(names: readonly string[], declare: () => void): void {
    const keep = (): void => {
      for (const name of names) this.slots.set(name, undefined);
      declare();
    };
    for (const name of names) this.slots.set(name, keep);
  }

  get(name: string): GlobalSymbol | undefined {
    const slot = this.slots.get(name);
    if (typeof slot !== "function") return slot;
    slot();
    return this.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, symbol: GlobalSymbol): void {
    this.slots.set(name, symbol);
  }

  delete(name: string): void {
    if (this.has(name)) this.slots.delete(name);
  }

  /** This declares them all. */
  keys(): string[] {
    return [...this.slots.keys()].filter((name) => this.has(name));
  }

  /** This declares them all. */
  values(): GlobalSymbol[] {
    return [...this.slots.keys()].flatMap((name) => this.get(name) ?? []);
  }
}
