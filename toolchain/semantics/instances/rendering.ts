import type { SourceFile } from "../../diagnostics/source.ts";
import { parseExpansion } from "../../generics/expansion-file.ts";
import type { ClassTemplate, TemplateParameter } from "../../generics/header.ts";
import { renderTemplate } from "../../generics/nunjucks/engine.ts";
import type { ExpandedText } from "../../generics/pieces.ts";
import {
  type Answer,
  fromStored,
  type Renderings,
  recording,
  type Tests,
  toStored,
} from "../../generics/stored-rendering.ts";
import { type Request, TemplateError } from "../../generics/template-error.ts";
import { isIntArgument, pointee, spelled } from "../../generics/type-arguments.ts";
import { skippableBodiesOf } from "../../syntax/late-bodies.ts";
import type { Member, ParsedFile, TypeNode } from "../../syntax/tree.ts";
import type { Globals } from "../declarations/globals.ts";
import { ADAPTERS, METHODS } from "../model/known-names.ts";
import { type ClassSymbol, type GlobalSymbol, isLibrary } from "../model/symbols.ts";
import { SCALARS, UNSIGNED_SCALARS } from "../model/types.ts";

interface Rendered {
  readonly expanded: ExpandedText;
  /** Keeps it for later runs. Absent if it comes from an earlier one. */
  store?(bodies: ExpandedText["bodies"]): void;
}

/** Renders class templates, and answers their questions about types. A fault is thrown as a TemplateError. */
export class InstanceRenderer {
  constructor(
    private readonly files: ReadonlyMap<string, SourceFile>,
    private readonly globals: Globals,
    private readonly renderings: Renderings | undefined,
  ) {}

  /** The declarations, then the method bodies if the template has any. */
  expand(template: ClassTemplate, given: readonly string[], request: Request): ParsedFile[] {
    const variables = { ...variablesOf(template, given), name: request.name };
    const halves = Object.entries({ ad: template.declaration, ai: template.implementation });
    return halves.flatMap(([ending, file]) => {
      if (!file) return [];
      const { expanded, store } = this.render(`${template.stem}.${ending}.njk`, file, variables);
      const parsed = parseExpansion(`generated/${request.name}.${ending}`, expanded, file, request);
      store?.(skippableBodiesOf(parsed));
      return parsed;
    });
  }

  /** In a default, `Hash_K` and `Hash_{{ K }}` both use an earlier parameter, and a number may be computed: `N * 2`. */
  defaultOf(template: ClassTemplate, parameter: TemplateParameter, earlier: readonly string[]): string {
    const variables = variablesOf(template, earlier);
    const written = parameter.default ?? "";
    if (isIntArgument(written)) return written;
    const asTag = (word: string): string => (Object.hasOwn(variables, word) ? `{{ ${word} }}` : word);
    let text = written;
    if (!written.includes("{{")) {
      if (parameter.kind === "int") text = `{{ (${written}) }}`;
      else text = asTag(written) === written ? written.replace(/[A-Za-z\d]+/g, asTag) : asTag(written);
    }
    try {
      const path = `${template.stem}.${parameter.name}`;
      const { expanded, store } = this.render(path, { ...template.declaration, text }, variables);
      store?.(undefined);
      return expanded.text.trim();
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      throw new TemplateError(error.kind, parameter.span, error.message, error.hint);
    }
  }

  private render(path: string, file: SourceFile, variables: Readonly<Record<string, unknown>>): Rendered {
    const { files, renderings } = this;
    const tests = this.testsFor(file);
    const key = JSON.stringify([path, variables]);
    // The text of a default stands in for its template's.
    const origins = new Map([...files, [path, file]]);
    const stored = renderings?.get(key);
    const known = stored && fromStored(stored, tests, origins);
    if (known) return { expanded: known };

    const answers = new Map<string, Answer>();
    const expanded = renderTemplate({
      path,
      file,
      files,
      variables,
      insideName: spelled,
      filters: { pointee: (type: unknown) => pointee(String(type)), spelled: (type: unknown) => spelled(String(type)) },
      tests: recording(tests, answers),
    });
    if (expanded instanceof TemplateError) throw expanded;
    return {
      expanded,
      store: (bodies) => renderings?.set(key, toStored({ ...expanded, bodies }, answers.values(), origins)),
    };
  }

  /** Whether the project supplies an adapter such as `Hash_int`, as a class or by a template of its own. */
  private isCustom(adapter: string): boolean {
    const symbol = this.globals.symbols.get(adapter);
    const template = this.files.get(`${adapter.split("_")[0]}.ad.njk`);
    return (symbol !== undefined && !isLibrary(symbol)) || (template !== undefined && template.owner !== "library");
  }

  private testsFor(file: SourceFile): Tests {
    const { globals } = this;
    const kindOf = (type: string) => globals.symbols.get(type)?.kind;
    return {
      pointer: (type) => type.endsWith("*"),
      scalar: (type) =>
        SCALARS.has(type) || (UNSIGNED_SCALARS.has(type) && !["class", "enum"].includes(kindOf(type) ?? "")),
      enum: (type) => kindOf(type) === "enum",
      declaring: (type, method) => {
        const symbol = globals.symbols.get(type);
        return symbol?.kind === "class" && declaresMethod(symbol, method);
      },
      assignable: (type) => isAssignable(type, globals),
      swappable: (type) => declaresSwap(globals.symbols.get(type)),
      movable: (type) => file.owner === "library" && isMovable(type, globals),
      custom: (name) => this.isCustom(name),
      small: (type) => isSmallValue(type, globals),
      stateful: (type) => isStateful(type, globals),
      object: (type) => kindOf(type) === "class",
    };
  }
}

