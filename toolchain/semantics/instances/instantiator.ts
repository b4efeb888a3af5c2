import { diagnostic, type Problems } from "../../diagnostics/diagnostic.ts";
import type { Advice } from "../../diagnostics/fix.ts";
import { adviseName, adviseSpelling, nearest } from "../../diagnostics/suggest.ts";
import { type ClassTemplate, classTemplates } from "../../generics/header.ts";
import type { Request } from "../../generics/template-error.ts";
import { instanceName, pointee } from "../../generics/type-arguments.ts";
import type { Generate, Name, ParsedFile } from "../../syntax/tree.ts";
import { DISPLACED_PREFIX, type Globals } from "../declarations/globals.ts";
import type { ProgramInput } from "../model/input.ts";
import { ALIASES, LIBRARY, TEMPLATES } from "../model/known-names.ts";
import type { GeneratedInstance } from "../model/program.ts";
import { type GlobalSymbol, isLibrary } from "../model/symbols.ts";
import { SCALARS, type ScalarType, UNSIGNED_SCALARS } from "../model/types.ts";
import { Generatives } from "./generatives.ts";
import { InstanceDiagnostics } from "./instance-diagnostics.ts";
import { ExpansionLimits, InstanceError } from "./limits.ts";
import { InstanceMaker } from "./maker.ts";
import { NameReader, possibleOwners, type Reading } from "./readings.ts";
import { InstanceRegistry } from "./registry.ts";
import { InstanceRenderer } from "./rendering.ts";
import { asLibraryName, mapWords, readerWithNewSpellings, withRealTemplate } from "./spellings.ts";

/**
 * Template instantiation on demand. A declared name always wins. Any other is parsed as a template and its arguments
 * (readings.ts): `Vector_Queue_int` is `Vector(Queue_int)`. The arguments are instantiated first, here `Queue_int`, and defaults
 * are filled in (maker.ts). Then the template is rendered to Sappeur text (rendering.ts), which is parsed and declared like any
 * other file. Each instance is made once, whatever its spelling, and a name that has failed fails again with the same error.
 */
export class Instantiator {
  /** Some class could not be made, so what is missing elsewhere may be a consequence. */
  hasFailed = false;
  /** What the project's templates and generative functions have made. */
  readonly ownExpansions: ParsedFile[] = [];
  private readonly templates: ReadonlyMap<string, ClassTemplate>;
  /** Instances that the configuration gives a name of its own, such as "Names": "Vector(String_16)". */
  private readonly freelyNamed = new Map<string, Request>();
  private readonly registry = new InstanceRegistry();
  private readonly limits = new ExpansionLimits();
  private readonly maker: InstanceMaker;
  private readonly generatives: Generatives;
  private readonly refused = new Map<string, InstanceError>();
  private readonly reported = new WeakMap<Problems, Set<InstanceError>>();
  private readonly pendingGenerates: Generate[];
  /** How many instances are waiting for an argument. */
  private depth = 0;

  constructor(
    input: ProgramInput,
    private readonly globals: Globals,
    private readonly problems: Problems,
  ) {
    this.templates = classTemplates(input.templates);
    for (const { name, definition, span } of input.listedInstances) {
      if (definition !== undefined && definition !== name) this.freelyNamed.set(name, { name: definition, span });
    }
    this.generatives = new Generatives(globals, this.limits);
    this.maker = new InstanceMaker(
      globals,
      new InstanceRenderer(input.templates, globals, input.renderings),
      this.registry,
      {
        reader: () => this.fullReader(),
        scalar: (name) => SCALARS.get(name) ?? (this.isDeclaredType(name) ? undefined : UNSIGNED_SCALARS.get(name)),
        argumentType: (request) => this.argumentType(request),
        declare: (files) => this.declare(files),
      },
    );
    this.pendingGenerates = input.projectFiles.flatMap((parsed) => parsed.generates);
    this.runGenerates(true);
  }

  get instances(): GeneratedInstance[] {
    return this.registry.list();
  }

  /** Undefined if the name is no instance's; "failed" if it should be one, and the reason has been reported. */
  find(name: Name, problems: Problems): GlobalSymbol | "failed" | undefined {
    const { text, span } = name;
    const inLibrary = asLibraryName(name);
    const found = this.reporting(problems, () =>
      inLibrary === undefined
        ? this.resolveType({ name: text, span })
        : this.resolveInLibrary({ name: inLibrary, span }),
    );
    this.runGenerates(false);
    return found;
  }

  /** `byte`, `uint` or `ulonglong`, unless the project has a type of that name. */
  findUnsigned(name: Name): ScalarType | undefined {
    const inLibrary = asLibraryName(name);
    const type = UNSIGNED_SCALARS.get(inLibrary ?? name.text);
    return type && (inLibrary !== undefined || !this.isDeclaredType(name.text)) ? type : undefined;
  }

