/** What is kept of a file of method bodies, so that a later run parses only the methods that it looks at. */
import { Problems } from "../diagnostics/diagnostic.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { Cursor } from "./cursor.ts";
import { parseDefinition } from "./parse-definitions.ts";
import { scanPart } from "./scanner.ts";
import type { Block, DefinitionNode, InitialiserNode, Name, Parameter, ParsedFile, TypeNode } from "./tree.ts";

type Range = readonly [start: number, end: number];

export interface DefinitionIndex {
  readonly imports?: readonly (readonly [path: string, ...Range])[] | undefined;
  /** Where each lies, and where the name of its class does. */
  readonly definitions: readonly (readonly [...Range, ...Range])[];
}

/** Undefined unless the file holds faultless method bodies, and nothing else. */
export function indexDefinitions({
  imports,
  declarations,
  generates,
  problems,
}: ParsedFile): DefinitionIndex | undefined {
  const definitions = declarations.filter((node) => node.kind === "definition");
  const isPlain = definitions.every(({ owner }) => !owner.text.includes("::"));
  if (!isPlain || definitions.length < declarations.length || generates.length + problems.length > 0) return undefined;
  return {
    imports: imports?.map(({ path, span }) => [path, span.start, span.end]),
    definitions: definitions.map(({ span, owner }) => [span.start, span.end, owner.span.start, owner.span.end]),
  };
}

/** The file must have the text that the index was made of. Its comments are left out. */
export function parseByIndex(file: SourceFile, { imports, definitions }: DefinitionIndex): ParsedFile {
  return {
    file,
    imports: imports?.map(([path, start, end]) => ({ path, span: { file, start, end } })),
    declarations: definitions.map(([start, end, ownerStart, ownerEnd]) => {
      const owner = { text: file.text.slice(ownerStart, ownerEnd), span: { file, start: ownerStart, end: ownerEnd } };
      return new UnparsedDefinition({ file, start, end }, owner);
    }),
    generates: [],
    problems: [],
    lostDeclarations: false,
    comments: [],
  };
}

class UnparsedDefinition implements DefinitionNode {
  readonly kind = "definition";
  readonly damaged = false;
  private parsed: DefinitionNode | undefined;

  constructor(
    readonly span: Span,
    readonly owner: Name,
  ) {}

  get role(): DefinitionNode["role"] {
    return this.tree.role;
  }

  get result(): TypeNode | undefined {
    return this.tree.result;
  }

  get name(): Name {
    return this.tree.name;
  }

  get parameters(): readonly Parameter[] {
    return this.tree.parameters;
  }

  get initialisers(): readonly InitialiserNode[] {
    return this.tree.initialisers;
  }

  get body(): Block {
    return this.tree.body;
  }

  private get tree(): DefinitionNode {
    if (!this.parsed) {
      const problems = new Problems();
      this.parsed = parseDefinition(new Cursor(scanPart(this.span, problems), problems)) as DefinitionNode;
    }
    return this.parsed;
  }
}
