import type { SourceFile, Span } from "../../diagnostics/source.ts";
import type { Renderings } from "../../generics/stored-rendering.ts";
import type { ParsedFile } from "../../syntax/tree.ts";

/** Everything that the checker may read. The project layer gathers it, so the core needs no IO. */
export interface ProgramInput {
  /** The project's units and the declaration files that they bring in, each once, in a stable order. */
  readonly projectFiles: readonly ParsedFile[];
  /** The bundled .ad and .ai files that no project file replaces. */
  readonly libraryFiles: readonly ParsedFile[];
  /** The paths of the project's files and templates that are copies of bundled ones. These may use the library's internals. */
  readonly libraryCopies: ReadonlySet<string>;
  /** By path inside their templates folder ("Stack.ad.njk"); the project's have replaced the bundled ones. */
  readonly templates: ReadonlyMap<string, SourceFile>;
  /** What earlier runs have made of these templates. */
  readonly renderings?: Renderings;
  /** Instances that the configuration asks for, whether or not the code names them. */
  readonly listedInstances: readonly ListedInstance[];
  /** The text of ProjektIncludes.h, ProjektCPP.cpp and callbacks.cpp: the names in them keep methods reachable. */
  readonly foreignCpp: readonly string[];
  /** Where the project's own code may hold inline C++. */
  readonly safety: "default" | "strict" | "forbid";
  /** The class whose main() starts the program. Without one it is a part of a program, all of which counts as reached. */
  readonly entryClass: string | undefined;
  /** Where to report a problem of the program as a whole, such as a missing Main. */
  readonly projectSpan: Span;
  /** Files outside the program, read only to explain an unknown name. */
  leftOutFiles(): readonly LeftOutFile[];
}

export interface ListedInstance {
  readonly name: string;
  /** What a freely chosen name stands for: "SPHT(String_16, Node*)" or "SPHT_String_16_NodePtr". */
  readonly definition?: string;
  readonly span: Span;
}

export interface LeftOutFile {
  readonly parsed: ParsedFile;
  readonly why: "not-imported" | "replaced";
}
