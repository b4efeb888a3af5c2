/** Virtual methods that have the same name and types are a family. They may override one another, so they must agree on conventions. */
import { addTo } from "../../../semantics/model/lists.ts";
import type { Program } from "../../../semantics/model/program.ts";
import { describePassing, type MethodSymbol, throwingBaseOf } from "../../../semantics/model/symbols.ts";
import { isCounted } from "../../../semantics/model/types.ts";

export class Families {
  /** Only those that pass a pointer, by the name of their family. */
  readonly members = new Map<string, MethodSymbol[]>();
  private readonly compiled = new Map<MethodSymbol, readonly MethodSymbol[]>();

  constructor({ classes, bodies }: Program) {
    for (const { methods } of classes) {
      for (const method of methods.filter(({ isVirtual }) => isVirtual)) {
        const { name, parameters, result, owner } = method;
        if (![result, ...parameters].some(({ type }) => isCounted(type))) continue;
        const family = `${describePassing(result)} ${name}(${parameters.map(describePassing).join()}) ${owner.multithreaded}`;
        addTo(this.members, family, method);
      }
    }
    for (const methods of this.members.values()) {
      // C++ wraps such an overrider, and passes each pointer with its count.
      if (methods.some(throwingBaseOf)) continue;
      const compiled = methods.filter((method) => bodies.has(method));
      for (const method of methods) this.compiled.set(method, compiled);
    }
  }

  /** The methods of its family that have bodies. Undefined if the family is not free to choose. */
  compiledWith(method: MethodSymbol): readonly MethodSymbol[] | undefined {
    return this.compiled.get(method);
  }
}
