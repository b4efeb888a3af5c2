/** The setting `safety`. It concerns the project's own code, and that includes the instances of its templates. */
import type { Problems } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { ProgramInput } from "../model/input.ts";
import { type ClassSymbol, isLibrary } from "../model/symbols.ts";
import type { Body, Stmt } from "../model/typed.ts";
import { childrenOf } from "../model/walk.ts";

export function checkSafety(
  safety: Exclude<ProgramInput["safety"], "default">,
  classes: readonly ClassSymbol[],
  bodies: readonly Body[],
  problems: Problems,
): void {
  const forbid = (span: Span, what: string): void =>
    problems.report("unsafe-code", span, `The setting 'safety' is "forbid", which allows no ${what}.`);
  const visit = (statement: Stmt, isMarked: boolean): void => {
    const { kind, span } = statement;
    if (kind === "inline" && safety === "forbid") forbid(span, "inline C++");
    else if (kind === "unsafe" && safety === "forbid") forbid(span, "unsafe block");
    else if (kind === "inline" && !isMarked) {
      problems.report(
        "unsafe-code",
        span,
        `The setting 'safety' is "strict", so inline C++ must be marked as unsafe.`,
        {
          hint: "Put it into 'unsafe { … }' if it is safe for every argument, or else declare the method unsafe.",
        },
      );
    }
    for (const child of childrenOf(statement)) visit(child, isMarked || kind === "unsafe");
  };
  for (const body of bodies) visit(body.block, body.method.unsafePromise !== undefined);
  if (safety !== "forbid") return;
  for (const symbol of classes.filter((one) => !isLibrary(one)))
    for (const item of symbol.layout) if (item.kind === "inline") forbid(item.span, "inline C++");
  // A class of the library may have the project's methods, from an extension.
  for (const method of classes.flatMap(({ methods }) => methods))
    if (method.unsafePromise !== undefined && !isLibrary(method)) forbid(method.span, "unsafe method");
}
