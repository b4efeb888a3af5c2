import type { Span } from "../diagnostics/source.ts";
import type { Cursor } from "./cursor.ts";
import { VARIANT } from "./foreign-syntax.ts";
import { parseValue } from "./parse-expressions.ts";
import { atGenerate, parseGenerate, parseInlineCpp } from "./parse-simple-statements.ts";
import { isTypeName, parseBrackets, parseClassName, parseParameters, parseType } from "./parse-types.ts";
import { atTopLevel, skipAlternatives, skipHeader, skipStatement } from "./recovery.ts";
import {
  type AlternativeNode,
  type ClassNode,
  type ExtensionNode,
  LIBRARY_SCOPE,
  type Member,
  MODIFIERS,
  type Modifier,
  type Name,
  type NeedNode,
  type Signature,
} from "./tree.ts";

export function parseClass(cursor: Cursor): ClassNode {
  const failures = cursor.failures;
  const keyword = cursor.advance();
  const isInterface = keyword.text === "interface";
  if (cursor.at("dllexport_a") && cursor.peek(1).kind === "name") cursor.advance();
  const name = cursor.expectName(`the name of the ${keyword.text}`);
  const isValue = !isInterface && cursor.eat("value");
  const multithreaded = cursor.eat("multithreaded");
  const base = cursor.eat("extends") ? parseClassName(cursor, "the name of the base class") : undefined;
  const interfaces: Name[] = [];
  if (cursor.eat("implements")) {
    do interfaces.push(parseClassName(cursor, "the name of an interface"));
    while (cursor.eat(","));
  }
  const needs = !isInterface && cursor.eat("needs") ? parseNeeds(cursor) : [];
  if (!cursor.at("{"))
    cursor.expectedToken("'{'", "A class starts 'class Name [value] [multithreaded] [extends B] [implements I] {'.");
  if (cursor.panicking) cursor.brokenHeading = true;
  if (name.text !== "") skipHeader(cursor, keyword);
  const members = cursor.at("{") ? parseMembers(cursor, name, isInterface, cursor.advance()) : [];
  const damaged = cursor.failures > failures;
  return {
    kind: "class",
    name,
    isInterface,
    isValue,
    multithreaded,
    base,
    interfaces,
    needs,
    members,
    damaged,
    span: cursor.spanFrom(keyword),
  };
}

function parseNeeds(cursor: Cursor): NeedNode[] {
  const needs: NeedNode[] = [];
  do {
    const isOptional = cursor.eat("optional");
    // The name goes into the linker's command line, so it must not look like an option or a path.
    if (!cursor.atKind("string") || !/^"\w[\w.+-]*"$/.test(cursor.token.text)) {
      cursor.expected(
        "a library's name in double quotes",
        'It is the name that pkg-config knows, as in needs "libxml-2.0".',
      );
      break;
    }
    const token = cursor.advance();
    needs.push({ library: token.text.slice(1, -1), isOptional, span: cursor.spanFrom(token) });
  } while (cursor.eat(","));
  return needs;
}

export function parseVariant(cursor: Cursor): ClassNode {
  const failures = cursor.failures;
  const keyword = cursor.advance();
  const name = cursor.expectName("the name of the variant");
  const open = cursor.advance();
  const alternatives = parseAlternatives(cursor);
  const members = parseMembers(cursor, name, false, open);
  return {
    kind: "class",
    name,
    isInterface: false,
    isValue: true,
    alternatives,
    multithreaded: false,
    base: undefined,
    interfaces: [],
    members,
    damaged: cursor.failures > failures,
    span: cursor.spanFrom(keyword),
  };
}

function parseAlternatives(cursor: Cursor): AlternativeNode[] {
  const alternatives: AlternativeNode[] = [];
  const atEnd = (): boolean => cursor.at("}") || cursor.at("methods", ":");
  do {
    if (!cursor.atKind("name")) cursor.expected("an alternative", VARIANT);
    const name = cursor.expectName("an alternative");
    const fields = cursor.at("(") ? parseParameters(cursor) : [];
    if (name.text !== "") alternatives.push({ name, fields });
  } while (cursor.eat(",") && !atEnd());
  cursor.eat(";");
  if (!atEnd()) cursor.expectedToken("',' or '}'", VARIANT);
  if (cursor.panicking) skipAlternatives(cursor);
  return alternatives;
}

export function parseExtension(cursor: Cursor): ExtensionNode {
  const failures = cursor.failures;
  const keyword = cursor.advance();
  const name = parseClassName(cursor, "the name of a class");
  const members = parseMembers(cursor, name, false, cursor.advance());
  return { kind: "extension", name, members, damaged: cursor.failures > failures, span: cursor.spanFrom(keyword) };
}

function parseMembers(cursor: Cursor, owner: Name, isInterface: boolean, open: Span): Member[] {
  const members: Member[] = [];
  let inMethods = isInterface;
  while (!cursor.at("}") && !atTopLevel(cursor)) {
    const start = cursor.token;
    if (cursor.at("methods", ":")) {
      cursor.advance();
      cursor.advance();
      inMethods = true;
    } else if (atGenerate(cursor)) parseGenerate(cursor);
    else if (cursor.at("inline_cpp")) members.push(parseInlineCpp(cursor));
    else if (!cursor.eat(";")) {
      const member = parseMember(cursor, owner);
      if (member) members.push(member);
      if (member && !cursor.panicking && !isInterface) inMethods = checkSection(cursor, member, inMethods);
    }
    if (cursor.panicking) skipStatement(cursor, start);
  }
  if (cursor.eat("}")) cursor.expectSemicolon("A class ends with '};'.");
  else {
    cursor.fail("unclosed", open, `The class ${owner.text} is never closed.`, "End it with '};'.");
    cursor.resume();
  }
  return members;
}

