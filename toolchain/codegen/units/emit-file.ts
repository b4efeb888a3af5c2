import { bindingsIn, type CppFile } from "../cpp-program.ts";
import { switchMacros, undefineWords } from "../names/macro-guard.ts";
import type { Context } from "../scopes/context.ts";
import type { References } from "../scopes/references.ts";
import { type Line, NOTICE, renderLines } from "../text/lines.ts";
import { emitDeclarations } from "./emit-declarations.ts";

/** A whole C++ file: its includes, the declarations that it needs, and then its definitions. */
export function emitFile(
  name: string,
  references: References,
  definitions: readonly Line[],
  context: Context,
): CppFile & { headers: CppFile[] } {
  const isHeader = name.endsWith(".h");
  const directives = (...texts: readonly (string | false | undefined)[]): Line[] =>
    texts.flatMap((text) => (text ? { text } : []));
  const opening = [NOTICE, ...directives(isHeader && "#pragma once")];
  const code = [{ text: "" }, ...emitDeclarations(references, context), ...definitions];
  const bindings = new Set(code.flatMap(({ text }) => (text.includes("spr::binding::") ? bindingsIn(text) : [])));
  const runtime = directives(
    '#include "sappeur.h"',
    context.options.leaks && '#include "leaks/tracking.h"',
    ...[...bindings].sort().map((binding) => `#include "bindings/${binding}/${binding}.h"`),
  );
  const render = (lines: readonly Line[]): string => renderLines([...opening, ...lines], name, context.pathPrefix);
  if (!references.isForeign) return { name, text: render([...undefineWords(code), ...runtime, ...code]), headers: [] };

  const { header, toggle, lines } = switchMacros(code, name);
  const includes = [toggle, ...runtime, toggle, ...directives('#include "foreign.h"'), toggle];
  return { name, text: render([...includes, ...lines, ...(isHeader ? [toggle] : [])]), headers: [header] };
}
