import type { SourceFile, Span } from "../../diagnostics/source.ts";
import type { ClassSymbol, GlobalSymbol, MethodSymbol } from "./symbols.ts";
import type { Body } from "./typed.ts";

/** A program without errors, cut down to what `main` can reach. */
export interface Program {
  /** Undefined for a part of a program. */
  readonly entry: Entry | undefined;
  readonly globals: { get(name: string): GlobalSymbol | undefined; has(name: string): boolean; keys(): string[] };
  /** The classes in use, each after its base, its interfaces and the classes of its value fields. */
  readonly classes: readonly ClassSymbol[];
  /** The methods to compile. */
  readonly bodies: ReadonlyMap<MethodSymbol, Body>;
  /** For each of them, the one through which it was first reached. */
  readonly callers: ReadonlyMap<MethodSymbol, MethodSymbol | undefined>;
  /** The project's own classes and method bodies, reachable or not. */
  readonly ownClasses: readonly ClassSymbol[];
  readonly ownBodies: readonly Body[];
  /** Methods that compiled code names, but that have no body. No checked path calls them. */
  readonly bodiless: ReadonlySet<MethodSymbol>;
  /** The words of the project's reachable inline C++ and of its C++ files. */
  readonly foreignWords: ReadonlySet<string>;
  /** The text of the project's C++ files. */
  readonly foreignCpp: readonly string[];
  /** Undefined unless the check keeps a record. */
  readonly versions?: Versions | undefined;
}

/** Tell what two checks have in common. */
export interface Versions {
  /** Equal in both only if each body in the file means the same, provided that their instances agree. */
  of(file: SourceFile): string;
  /** A digest of each instance's name and declarations, by its template and arguments. */
  readonly instances: Readonly<Record<string, string>>;
  /** Changes with any declaration. */
  readonly declarations: string;
  digest(text: string): string;
}

export interface Entry {
  readonly main: MethodSymbol;
  /** The class that start-up constructs; `main` may be inherited. */
  readonly mainClass: ClassSymbol;
  /** If `main` throws: the method by which its error prints itself. */
  readonly errorReport: MethodSymbol | undefined;
}

export interface GeneratedInstance {
  readonly name: string;
  readonly template: string;
  /** One for each parameter, defaults included, as the template sees them: "Node*", "16". */
  readonly arguments: readonly string[];
  /** The other spellings in use for the same class, such as one with a default argument written out. */
  readonly aliases: readonly string[];
  /** The first use in each file that names the instance. */
  readonly requests: readonly Span[];
  readonly declaration: SourceFile;
  readonly implementation: SourceFile | undefined;
}