/** Read from the syntax, because the class may not be resolved yet. */
function declaresSwap(symbol: GlobalSymbol | undefined): boolean {
  if (symbol?.kind !== "class") return false;
  return symbol.node.members.some((member) => {
    if (member.kind !== "method" || member.name.text !== METHODS.swap || member.parameters.length !== 1) return false;
    const type = member.parameters[0]?.type;
    return (
      type?.reference &&
      type.name.text === symbol.name &&
      !type.pointer &&
      !type.brackets &&
      member.modifiers.length === 0
    );
  });
}

function variablesOf({ parameters }: ClassTemplate, given: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(
    parameters
      .slice(0, given.length)
      .map(({ name, kind }, index) => [name, kind === "int" ? Number(given[index]) : given[index]]),
  );
}

/** It goes by the syntax, since the class may not be resolved yet. */
function isAssignable(className: string, { symbols }: Globals): boolean {
  const hasAssign = writtenLineage(className, symbols).some((symbol) => declaresMethod(symbol, METHODS.assign));
  return hasAssign || hasOwnAssigner(className, symbols);
}

function hasOwnAssigner(className: string, symbols: Globals["symbols"]): boolean {
  const assigner = symbols.get(`${ADAPTERS.assigner}_${className}`);
  return assigner !== undefined && !isLibrary(assigner);
}

/** Whether the project has given the class, or a base of it, a field. Only then can two of its objects differ. */
function isStateful(className: string, { symbols }: Globals): boolean {
  return writtenLineage(className, symbols).some(
    (symbol) => !isLibrary(symbol) && symbol.node.members.some((member) => member.kind !== "method"),
  );
}

function writtenLineage(className: string, symbols: Globals["symbols"]): ClassSymbol[] {
  const found = new Set([symbols.get(className)]);
  for (const symbol of found)
    if (symbol?.kind === "class" && symbol.node.base) found.add(symbols.get(symbol.node.base.text));
  return [...found].filter((symbol) => symbol?.kind === "class");
}

function declaresMethod({ node }: ClassSymbol, name: string): boolean {
  const generated: readonly string[] = node.isValue
    ? [METHODS.assign, METHODS.equals, METHODS.hashCode, METHODS.toString]
    : [];
  return (
    generated.includes(name) || node.members.some((member) => member.kind === "method" && member.name.text === name)
  );
}

/** A string, a copyable container or a value class, if the program leaves its copying to the compiler and the library. */
function isMovable(className: string, globals: Globals): boolean {
  const { symbols } = globals;
  const symbol = symbols.get(className);
  if (symbol?.kind !== "class" || hasOwnAssigner(className, symbols)) return false;
  const declares = (name: string): boolean =>
    symbol.node.members.some((one) => one.kind === "method" && one.name.text === name);
  if (symbol.node.isValue) return !declares(METHODS.assign);
  const isLibraryValue = isLibrary(symbol) && declares(METHODS.assign) && declares(METHODS.moveFrom);
  return isLibraryValue && holdsCopyable(symbol, globals);
}

/** A container declares `assign` whatever it holds, but that only compiles if its elements can be copied. */
function holdsCopyable(container: ClassSymbol, globals: Globals): boolean {
  return (container.instanceOf?.types ?? []).every(
    (type) =>
      type.kind !== "object" || (declaresCopy(type.symbol.name, globals) && holdsCopyable(type.symbol, globals)),
  );
}

function declaresCopy(className: string, { symbols }: Globals): boolean {
  const lineage = writtenLineage(className, symbols);
  const copies = (member: Member): boolean =>
    member.kind === "method" &&
    member.name.text === METHODS.assign &&
    !member.modifiers.some(({ word }) => word === "private") &&
    member.parameters.some(({ type }) => !type.pointer && lineage.some(({ name }) => name === type.name.text));
  return hasOwnAssigner(className, symbols) || lineage.some(({ node }) => node.isValue || node.members.some(copies));
}

/** A value class of a few numbers and enums, whose copies are cheap and can't be noticed. */
function isSmallValue(className: string, globals: Globals): boolean {
  const MOST_FIELDS = 4;
  const symbol = globals.symbols.get(className);
  if (symbol?.kind !== "class" || !symbol.node.isValue || !isMovable(className, globals)) return false;
  const { members, base, alternatives } = symbol.node;
  const isNumeric = ({ name: { text }, pointer, heap, brackets }: TypeNode): boolean => {
    const declared = globals.symbols.get(text)?.kind;
    const isScalar = SCALARS.has(text) || (UNSIGNED_SCALARS.has(text) && declared !== "class");
    return (isScalar || declared === "enum") && !pointer && !heap && !brackets;
  };
  const state = members.filter((member) => member.kind !== "method" || member.role !== "method");
  const isPlain = state.every((member) => member.kind === "field" && !member.value && isNumeric(member.type));
  return isPlain && state.length <= MOST_FIELDS && !base && !alternatives;
}
