import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../syntax/source.ts";
import { renderTemplate } from "./engine.ts";
import { TemplateError } from "./template-error.ts";
import type { TemplateFiles } from "./template-files.ts";

/** Renders a template without parameters as the project's file `path`. `span` is where that was asked for. */
export function expandWholeFile(
  path: string,
  template: SourceFile,
  files: TemplateFiles,
  span: Span,
): { file: SourceFile } | { problem: Diagnostic } {
  const expanded = renderTemplate({
    path: template.path.replace(/^templates\//, ""),
    file: template,
    files,
    variables: {},
  });
  if (expanded instanceof TemplateError) return { problem: expanded.toDiagnostic({ name: path, span }) };
  const { text, origins } = expanded;
  return { file: { path, text, encoding: template.encoding, owner: "project", expansion: { origins } } };
}
