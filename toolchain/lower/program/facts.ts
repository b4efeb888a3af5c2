/** What the code of any method may depend on, beside its own body, the declarations that it names and the summaries of its callees. */
import type { Program } from "../../semantics/model/program.ts";
import { ancestry, type ClassSymbol } from "../../semantics/model/symbols.ts";
import { usesOf } from "../../semantics/model/uses.ts";
import type { Overwrites } from "../passes/ownership/overwrites.ts";
import type { ClassGraph } from "./class-graph.ts";
import type { Conventions } from "./conventions.ts";
import type { CopyElision } from "./copy-elision.ts";
import type { Layout } from "./layout.ts";

/** Each is data of the kind that a summary is. Code from one build fits another if the facts that both have are equal. */
export type Facts = ReadonlyMap<string, unknown>;

interface Sources {
  readonly program: Program;
  readonly layout: Layout;
  readonly copies: CopyElision;
  readonly conventions: Conventions;
  /** Only a release has these. */
  readonly graph: ClassGraph | undefined;
  readonly overwrites: Overwrites | undefined;
}

export function factsOf({ program, layout, copies, conventions, graph, overwrites }: Sources): Facts {
  const facts = new Map<string, unknown>();
  const add = (name: string, factOf: (symbol: ClassSymbol) => unknown): void => {
    for (const symbol of program.classes) facts.set(`${name} of ${symbol.name}`, factOf(symbol));
  };
  facts.set("runtime", [layout.catchesTraps, layout.hasWeakFields, layout.stages.areTracked]);
  add("layout", (symbol) => layout.factsOf(symbol));

  const decidesCopies = [...program.bodies.values()].some((body) => usesOf(body).traits.includes("copies"));
  if (decidesCopies) {
    facts.set("destructors' mutations", new Set(copies.destructorWrites));
    add("exposure", (symbol) => copies.factsOf(symbol));
    const subclasses = new Map<ClassSymbol, Set<ClassSymbol>>();
    // A closure inherits no method, so its own methods show all that it adds to a virtual call.
    for (const symbol of program.classes.filter(({ closure }) => !closure))
      for (const above of ancestry(symbol)) subclasses.set(above, (subclasses.get(above) ?? new Set()).add(symbol));
    add("subclasses", (symbol) => subclasses.get(symbol));
  }

  if (graph) {
    facts.set("words of C++", program.foreignWords);
    for (const symbol of graph.destructible)
      facts.set(`overwrites of ~${symbol.name}`, overwrites?.byDestructorOf(symbol));
    // Classes with C++ among their fields may hold any of them.
    facts.set("destructors", new Set(graph.destructible));
    for (const [family, convention] of conventions.ofFamilies()) facts.set(`convention of ${family}`, convention);
    add("ownership", (symbol) => graph.factsOf(symbol));
  }
  return facts;
}
