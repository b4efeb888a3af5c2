import type { Program } from "../semantics/model/program.ts";
import { CATCHING_FLAGS, type CppFile, type CppOptions, type CppProgram } from "./cpp-program.ts";
import { emitPointerLists } from "./leaks/emit-pointer-lists.ts";
import { emitMethod, emitStub } from "./methods/emit-method.ts";
import { type Context, contextFor } from "./scopes/context.ts";
import { References } from "./scopes/references.ts";
import { NOTICE } from "./text/lines.ts";
import { completeReferences } from "./units/emit-declarations.ts";
import { emitEntry } from "./units/emit-entry.ts";
import { emitFile } from "./units/emit-file.ts";
import { bodiesByUnit, copyChooserFor, emitWithCopies, isWorthSplitting } from "./units/release-units.ts";
import { bySourceOrder, groupFiles, methodsToStub, Units } from "./units/units.ts";

const CLASSES_HEADER = "header.h";

export function generateCpp(program: Program, options: CppOptions): CppProgram {
  const context = contextFor(program, options);
  const isRelease = options.profile === "release";
  // Optimising a file takes far longer than starting the compiler, so a release gains nothing by groups.
  const units = new Units(context, "", isRelease ? new Map() : groupFiles(program));
  const bodies = [...program.bodies.values()].sort(bySourceOrder);
  if (isRelease && (options.splitsRelease ?? isWorthSplitting(program))) {
    const chooser = copyChooserFor(context);
    for (const [unit, own] of bodiesByUnit(bodies, units))
      for (const chunk of emitWithCopies(own, chooser, context)) units.add(unit, chunk);
  } else {
    for (const body of bodies) units.add(isRelease ? units.entry : units.nameFor(body), emitMethod(body, context));
  }
  if (program.entry) {
    for (const method of methodsToStub(program)) units.add(units.entry, emitStub(method, context));
    units.add(units.entry, emitEntry(program.entry, context));
    if (options.leaks) units.add(units.entry, emitPointerLists(context));
  }
  return {
    units: units.assemble(),
    flags: flagsFor(context),
    headers: options.hasCppFiles ? emitHeaders(context) : [],
  };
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