/** Reports a member on the wrong side of `methods:`. Returns whether the methods have begun. */
function checkSection(cursor: Cursor, member: Member, inMethods: boolean): boolean {
  if (member.kind === "method" && !inMethods) {
    cursor.problems.report("syntax", member.name.span, "A method stands among the fields.", {
      hint: "Put a line 'methods:' before the first method.",
    });
    return true;
  }
  if (member.kind === "field" && inMethods) {
    cursor.problems.report("syntax", member.name.span, "A field stands among the methods.", {
      hint: "Move it above 'methods:'.",
    });
  }
  return inMethods;
}

function parseMember(cursor: Cursor, owner: Name): Member | undefined {
  const constantAt = cursor.at("static") ? 1 : 0;
  if (cursor.peek(constantAt).text === "const" && cursor.peek(constantAt + 1).kind === "keyword") {
    cursor.expected("a field or a method", "A constant is declared outside the class: 'const int N = 3;'.");
    return undefined;
  }
  if (cursor.atKind("name") && cursor.peek(1).text === ":") {
    const hint = "A class has its fields, then 'methods:'. Members are public unless each is marked 'private'.";
    cursor.problems.report("syntax", cursor.token, `A class has no '${cursor.token.text}:' section.`, { hint });
    cursor.advance();
    cursor.advance();
    return undefined;
  }
  const modifiers = parseModifiers(cursor);
  const method = (role: Signature["role"], result: Signature["result"], name: Name): Member | undefined => {
    const parameters = parseParameters(cursor);
    if (cursor.panicking) return undefined;
    const parametersEnd = cursor.gap();
    const throws = cursor.eat("throws");
    if (throws && cursor.atKind("name") && !cursor.startsLine)
      cursor.expectedToken("';'", "'throws' stands alone: it names no classes.");
    if (cursor.at("{"))
      cursor.expectedToken("';'", `Method bodies stand in a .ai file, as ${owner.text}::${name.text}(…) { … }.`);
    if (cursor.at("="))
      cursor.expectedToken(
        "';'",
        "Drop the '= …'. A base may leave a virtual method without a body, for subclasses to override.",
      );
    if (cursor.at("const")) cursor.expectedToken("';'", "Methods are not marked 'const'.");
    if (cursor.at("override")) cursor.expectedToken("';'", "'override' stands first, as in 'override int area();'.");
    cursor.expectSemicolon();
    return { kind: "method", modifiers, role, result, name, parameters, throws, parametersEnd };
  };
  if (cursor.eat("~")) return method("destructor", undefined, cursor.expectName("the name of the class"));
  if (cursor.at(owner.text, "(")) return method("constructor", undefined, cursor.expectName("a name"));

  const start = parseType(cursor);
  if (cursor.at("(")) {
    // With a broken heading, this may well be a constructor.
    if (cursor.brokenHeading) cursor.failQuietly();
    cursor.expected("a method name", "A method starts with its result type, or void.");
  }
  const name = cursor.expectName("a field or method name");
  if (cursor.at("(")) return method("method", start, name);
  const type = parseBrackets(cursor, start);
  if (cursor.panicking) return undefined;
  const value = cursor.eat("=") ? parseValue(cursor) : undefined;
  if (cursor.at(",")) cursor.expectedToken("';'", "Declare each field on its own.");
  cursor.expectSemicolon();
  return { kind: "field", modifiers, type, name, value };
}

export function parseModifiers(cursor: Cursor): Modifier[] {
  const modifiers: Modifier[] = [];
  for (;;) {
    const word = MODIFIERS.find((candidate) => cursor.at(candidate));
    if (!word || cursor.peek(1).text === "::") return modifiers;
    if (["override", "inplace", "weak"].includes(word) && !precedesType(cursor)) return modifiers;
    const span = cursor.advance();
    if (word === "unsafe" && cursor.eat("(")) {
      if (cursor.atKind("string")) modifiers.push({ word, message: cursor.advance().text.slice(1, -1), span });
      else cursor.expected("the caller's promise in double quotes");
      cursor.expect(")");
    } else modifiers.push({ word, span });
  }
}

/** A class may be named `override`, so that word is a modifier only if a type and a name both follow it. */
function precedesType(cursor: Cursor): boolean {
  const typeAt = ["&", "*"].includes(cursor.peek(1).text) ? 2 : 1;
  const [type, next] = [cursor.peek(typeAt), cursor.peek(typeAt + 1)];
  if (type.kind === "keyword" || type.text === "~") return true;
  const isLibraryName = type.text === LIBRARY_SCOPE && next.text === "::" && cursor.peek(typeAt + 3).text !== "(";
  return (
    isTypeName(type) && (isLibraryName || next.kind === "name" || next.kind === "keyword" || /^[*&]$/.test(next.text))
  );
}
