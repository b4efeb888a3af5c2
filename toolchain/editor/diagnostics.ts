import { DiagnosticSeverity, type Diagnostic as EditorDiagnostic } from "vscode-languageserver";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { allNotes } from "../diagnostics/render.ts";
import type { Span } from "../syntax/source.ts";
import type { Model } from "./model.ts";

export function toEditorDiagnostic(found: Diagnostic, model: Model, span = found.span): EditorDiagnostic {
  const notes = span === found.span ? allNotes(found) : [{ span: found.span, message: "It is in the library, here." }];
  return {
    range: model.locationOf(span).range,
    severity: found.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "sappeur",
    code: found.code,
    message: `${found.message}\n${found.hint}`,
    relatedInformation: notes.map((note) => ({ location: model.locationOf(note.span), message: note.message })),
  };
}

/** With the address of the document in which to show each. */
export function diagnosticsOf(
  model: Model,
  found: readonly Diagnostic[],
): { uri: string; diagnostic: EditorDiagnostic }[] {
  return found.map((one) => {
    // Nobody has a bundled template open, so a problem in one is shown at the use that asked for it.
    const places: Span[] = [one.span, ...allNotes(one).map(({ span }) => span)];
    const span = places.find(({ file }) => file.owner === "project") ?? one.span;
    return { uri: model.locationOf(span).uri, diagnostic: toEditorDiagnostic(one, model, span) };
  });
}
