import { relative, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { type DisplayPath, renderText } from "../diagnostics/render.ts";
import { isWithin } from "../project/listing.ts";
import { counted, say, usesColour } from "./terminal.ts";

const MOST_SHOWN = 100;

/** Paths lead from the working directory, so that terminals and editors can open them. */
export function displayPathsFor(root: string): DisplayPath {
  const here = process.cwd();
  return (path) => {
    const full = resolve(root, path);
    const isNear = isWithin(here, full) || (isWithin(root, here) && isWithin(root, full));
    return isNear ? relative(here, full) || "." : full;
  };
}

export function showDiagnostics(root: string, diagnostics: readonly Diagnostic[]): void {
  const options = { colour: usesColour, displayPath: displayPathsFor(root) };
  // Warnings must not crowd out an error.
  const shown = new Set([...new Set([...errorsIn(diagnostics), ...diagnostics])].slice(0, MOST_SHOWN));
  for (const found of diagnostics) if (shown.has(found)) say(renderText(found, options));
  const hidden = diagnostics.length - shown.size;
  if (hidden > 0) say(`… and ${hidden} more. 'sappeur check --format json' lists them all.`);
}

/** Such as "2 errors, 1 warning". */
export function summarise(diagnostics: readonly Diagnostic[]): string {
  const errors = errorsIn(diagnostics).length;
  const warnings = diagnostics.length - errors;
  return [
    errors > 0 ? counted(errors, "error") : "No errors",
    ...(warnings > 0 ? [counted(warnings, "warning")] : []),
  ].join(", ");
}

function errorsIn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}
