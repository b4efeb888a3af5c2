import { Problems } from "../../diagnostics/diagnostic.ts";
import type { Advice } from "../../diagnostics/fix.ts";
import type { Span } from "../../diagnostics/source.ts";
import { adviseSpelling } from "../../diagnostics/suggest.ts";
import { type Expression, LIBRARY_SCOPE, type Name } from "../../syntax/tree.ts";
import type { Lookup } from "../bodies/occurrences.ts";
import { Instantiator } from "../instances/instantiator.ts";
import { ARGUMENTS } from "../model/foreign-names.ts";
import type { ProgramInput } from "../model/input.ts";
import { ALIASES, LIBRARY } from "../model/known-names.ts";
import { type ClassSymbol, type GlobalSymbol, isLibrary, type TypeSymbol } from "../model/symbols.ts";
import type { Expr } from "../model/typed.ts";
import { SCALARS, type ScalarType, UNSIGNED_SCALARS } from "../model/types.ts";
import { checkHierarchy } from "./class-hierarchy.ts";
import { resolveClass } from "./class-members.ts";
import { bindLibraryDefinitions } from "./definitions.ts";
import { adviceForType } from "./foreign-idioms.ts";
import { Globals } from "./globals.ts";
import { warnIfInternal } from "./internal-names.ts";
import { checkValueRules } from "./value-classes.ts";
import { boxFields } from "./variants.ts";

/** The declarations of one program. A class is resolved when it is first named, so unused library code costs nothing. */
export class World {
  readonly problems = new Problems();
  readonly globals = new Globals(this.problems);
  readonly instantiator: Instantiator;
  /** Every resolved class, after its base, its interfaces and the classes of its value fields. */
  readonly classes: ClassSymbol[] = [];
  /** Approximate sizes in bytes, for the classes in `classes`. */
  readonly sizes = new Map<ClassSymbol, number>();
  /** How many constants are being evaluated for one another. */
  constantDepth = 0;
  /** Collects the results of `findType`, while it is set. */
  found: Set<TypeSymbol> | undefined;
  /** Collects the first use of each name that has led to an instance, while it is set. */
  requested: Map<string, Name> | undefined;
  /** While it is set, it is called for each name that a body looks up. */
  observer: ((lookup: Lookup) => void) | undefined;
  /** While it is set, it is called for each expression that has been checked. */
  expressionObserver: ((node: Expression, checked: Expr) => void) | undefined;
  private readonly named = new Set<ClassSymbol>();
  private readonly unresolved: ClassSymbol[] = [];
  /** Some classes are only partly there. */
  isResolving = false;

  constructor(readonly input: ProgramInput) {
    // Their syntax errors are reported with each check, since a warm checker outlives them.
    this.globals.declareFiles(input.projectFiles.map((parsed) => ({ ...parsed, problems: [] })));
    this.globals.declareLibrary(input.libraryFiles);
    this.instantiator = new Instantiator(input, this.globals, this.problems);
  }

  /** Finds or instantiates a class or enum, or reports why there is none. */
  findType(name: Name, problems: Problems): TypeSymbol | undefined {
    if (name.text === "") return undefined;
    const symbol = this.find(name, problems);
    if (symbol === "failed") return undefined;
    if (symbol?.kind === "class") this.use(symbol);
    if (symbol?.kind === "class" || symbol?.kind === "enum") {
      this.found?.add(symbol);
      warnIfInternal(symbol, name.span, this, problems);
      return symbol;
    }
    if (symbol) problems.report("unknown-type", name.span, `${name.text} is a value, not a type.`);
    else if (!this.globals.lostDeclarations) {
      const advice =
        this.whyLeftOut(name.text) ??
        this.adviceForAlternativeAsType(name) ??
        adviceForType(name) ??
        this.instantiator.suggest(name) ??
        adviseSpelling(name.span, name.text, this.typeNames());
      problems.report("unknown-type", name.span, `No class or enum is named ${name.text}.`, advice);
    }
    return undefined;
  }

  /** A variant that has an alternative of this name. */
  variantWith(alternative: string): ClassSymbol | undefined {
    return this.classes.find(({ variant }) => variant?.alternatives.some(({ name }) => name === alternative));
  }

  private adviceForAlternativeAsType({ text }: Name): Advice | undefined {
    const owner = this.variantWith(text)?.name;
    return owner
      ? {
          hint: `It is an alternative of the type ${owner}. Make one with ${owner}::${text}, and test with 'is ${text}'.`,
        }
      : undefined;
  }