  /** The classes and enums that an instance was made for; none for any other symbol. */
  argumentsOf(symbol: GlobalSymbol): GlobalSymbol[] {
    return this.registry.argumentsOf(symbol).flatMap((argument) => this.declared(pointee(argument)) ?? []);
  }

  /** A hint for an unknown name whose first word is nearly a template's. */
  suggest({ text: name, span }: Name): Advice | undefined {
    const [first = ""] = name.split("_");
    const near = nearest(first, this.templates.keys());
    return near && name !== first ? adviseName(span, name, near + name.slice(first.length)) : undefined;
  }

  private isDeclaredType(name: string): boolean {
    const kind = this.kindOf(name);
    return kind === "class" || kind === "enum";
  }

  private resolveType(request: Request): GlobalSymbol | undefined {
    const { name } = request;
    const isString = name === ALIASES.string && !this.isDeclaredType(name) && this.reader().readings(name).length === 0;
    return isString ? this.libraryString(request) : this.resolve(request);
  }

  private resolveInLibrary(request: Request): GlobalSymbol | undefined {
    if (request.name === ALIASES.string) return this.libraryString(request);
    const name = mapWords(request.name, (word) =>
      word === ALIASES.string ? (this.libraryString(request)?.name ?? word) : this.globals.libraryName(word),
    );
    return this.resolve({ ...request, name });
  }

  /** String_16, or the same under another name where the project has a String_16 of its own. */
  private libraryString({ span }: Request): GlobalSymbol | undefined {
    const { name } = LIBRARY.string;
    const declared = this.declared(name);
    if (declared ? isLibrary(declared) : !this.freelyNamed.has(name)) return this.resolve({ name, span });
    const [reading] = this.reader().readings(name);
    const request = { name: DISPLACED_PREFIX + ALIASES.string, span };
    return reading && this.resolve(request, () => this.maker.make(reading, request, true));
  }

  private resolve(
    request: Request,
    make = (): GlobalSymbol | undefined => this.instantiate(request),
  ): GlobalSymbol | undefined {
    const { name, span } = request;
    let symbol = this.declared(name);
    if (!symbol) {
      const known = this.refused.get(name);
      if (known) throw known;
      try {
        symbol = make();
      } catch (error) {
        if (error instanceof InstanceError) this.refused.set(name, error);
        throw error;
      }
    }
    if (symbol) this.registry.noteUse(symbol, span);
    return symbol;
  }

  private instantiate(request: Request): GlobalSymbol | undefined {
    const definition = this.freelyNamed.get(request.name);
    if (
      !definition &&
      ![...this.templates.keys(), ALIASES.hashTable].some((template) => request.name.includes(template))
    )
      return undefined;
    this.limits.admit(request, this.depth);
    if (definition)
      return this.maker.make(this.readDefinition(definition), { ...request, span: definition.span }, true);
    const reader = this.reader();
    if (reader.readings(request.name).length > 0)
      return this.maker.make(this.soleReading(request, reader) as Reading, request);
    const fullReader = this.fullReader();
    const hasReading = fullReader.readings(request.name).length > 0;
    const secondary = this.findSecondary(request, hasReading ? reader : fullReader);
    const reading = secondary ? undefined : this.soleReading(request, fullReader);
    if (!reading) return secondary;
    // `Map_String_int` is the class SPHT_String_16_int, which the project may even declare itself.
    const real = withRealTemplate(reading, this.templates);
    const plain = { ...request, name: this.maker.plainName(real, request) };
    return plain.name === request.name
      ? this.maker.make(real, plain)
      : this.resolve(plain, () => this.maker.make(real, plain));
  }

  private soleReading(request: Request, reader: NameReader): Reading | undefined {
    const readings = reader.readings(request.name);
    if (readings.length === 1) return readings[0];
    const diagnostics = this.diagnostics(request, reader);
    if (readings.length > 1) throw new InstanceError(diagnostics.ambiguous(readings));
    const mistake = diagnostics.unreadable(request.name);
    if (!mistake) return undefined;
    // The argument's declaration may have been lost to a syntax error.
    throw new InstanceError(this.globals.lostDeclarations && mistake.code === "bad-instance" ? undefined : mistake);
  }

  /** A template may declare helper classes. If Stack_Node_int is named before Stack_int, this finds and makes the latter. */
  private findSecondary({ name, span }: Request, reader: NameReader): GlobalSymbol | undefined {
    for (const [owner, reading] of possibleOwners(name, reader)) {
      const request = { name: owner, span };
      if (this.declared(owner) || this.refused.has(owner) || !this.templates.has(reading.template.name)) continue;
      try {
        if (!this.maker.wouldDeclare(reading, request, name)) continue;
      } catch (error) {
        if (error instanceof InstanceError) continue;
        throw error;
      }
      this.resolve(request);
      return this.declared(name);
    }
    return undefined;
  }

