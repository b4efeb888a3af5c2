import type { Problems } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import type {
  ClassNode,
  Declaration,
  DefinitionNode,
  EnumNode,
  ExtensionNode,
  GenerativeNode,
  Name,
  ParsedFile,
} from "../../syntax/tree.ts";
import {
  type ClassSymbol,
  type EnumSymbol,
  type EnumValueSymbol,
  type GlobalSymbol,
  isInternal,
  isLibrary,
} from "../model/symbols.ts";

/** Finds the classes whose bodies a file may hold, without parsing it. A false match only costs a needless parse. */
const POSSIBLE_HEADING = /\b(\w+)::~?\w+\([^;{}()]*\)\s*[:{]/g;

/** Starts the name of a symbol of the library whose own name the project has taken. */
export const DISPLACED_PREFIX = "std_";

/**
 * The program's one namespace. The project is declared first, and keeps every name that it shares with the library. That
 * replaces a symbol of the first release. A later one stays beside the project's, under another name.
 */
export class Globals {
  readonly symbols = new Map<string, GlobalSymbol>();
  readonly generatives = new Map<string, GenerativeNode>();
  /** Method bodies, by the name of their class. */
  private readonly definitions = new Map<string, DefinitionNode[]>();
  /** The project's own symbols and bodies that are still to be checked, used or not. */
  readonly unchecked: (GlobalSymbol | DefinitionNode | ExtensionNode)[] = [];
  /** The library's extensions that no call has needed so far, by the name of their class. */
  readonly libraryExtensions = new Map<string, ExtensionNode>();
  /** The project's bodies for the methods of those extensions. */
  readonly postponed = new Set<DefinitionNode>();
  /** The names of the library's classes, enums, enum values and constants that stay beside one of the project's. */
  readonly displaced = new Set<string>();
  /** A syntax error may have hidden a declaration, so a missing one is not reported. */
  lostDeclarations = false;

  /** The project's symbols that have taken the place of the library's. */
  readonly replacing: GlobalSymbol[] = [];

  private readonly internalClasses: string[] = [];
  private readonly waiting = new Set<{ readonly owners: ReadonlySet<string | undefined>; declare(): void }>();

  constructor(private readonly problems: Problems) {}

  declareFiles(files: readonly ParsedFile[]): void {
    for (const parsed of files) {
      this.problems.add(parsed.problems);
      if (parsed.lostDeclarations && !holdsBodies(parsed.file)) this.lostDeclarations = true;
      for (const declaration of parsed.declarations) this.declare(declaration, parsed.file);
    }
  }

  /**
   * Declares the files, except for names that exist already: such a class stays as it is, and the files' bodies for it are
   * dropped. The `later` files are parsed and declared only when the bodies of one of their classes are asked for.
   */
  declareUnlessTaken(files: readonly ParsedFile[], later: readonly ParsedFile[] = []): void {
    const taken = new Set<string>();
    for (const declaration of files.flatMap((parsed) => parsed.declarations)) {
      const table = declaration.kind === "generative" ? this.generatives : this.symbols;
      const { text, span } = declaration.name;
      const stays = declaration.kind !== "generative" && span.file.library?.isReplaceable === false;
      if (declaration.kind === "enum" && stays)
        for (const value of declaration.values) if (table.has(value.text)) this.displaced.add(value.text);
      if (declaration.kind === "definition" || declaration.kind === "extension" || !table.has(text)) continue;
      (stays ? this.displaced : taken).add(text);
    }
    const survives = (declaration: Declaration): boolean =>
      !taken.has(declaration.kind === "definition" ? declaration.owner.text : declaration.name.text);
    const declare = (parsed: ParsedFile): void =>
      this.declareFiles([{ ...parsed, declarations: parsed.declarations.filter(survives) }]);
    files.forEach(declare);
    for (const parsed of later) {
      const owners = new Set([...parsed.file.text.matchAll(POSSIBLE_HEADING)].map(([, owner]) => owner));
      this.waiting.add({ owners, declare: () => declare(parsed) });
    }
  }

  /** Most programs use few of the library's classes, so its bodies are not even parsed until their class is named. */
  declareLibrary(files: readonly ParsedFile[]): void {
    const declarationFiles = files.filter(({ file }) => !holdsBodies(file));
    const names = declarationFiles
      .flatMap(({ declarations, file }) => (file.library?.isReplaceable === false ? [] : declarations))
      .flatMap((node) => (node.kind === "enum" ? [node.name, ...node.values] : node.name));
    this.replacing.push(...names.flatMap(({ text }) => this.symbols.get(text) ?? []));
    for (const node of declarationFiles.flatMap(({ declarations }) => declarations))
      if (node.kind === "class" && node.span.file.library?.section === "internal")
        this.internalClasses.push(node.name.text);
    this.declareUnlessTaken(
      declarationFiles,
      files.filter(({ file }) => holdsBodies(file)),
    );
  }

  /** The name under which the library's symbol of that name is declared. */
  libraryName(name: string): string {
    return this.displaced.has(name) ? DISPLACED_PREFIX + name : name;
  }

  /** What a name means where it is written: in the library's own files, always the library's symbol. */
  nameAt({ text, span }: Name): string {
    return span.file.library ? this.libraryName(text) : text;
  }

  definitionsOf(className: string, writtenName = className): readonly DefinitionNode[] {
    for (const file of this.waiting) if (file.owners.has(writtenName) && this.waiting.delete(file)) file.declare();
    return this.definitions.get(className) ?? [];
  }

  /** Whether the project has replaced one of the library's internal classes, or a method of one. Any library code may call it. */
  get changesInternals(): boolean {
    return this.internalClasses.some((name) => {
      const symbol = this.symbols.get(name);
      return (symbol && !isLibrary(symbol)) || this.definitions.get(name)?.some((body) => !isLibrary(body));
    });
  }

  /** What completion and hints may propose. */
  offered(): GlobalSymbol[] {
    return [...this.symbols.values()].filter((symbol) => !isInternal(symbol));
  }

  removeLibraryClass(name: string): void {
    this.symbols.delete(name);
    this.definitions.set(
      name,
      this.definitionsOf(name).filter((body) => !isLibrary(body)),
    );
  }

  private declare(node: Declaration, file: SourceFile): void {
    const { text: name, span } = node.name;
    if ((node.kind === "definition") !== holdsBodies(file)) {
      const message = holdsBodies(file) ? `${name} is declared in a .ai file.` : "A method body stands in a .ad file.";
      this.problems.report("misplaced-declaration", span, message);
    }
    switch (node.kind) {
      case "class":
        this.add(emptyClass(node, this.nameAt(node.name)));
        break;
      case "extension":
        if (isLibrary(node)) this.libraryExtensions.set(this.nameAt(node.name), node);
        else this.unchecked.push(node);
        break;
      case "constant":
        this.add({ kind: "constant", name: this.nameAt(node.name), span, node, value: "pending" });
        break;
      case "enum":
        this.addEnum(node);
        break;
      case "generative":
        this.addGenerative(node);
        break;
      case "definition":
        this.addDefinition(node);
        break;
      default:
        node satisfies never;
    }
  }

  private addEnum({ name, values }: EnumNode): void {
    const owner: EnumSymbol = { kind: "enum", name: this.nameAt(name), span: name.span, values: [] };
    for (const [index, { text, span }] of values.entries())
      owner.values.push({ kind: "enumValue", name: text, span, owner, value: BigInt(index), isShared: false });
    if (this.add(owner)) for (const value of owner.values) this.addEnumValue(value);
  }

  private addEnumValue(value: EnumValueSymbol): void {
    const key = this.nameAt({ text: value.name, span: value.span });
    if (key !== value.name) {
      // It keeps its name, as which it is printed.
      value.isShared = true;
      this.symbols.set(key, value);
      return;
    }
    const earlier = this.symbols.get(value.name);
    const isFirstInEnum = value.owner.values.find(({ name }) => name === value.name) === value;
    if (earlier?.kind === "enumValue" && isLibrary(earlier) === isLibrary(value) && isFirstInEnum) {
      earlier.isShared = true;
      value.isShared = true;
    } else this.add(value);
  }

  private add(symbol: GlobalSymbol): boolean {
    const earlier = this.symbols.get(symbol.name);
    if (earlier) {
      if (isLibrary(symbol) && !isLibrary(earlier)) return false;
      const notes = [{ span: earlier.span, message: "The first declaration is here." }];
      this.problems.report("duplicate", symbol.span, `${symbol.name} is declared twice.`, { notes });
      if (earlier.kind === "class") earlier.damaged = true;
      return false;
    }
    this.symbols.set(symbol.name, symbol);
    if (!isLibrary(symbol)) this.unchecked.push(symbol);
    return true;
  }

  private addGenerative(node: GenerativeNode): void {
    const earlier = this.generatives.get(node.name.text);
    if (!earlier) this.generatives.set(node.name.text, node);
    else {
      const notes = [{ span: earlier.name.span, message: "The first declaration is here." }];
      this.problems.report("duplicate", node.name.span, `${node.name.text} is declared twice.`, { notes });
    }
  }

  private addDefinition(node: DefinitionNode): void {
    const owner = this.nameAt(node.owner);
    const siblings = this.definitions.get(owner);
    if (siblings) siblings.push(node);
    else this.definitions.set(owner, [node]);
    if (!isLibrary(node)) this.unchecked.push(node);
  }
}

function holdsBodies(file: SourceFile): boolean {
  return /\.ai$/i.test(file.path);
}

export function emptyClass(node: ClassNode, name: string): ClassSymbol {
  return {
    kind: "class",
    name,
    span: node.name.span,
    node,
    multithreaded: node.multithreaded,
    base: undefined,
    interfaces: [],
    fields: [],
    layout: [],
    methods: [],
    members: new Map(),
    extensions: new Map(),
    instanceOf: undefined,
    damaged: node.damaged,
  };
}
