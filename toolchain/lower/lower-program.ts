import type { Program } from "../semantics/model/program.ts";
import type { MethodSymbol } from "../semantics/model/symbols.ts";
import type { Body } from "../semantics/model/typed.ts";
import type { LoweredBody } from "./ir/nodes.ts";
import { optimise, type PassObserver } from "./optimise.ts";
import type { LoweringOptions } from "./options.ts";
import { dropChecks } from "./passes/checks/drop-checks.ts";
import { nestTemporaries } from "./passes/nest.ts";
import { readSizes } from "./passes/read-sizes.ts";
import { CalleeBodies } from "./program/callee-bodies.ts";
import { callerRule } from "./program/callers.ts";
import { ClassGraph } from "./program/class-graph.ts";
import { ALL_OWNED, type Conventions } from "./program/conventions.ts";
import { CopyElision } from "./program/copy-elision.ts";
import { type Facts, factsOf } from "./program/facts.ts";
import { Layout } from "./program/layout.ts";
import { Summaries } from "./program/summaries.ts";
import { type BodyContext, lowerBody } from "./translate/body.ts";

export interface LoweredProgram {
  readonly program: Program;
  readonly layout: Layout;
  readonly copies: CopyElision;
  readonly conventions: Conventions;
  readonly callees: CalleeBodies;
  takesCaller(method: MethodSymbol): boolean;
  /** For one of the program's bodies. It is lowered only now, so that a build pays for what has changed. */
  lowered(body: Body): LoweredBody;
  /** Further overloads of the method, for the closures that all bodies lend to it, or those that are lowered so far. */
  specialised(method: MethodSymbol, lenders: "all" | "lowered"): LoweredBody[];
  facts(): Facts;
}

export function lowerProgram(
  program: Program,
  options: LoweringOptions,
  observe?: PassObserver,
  summaries = new Summaries(),
): LoweredProgram {
  const graph = options.profile === "release" ? new ClassGraph(program) : undefined;
  const layout = new Layout(program, graph);
  const callees = new CalleeBodies(program, summaries);
  const copies = new CopyElision(program, callees, summaries);
  const context = { program, layout, copies, callees, trapUnsafe: options.trapUnsafe === true };
  const optimised = graph && optimise({ ...context, graph, summaries }, options, observe);
  const conventions = optimised?.conventions ?? ALL_OWNED;
  const nest = (flat: LoweredBody): LoweredBody => {
    const nested = nestTemporaries(flat, layout.catchesTraps);
    observe?.("nest", nested, conventions);
    return nested;
  };
  const lowered = (body: Body): LoweredBody =>
    nest(optimised?.bodyOf(body.method) ?? lowerByItself(body, context, observe));
  const unlowered = optimised ? [...program.bodies.keys()] : [];
  const specialised = (method: MethodSymbol, lenders: "all" | "lowered"): LoweredBody[] => {
    if (lenders === "all") for (const lender of unlowered.splice(0)) optimised?.bodyOf(lender);
    return (optimised?.specialiser.copiesOf(method) ?? []).map(nest);
  };
  return {
    program,
    layout,
    copies,
    conventions,
    callees,
    takesCaller: callerRule(program, summaries),
    lowered,
    specialised,
    facts: () => factsOf({ ...context, graph, conventions, overwrites: optimised?.overwrites }),
  };
}

/** What a development build does with each method. These passes look at no other, and leave every declared local as it is. */
function lowerByItself(checked: Body, context: BodyContext, observe: PassObserver | undefined): LoweredBody {
  const observed = (pass: string, body: LoweredBody): LoweredBody => {
    observe?.(pass, body, ALL_OWNED);
    return body;
  };
  const flat = observed("lower", lowerBody(checked, context));
  return observed("drop checks", dropChecks(observed("read sizes", readSizes(flat))));
}
