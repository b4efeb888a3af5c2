/** Decides what each unit of a program holds. That takes no look into any body. */
import { addTo } from "../../semantics/model/lists.ts";
import type { Body } from "../../semantics/model/typed.ts";
import type { CppUnit } from "../cpp-program.ts";
import { emitPointerLists } from "../leaks/emit-pointer-lists.ts";
import { emitMethod, emitStub } from "../methods/emit-method.ts";
import type { Context } from "../scopes/context.ts";
import type { Chunk } from "../scopes/references.ts";
import { emitEntry } from "./emit-entry.ts";
import { groupFiles, instanceGroupsOf } from "./groups.ts";
import { type CopiedBodies, copyChooserFor, emitWithCopies, isWorthSplitting } from "./release-units.ts";
import { assembleUnit, bySourceOrder, homesAmong, methodsToStub, UnitNames } from "./units.ts";

export interface UnitPlan {
  readonly name: string;
  /** The methods that it defines, in the order of their files. */
  readonly own: readonly Body[];
  /** In a release of several units. */
  readonly copies: CopiedBodies | undefined;
  /** Of the entry's unit: `main`, and what else no method's body gives. */
  readonly startUp: readonly Chunk[] | undefined;
}

/** The files in `apart` share no unit with others. */
export function planUnits(context: Context, apart: ReadonlySet<string> = new Set()): UnitPlan[] {
  const { program, options } = context;
  const isRelease = options.profile === "release";
  const isOneUnit = isRelease && !(options.splitsRelease ?? isWorthSplitting(program));
  const isSplitRelease = isRelease && !isOneUnit;
  const names = new UnitNames(program, "", groupFiles(program, options.profile, apart), instanceGroupsOf(program));
  const byUnit = new Map<string, Body[]>();
  const bodies = [...program.bodies.values()].sort(bySourceOrder);
  const homeOf = homesAmong(bodies);
  for (const body of bodies) {
    const name = isOneUnit ? names.entry : names.nameFor(body, homeOf(body));
    addTo(byUnit, name, body);
  }
  if (program.entry && !byUnit.has(names.entry)) byUnit.set(names.entry, []);
  const copiesFor = isSplitRelease ? copyChooserFor(context) : undefined;
  return [...byUnit].map(([name, own]) => ({
    name,
    own,
    copies: copiesFor?.(own),
    startUp: name === names.entry ? emitStartUp(context) : undefined,
  }));
}

export function emitUnit({ name, own, copies, startUp = [] }: UnitPlan, context: Context): CppUnit {
  const chunks = copies ? emitWithCopies(own, copies, context) : own.map((body) => emitMethod(body, context));
  return assembleUnit(name, [...chunks, ...startUp], context);
}

function emitStartUp(context: Context): Chunk[] {
  const { program, options } = context;
  if (!program.entry) return [];
  return [
    ...methodsToStub(program).map((method) => emitStub(method, context)),
    emitEntry(program.entry, context),
    ...(options.leaks ? [emitPointerLists(context)] : []),
  ];
}
