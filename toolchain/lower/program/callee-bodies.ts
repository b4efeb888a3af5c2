import { positionAt, textOf } from "../../diagnostics/source.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Body } from "../../semantics/model/typed.ts";
import type { Summaries, SummaryOf } from "./summaries.ts";

/** For code that takes over the body of a method that it calls, and so depends on all of it. */
export class CalleeBodies {
  /** Changes with the method's text, with its place and with any declaration. */
  readonly versionOf: SummaryOf<string>;

  constructor(
    private readonly program: Program,
    summaries: Summaries,
  ) {
    this.versionOf = summaries.define("text", (method) => {
      const { bodies, versions } = program;
      const span = bodies.get(method)?.span;
      if (!span || !versions) return "";
      const { file, start } = span;
      // The lines of an expansion may have moved in the file that it was made from.
      const place = file.expansion ? versions.of(file) : [file.path, file.encoding, positionAt(file, start).line];
      return versions.digest(JSON.stringify([textOf(span), place, versions.declarations]));
    });
  }

  get(method: MethodSymbol): Body | undefined {
    this.versionOf(method);
    return this.program.bodies.get(method);
  }
}
