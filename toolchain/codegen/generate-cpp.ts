import type { Program } from "../semantics/model/program.ts";
import {
  CATCHING_FLAGS,
  type CppFile,
  type CppOptions,
  type CppProgram,
  type CppUnit,
  type KeptUnit,
} from "./cpp-program.ts";
import type { CodeRecord } from "./records/code-record.ts";
import { StaleMethods } from "./records/stale-methods.ts";
import { UnitRecords } from "./records/unit-records.ts";
import { type Context, contextFor } from "./scopes/context.ts";
import { References } from "./scopes/references.ts";
import { NOTICE } from "./text/lines.ts";
import { completeReferences } from "./units/emit-declarations.ts";
import { emitFile } from "./units/emit-file.ts";
import { emitUnit, planUnits } from "./units/unit-plans.ts";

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

/** Gives the same C++ as `generateCpp`, but for the files that have left their groups. */
export function regenerateCpp(program: Program, options: CppOptions, earlier: CodeRecord | undefined): Regenerated {
  const { versions } = program;
  if (!versions)
    return { cpp: generateCpp(program, options), context: contextFor(program, options), record: undefined };
  const methods = new StaleMethods(program, versions, options, earlier);
  const units = new UnitRecords(methods, versions, earlier);
  const { context } = methods;
  let record: CodeRecord | undefined;
  return { cpp: programOf(units.printed, context, units.kept), context, record: () => (record ??= units.record()) };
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