  findScalar(name: Name): ScalarType | undefined {
    return SCALARS.get(name.text) ?? this.instantiator.findUnsigned(name);
  }

  /** Like `findType`, for a name that need not be a type's. It reports only an instance that can't be made. */
  tryType(name: Name, problems: Problems): TypeSymbol | "failed" | undefined {
    const symbol = this.find(name, problems);
    if (symbol === "failed") return symbol;
    return symbol?.kind === "class" || symbol?.kind === "enum" ? this.findType(name, problems) : undefined;
  }

  /** A class that code made by the checker needs at `span`. Undefined after an error. */
  libraryClass(name: string, span: Span, problems: Problems): ClassSymbol | undefined {
    const symbol = this.find({ text: `${LIBRARY_SCOPE}::${name}`, span }, problems);
    if (symbol === "failed") return undefined;
    if (symbol?.kind === "class" && isLibrary(symbol)) {
      this.use(symbol);
      this.found?.add(symbol);
      return symbol;
    }
    problems.report(
      "replaced-library-name",
      span,
      `This needs the library's ${name}, which the project has replaced.`,
      {
        hint: "Rename or remove the project's own.",
      },
    );
    return undefined;
  }

  /** The class that a word of C++ text may name. It reports nothing, and instantiates only the command line's string class. */
  findForCpp(word: string): ClassSymbol | undefined {
    const name = { text: word, span: this.input.projectSpan };
    const symbol =
      word === ARGUMENTS.className ? this.instantiator.find(name, new Problems()) : this.globals.symbols.get(word);
    if (symbol === "failed" || symbol?.kind !== "class") return undefined;
    this.use(symbol);
    return symbol;
  }

  /** Resolves the class and whatever it names. Inside the resolution of another class, it only joins the queue. */
  use(symbol: ClassSymbol): void {
    if (this.named.has(symbol)) return;
    this.named.add(symbol);
    this.unresolved.push(symbol);
    // The types that the class's own declaration names must not be recorded in `found` for the body being checked.
    const { found, requested } = this;
    this.found = undefined;
    this.requested = undefined;
    if (!this.isResolving) this.resolveQueued();
    this.found = found;
    this.requested = requested;
  }

  /** A hint when the name is declared in a file that is not part of the program. */
  whyLeftOut(name: string): Advice | undefined {
    for (const { parsed, why } of this.input.leftOutFiles()) {
      const declares = parsed.declarations.some((node) =>
        node.kind === "enum" && node.values.some((value) => value.text === name)
          ? true
          : node.kind !== "definition" && node.kind !== "extension" && node.name.text === name,
      );
      if (!declares) continue;
      const { path, library } = parsed.file;
      if (why === "not-imported") return { hint: `${path} declares it, but no Import names that file.` };
      return {
        hint: `The project's own ${library?.name} replaces the library's file of that name, which declares it.`,
      };
    }
    return undefined;
  }

  private find(name: Name, problems: Problems): GlobalSymbol | "failed" | undefined {
    const symbol = this.instantiator.find(name, problems);
    const isInstance = symbol !== "failed" && symbol?.span.file.expansion?.request !== undefined;
    const isType = isInstance && (symbol.kind === "class" || symbol.kind === "enum");
    if (isType && this.requested?.has(name.text) === false)
      this.requested.set(name.text, { text: name.text, span: name.span });
    return symbol;
  }

  private resolveQueued(): void {
    this.isResolving = true;
    const batch: ClassSymbol[] = [];
    for (let next = this.unresolved.pop(); next; next = this.unresolved.pop()) {
      resolveClass(next, this);
      batch.push(next);
    }
    this.isResolving = false;
    checkHierarchy(batch, this);
    checkValueRules(batch, this.problems);
    for (const symbol of batch) if (symbol.variant) boxFields(symbol, this);
    for (const symbol of batch) bindLibraryDefinitions(symbol, this);
  }

  private typeNames(): string[] {
    const declared = this.globals.offered().filter(({ kind }) => kind === "class" || kind === "enum");
    return [
      ...declared.map((symbol) => symbol.name),
      ...SCALARS.keys(),
      ...UNSIGNED_SCALARS.keys(),
      ALIASES.string,
      LIBRARY.string.name,
    ];
  }
}
