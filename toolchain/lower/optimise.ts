/** What a release build does to a method, when its code is first asked for. No pass may move a trap or a destructor's run. */
import type { MethodSymbol } from "../semantics/model/symbols.ts";
import type { LoweredBody } from "./ir/nodes.ts";
import type { LoweringOptions } from "./options.ts";
import { devirtualise } from "./passes/devirtualise.ts";
import { preferInlining } from "./passes/inlining-hints.ts";
import { AccessorInliner } from "./passes/loops/accessors.ts";
import { LoopVersioner } from "./passes/loops/versioning.ts";
import { WriteFinder } from "./passes/loops/writes.ts";
import { borrowLocals } from "./passes/ownership/borrow.ts";
import { applyConventions, chooseConventions } from "./passes/ownership/conventions.ts";
import { moveLastUses } from "./passes/ownership/move.ts";
import { Overwrites } from "./passes/ownership/overwrites.ts";
import { PointerAccessors } from "./passes/ownership/pointer-accessors.ts";
import { transferCounts } from "./passes/ownership/transfer.ts";
import { Specialiser } from "./passes/specialise.ts";
import type { ClassGraph } from "./program/class-graph.ts";
import { ALL_OWNED, type Conventions } from "./program/conventions.ts";
import type { Summaries, SummaryOf } from "./program/summaries.ts";
import { type BodyContext, lowerBody } from "./translate/body.ts";

/** Sees each body after each pass. */
export type PassObserver = (pass: string, body: LoweredBody, conventions: Conventions) => void;

/** The bodies after some of the passes. Undefined for a method that is not compiled. */
export type Stage = SummaryOf<LoweredBody | undefined>;

type Passes = Readonly<Record<string, false | ((body: LoweredBody) => LoweredBody)>>;

export interface Optimised {
  readonly bodyOf: Stage;
  readonly conventions: Conventions;
  readonly overwrites: Overwrites;
  readonly specialiser: Specialiser;
}

export function optimise(
  context: BodyContext & { readonly graph: ClassGraph; readonly summaries: Summaries },
  options: LoweringOptions,
  observe: PassObserver | undefined,
): Optimised {
  const { program, layout, graph, summaries, callees } = context;
  const after = (before: Stage, kept: Conventions, passes: Passes): Stage => {
    const results = new Map<MethodSymbol, LoweredBody | undefined>();
    return (method) => {
      if (results.has(method)) return results.get(method);
      let body = before(method);
      for (const [name, pass] of Object.entries(passes)) {
        if (!body || !pass) continue;
        body = pass(body);
        observe?.(name, body, kept);
      }
      results.set(method, body);
      return body;
    };
  };
  const takenOver =
    (stage: Stage): Stage =>
    (method) =>
      callees.get(method) && stage(method);
  const translated: Stage = (method) => {
    const body = program.bodies.get(method);
    return body && lowerBody(body, context);
  };

  const pointerAccessors = new PointerAccessors(context, layout.stages);
  const cautious = after(translated, ALL_OWNED, {
    lower: (body) => body,
    // An inline method has no symbol that the project's C++ files could link to.
    "inlining hints": !options.hasCppFiles && preferInlining,
    // While an object is built or destroyed, a call may reach a base's method, or none.
    devirtualise: !layout.stages.areTracked && ((body) => devirtualise(body, graph)),
    "pointer accessors": (body) => pointerAccessors.inline(body),
  });

  const overwrites = new Overwrites(cautious, context);
  const conventions = chooseConventions(cautious, overwrites, context);
  const uncounted = after(cautious, conventions, {
    conventions: (body) => applyConventions(body, conventions),
    borrow: (body) => borrowLocals(body, { graph, overwrites, conventions }),
    move: (body) => moveLastUses(body, graph, conventions),
  });

  const accessors = new AccessorInliner(uncounted, takenOver(uncounted), summaries);
  const versioner = new LoopVersioner(accessors, new WriteFinder(uncounted, graph, summaries));
  const versioned = after(uncounted, conventions, {
    "version loops": (body) => versioner.run(body),
    transfer: (body) => transferCounts(body, graph, layout.catchesTraps),
  });

  const specialiser = new Specialiser(takenOver(versioned));
  const hasClosures = program.classes.some(({ closure }) => closure);
  const bodyOf = after(versioned, conventions, { specialise: hasClosures && ((body) => specialiser.run(body)) });
  return { bodyOf, conventions, overwrites, specialiser };
}
