/** Finds the libraries of C or C++ that the classes which a program reaches have declared with `needs`. */
import type { Program } from "../model/program.ts";
import type { ClassSymbol, MethodSymbol } from "../model/symbols.ts";

export interface Need {
  readonly library: string;
  /** The program is built without it where it is missing. */
  readonly isOptional: boolean;
  /** The class to name in a message: one that the user has written, or has used. */
  readonly user: string;
  /** The project's inline C++ may call it too. */
  readonly isOfProject: boolean;
}

/**
 * Of several declarations for one library, the project's count before the bundled ones, so that a project can do
 * without what a bundled class asks for. Among those that count, one that is not optional decides.
 */
export function needsOf({ classes, bodies, callers, ownClasses }: Program): Need[] {
  const own = new Set(ownClasses);
  const users = new Map<ClassSymbol, ClassSymbol>();
  // The inline C++ among a class's fields is compiled even if none of its methods is.
  for (const symbol of classes) if (own.has(symbol) && symbol.node.needs?.length) users.set(symbol, symbol);
  for (const method of bodies.keys()) {
    if (method.owner.node.needs?.length && !users.has(method.owner)) users.set(method.owner, outermostBundled(method));
  }

  function outermostBundled(method: MethodSymbol): ClassSymbol {
    let current = method;
    for (let caller = callers.get(current); caller && isBundled(caller); caller = callers.get(current))
      current = caller;
    return current.owner;
  }

  const declared = [...users].flatMap(([symbol, user]) =>
    (symbol.node.needs ?? []).map(({ library, isOptional }) => ({
      library,
      isOptional,
      user: user.name,
      isOfProject: own.has(symbol),
    })),
  );
  const rank = ({ isOfProject, isOptional }: Need): number => (isOfProject ? 2 : 0) + (isOptional ? 0 : 1);
  const decisive = new Map(declared.toSorted((a, b) => rank(a) - rank(b)).map((need) => [need.library, need]));
  return [...decisive.values()].sort((a, b) => a.library.localeCompare(b.library));
}

function isBundled({ owner }: MethodSymbol): boolean {
  return owner.node.span.file.owner === "library";
}
