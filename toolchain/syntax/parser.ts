import { Problems } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/source.ts";
import { Cursor } from "./cursor.ts";
import { parseClass, parseExtension, parseVariant } from "./parse-classes.ts";
import { parseDefinition } from "./parse-definitions.ts";
import { parseValue } from "./parse-expressions.ts";
import { atGenerate, parseGenerate, parseRawBlock } from "./parse-simple-statements.ts";
import { isTypeName, parseBrackets, parseType } from "./parse-types.ts";
import { atExtension, atVariant, skipToTopLevel } from "./recovery.ts";
import { scan } from "./scanner.ts";
import type { ConstantNode, Declaration, EnumNode, GenerativeNode, ImportEntry, Name, ParsedFile } from "./tree.ts";

/** Always returns a tree, whatever the text. The blocks in `skippedBlocks` count as empty; see late-bodies.ts. */
export function parseFile(file: SourceFile, skippedBlocks?: readonly number[]): ParsedFile {
  const problems = new Problems();
  const scanned = scan(file, problems, skippedBlocks);
  const cursor = new Cursor(scanned, problems);
  const declarations: Declaration[] = [];
  let imports: ImportEntry[] | undefined;
  let skipped = false;
  while (!cursor.atEnd) {
    const start = cursor.token;
    if (cursor.at("Import") && cursor.peek(1).kind !== "name") imports = [...(imports ?? []), ...parseImports(cursor)];
    else if (atGenerate(cursor)) parseGenerate(cursor);
    else if (!cursor.eat(";")) {
      const declaration = parseDeclaration(cursor, declarations.at(-1));
      if (declaration?.name.text) declarations.push(declaration);
    }
    if (!cursor.panicking) continue;
    skipped = true;
    skipToTopLevel(cursor, start);
  }
  const { generates } = cursor;
  const lostDeclarations = skipped || cursor.truncated || cursor.brokenHeading;
  return {
    file,
    imports,
    declarations,
    generates,
    comments: scanned.comments,
    problems: problems.all,
    lostDeclarations,
  };
}

/** Parses only when something other than `file` is read. */
export function parseWhenNeeded(file: SourceFile): ParsedFile {
  let parsed: ParsedFile | undefined;
  const tree = (): ParsedFile => (parsed ??= parseFile(file));
  return {
    file,
    get imports() {
      return tree().imports;
    },
    get declarations() {
      return tree().declarations;
    },
    get generates() {
      return tree().generates;
    },
    get comments() {
      return tree().comments;
    },
    get problems() {
      return tree().problems;
    },
    get lostDeclarations() {
      return tree().lostDeclarations;
    },
  };
}

function parseDeclaration(cursor: Cursor, previous: Declaration | undefined): Declaration | undefined {
  if (cursor.at("class") || cursor.at("interface")) return parseClass(cursor);
  if (atVariant(cursor)) return parseVariant(cursor);
  if (atExtension(cursor)) return parseExtension(cursor);
  if (cursor.at("enum")) return parseEnum(cursor);
  if (cursor.at("const") && cursor.peek(1).text !== "::") return parseConstant(cursor);
  if (cursor.at("generative_function")) return parseGenerative(cursor);
  if (cursor.at("struct") && cursor.peek(1).kind === "name" && cursor.peek(2).text === "{") {
    cursor.expected("a class", "Write 'class Name value { fields };'. Its members are public, and it can be copied.");
    return undefined;
  }
  const startsDefinition = ["&", "*", "static", "virtual", "external", "thisreturn"].some((text) => cursor.at(text));
  if (startsDefinition || isTypeName(cursor.token)) return parseDefinition(cursor);
  const global = cursor.at("var")
    ? "There are no global variables. Declare a constant with 'const', or a field."
    : undefined;
  const hint = previous?.kind === "definition" ? "The method above may have one '}' too many." : global;
  cursor.expected("a class, enum, constant or method body", hint);
  return undefined;
}

function parseImports(cursor: Cursor): ImportEntry[] {
  const entries: ImportEntry[] = [];
  cursor.advance();
  cursor.expect("{");
  while (cursor.atKind("string")) {
    entries.push({ path: cursor.token.text.slice(1, -1), span: cursor.advance() });
    if (!cursor.eat(",")) break;
  }
  if (!cursor.eat("}")) cursor.expectedToken("'}'", 'An import list looks like Import { "A.ad", "B.ad" }.');
  return entries;
}

function parseEnum(cursor: Cursor): EnumNode {
  cursor.advance();
  const name = cursor.expectName("the name of the enum");
  const values: Name[] = [];
  cursor.expect("{");
  while (cursor.atKind("name")) {
    values.push(cursor.expectName("a value"));
    if (!cursor.eat(",")) break;
  }
  if (cursor.at("="))
    cursor.expectedToken("',' or '}'", "Enum values are numbered from 0. For other numbers use 'const int'.");
  cursor.expect("}");
  cursor.expectSemicolon();
  return { kind: "enum", name, values };
}

function parseConstant(cursor: Cursor): ConstantNode {
  cursor.advance();
  const start = parseType(cursor);
  const name = cursor.expectName("the name of the constant");
  const type = parseBrackets(cursor, start);
  cursor.expect("=");
  const value = parseValue(cursor);
  cursor.expectSemicolon();
  return { kind: "constant", type, name, value };
}

function parseGenerative(cursor: Cursor): GenerativeNode | undefined {
  cursor.advance();
  cursor.expect("[");
  const name = cursor.expectName("the name of the generative function");
  cursor.expect("]");
  cursor.expect("(");
  const parameters = cursor.list(")", () => cursor.expectName("a parameter name"));
  const declarations = parseRawBlock(cursor);
  const implementations = parseRawBlock(cursor);
  return cursor.panicking ? undefined : { kind: "generative", name, parameters, declarations, implementations };
}
