import type { Program } from "../semantics/model/program.ts";
import { usesOf } from "../semantics/model/uses.ts";
import {
  CATCHING_FLAGS,
  type CppFile,
  type CppOptions,
  type CppProgram,
  type CppUnit,
  type KeptUnit,
} from "./cpp-program.ts";
import type { CodeRecord } from "./records/code-record.ts";
import { editedFiles } from "./records/edited-files.ts";
import { StaleMethods } from "./records/stale-methods.ts";
import { UnitRecords } from "./records/unit-records.ts";
import { type Context, contextFor } from "./scopes/context.ts";
import { References } from "./scopes/references.ts";
import { NOTICE } from "./text/lines.ts";
import { completeReferences } from "./units/emit-declarations.ts";
import { emitFile } from "./units/emit-file.ts";
import { emitUnit, planUnits, type UnitPlan } from "./units/unit-plans.ts";

const CLASSES_HEADER = "header.h";

export function generateCpp(program: Program, options: CppOptions): CppProgram {
  const context = contextFor(program, options);
  return programOf(
    planUnits(context).map((plan) => emitUnit(plan, context)),
    context,
  );
}

export interface Regenerated {
  readonly cpp: CppProgram;
  readonly context: Context;
  /** Undefined for a program whose check has kept no record. */
  readonly record: (() => CodeRecord) | undefined;
}

/**
 * Gives the C++ of `generateCpp`, but for the files that have left their groups, and keeps the units that `earlier` vouches for. In a program of several units, `onPrinted`
 * gets each new one at once, with the program's flags, so that its compiler can start.
 */
export async function regenerateCpp(
  program: Program,
  options: CppOptions,
  earlier: CodeRecord | undefined,
  onPrinted?: (unit: CppUnit, flags: readonly string[]) => Promise<void>,
): Promise<Regenerated> {
  const { versions } = program;
  const methods = versions && new StaleMethods(program, versions, options, earlier);
  const records = methods && new UnitRecords(methods, versions);
  const context = methods?.context ?? contextFor(program, options);
  const apart = editedFiles(program, earlier);
  const plans = planUnits(context, apart);
  // What is sure to have changed goes first, and of that the largest.
  const weights = new Map(plans.map((plan) => [plan, records?.hasStaleCode(plan) === false ? 0 : sizeOf(plan)]));
  const [units, kept]: [CppUnit[], KeptUnit[]] = [[], []];
  for (const [plan] of [...weights].sort(([, a], [, b]) => b - a)) {
    const old = records?.keep(plan);
    if (old) {
      kept.push(old);
      continue;
    }
    const unit = emitUnit(plan, context);
    units.push(unit);
    if (plans.length > 1) await onPrinted?.(unit, flagsFor(context));
    records?.add(plan, unit);
  }
  let record: CodeRecord | undefined;
  const recordOnce =
    methods && records && (() => (record ??= methods.record({ units: records.records, apart: [...apart] })));
  return { cpp: programOf(units, context, kept), context, record: recordOnce };
}

function sizeOf({ own }: UnitPlan): number {
  return own.reduce((sum, body) => sum + usesOf(body).size, 1);
}

function programOf(units: readonly CppUnit[], context: Context, kept: readonly KeptUnit[] = []): CppProgram {
  return { units, kept, flags: flagsFor(context), headers: context.options.hasCppFiles ? emitHeaders(context) : [] };
}

function flagsFor({ layout }: Context): string[] {
  return [...(layout.catchesTraps ? CATCHING_FLAGS : []), ...(layout.hasWeakFields ? ["-DSPR_HAS_WEAK_FIELDS"] : [])];
}

/** The original compiler writes a header for each .ai file. Here each of those names brings in all classes. */
function emitHeaders(context: Context): CppFile[] {
  const references = new References();
  references.isForeign = true;
  completeReferences(references, context);
  const { text, headers } = emitFile(CLASSES_HEADER, references, [], context);
  const aliases = new Set(context.program.foreignCpp.flatMap((cpp) => cpp.match(/\bheader_[\w.-]+\.ai\.h\b/g) ?? []));
  const aliasText = `${NOTICE.text}\n#include "${CLASSES_HEADER}"\n`;
  return [{ name: CLASSES_HEADER, text }, ...headers, ...[...aliases].map((name) => ({ name, text: aliasText }))];
}