  private readDefinition(definition: Request): Reading {
    const [, name, list] = /^\s*(\w+)\s*\((.*)\)\s*$/s.exec(definition.name) ?? [];
    const given = list?.trim() ? list.split(",").map((part) => part.replace(/\s+/g, "")) : [];
    const reader = this.reader().readings(definition.name).length > 0 ? this.reader() : this.fullReader();
    const template = name === undefined ? undefined : reader.templates.get(name);
    const reading = template
      ? this.checked({ template, arguments: given }, definition)
      : name === undefined && this.soleReading(definition, reader);
    if (reading) return withRealTemplate(reading, this.templates);
    const general = { hint: `An instance is defined like ${TEMPLATES.hashTable.name}(${LIBRARY.string.name}, int).` };
    const advice = adviseSpelling(definition.span, name ?? "", this.templates.keys()) ?? general;
    throw new InstanceError(
      diagnostic("bad-instance", definition.span, `'${definition.name}' names no template.`, advice),
    );
  }

  private checked(reading: Reading, request: Request): Reading {
    const mistake = this.diagnostics(request, this.fullReader()).checkArguments(reading);
    if (mistake) throw new InstanceError(mistake);
    return reading;
  }

  private argumentType(request: Request): GlobalSymbol {
    this.depth++;
    try {
      const symbol = this.resolveType(request);
      if (!symbol)
        throw new InstanceError(diagnostic("unknown-type", request.span, `No class is named ${request.name}.`));
      return symbol;
    } finally {
      this.depth--;
    }
  }

  /** Generative functions go first, since a template's arguments may be classes that they declare. */
  private runGenerates(isAtStart: boolean): void {
    const pending = this.pendingGenerates;
    while (pending.length > 0) {
      const index = pending.findIndex(({ name }) => this.globals.generatives.has(name.text));
      for (const generate of pending.splice(Math.max(0, index), 1)) {
        const outcome = this.reporting(this.problems, () => this.runGenerate(generate, isAtStart));
        if (outcome === "failed") this.globals.lostDeclarations = true;
      }
    }
  }

  private runGenerate(generate: Generate, isAtStart: boolean): void {
    const { name, arguments: given, span } = generate;
    const node = this.globals.generatives.get(name.text);
    const template = this.templates.get(name.text);
    const request = { name: instanceName(name.text, given), span };
    if (node) {
      const files = this.generatives.expand(node, generate);
      if (isAtStart) this.generatives.displaceLibraryClasses(files);
      if (files.length > 0) this.declare(files);
    } else if (template) {
      this.resolve(request, () => {
        this.limits.admit(request, 0);
        return this.maker.make(this.checked({ template, arguments: given }, request), request);
      });
    } else if (!this.declared(request.name) && !this.globals.lostDeclarations) {
      const names = [...this.globals.generatives.keys(), ...this.templates.keys()];
      const advice = adviseSpelling(name.span, name.text, names) ?? { hint: "Import the .ad file that declares it." };
      const message = `No generative function or template is named ${name.text}.`;
      throw new InstanceError(diagnostic("bad-instance", name.span, message, advice));
    }
  }

  private declare(files: readonly ParsedFile[]): void {
    this.limits.count(files);
    this.globals.declareUnlessTaken(files);
    for (const parsed of files) {
      if (parsed.file.owner === "project") this.ownExpansions.push(parsed);
      if (parsed.problems.length > 0) this.hasFailed = true;
      for (const generate of parsed.generates) this.pendingGenerates.push(generate);
    }
  }

  /** Reports an InstanceError once to each `Problems`. Once in all would not do, since trial look-ups discard theirs. */
  private reporting<Result>(problems: Problems, work: () => Result): Result | "failed" {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InstanceError)) throw error;
      this.hasFailed = true;
      const told = this.reported.get(problems) ?? new Set();
      if (error.diagnostic && !told.has(error)) problems.add([error.diagnostic]);
      this.reported.set(problems, told.add(error));
      return "failed";
    }
  }

  private declared(name: string): GlobalSymbol | undefined {
    return this.globals.symbols.get(name) ?? this.registry.aliases.get(name);
  }

  private kindOf(name: string): GlobalSymbol["kind"] | undefined {
    return this.declared(name)?.kind ?? (this.freelyNamed.has(name) ? "class" : undefined);
  }

  private reader(): NameReader {
    return new NameReader(this.templates, (name) => this.kindOf(name));
  }

  private fullReader(): NameReader {
    return readerWithNewSpellings(this.templates, (name) => this.kindOf(name));
  }

  private diagnostics(request: Request, reader: NameReader): InstanceDiagnostics {
    const types = this.globals.offered().filter(({ kind }) => kind === "class" || kind === "enum");
    return new InstanceDiagnostics(reader, request, [
      ...types.map(({ name }) => name),
      ...SCALARS.keys(),
      ALIASES.string,
    ]);
  }
}
