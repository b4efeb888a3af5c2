/** The forms that the original compiler's grammar lacks. */

import { Problems } from "../diagnostics/diagnostic.ts";
import { type Span, textOf } from "../diagnostics/source.ts";
import { forEachNode, type SyntaxNode } from "../syntax/nodes.ts";
import { scanPart } from "../syntax/scanner.ts";
import {
  type Chain,
  type Expression,
  type FieldNode,
  isComparison as isComparisonOperator,
  type MethodNode,
  type ModifierWord,
  type ParsedFile,
  type Statement,
  type Variable,
} from "../syntax/tree.ts";

export type Warn = (span: Span, what: string, instead: string) => void;

/** What a parent has noted about its children, which are visited after it. */
interface Context {
  /** The expressions that stand as a condition. */
  readonly tested: Set<Expression>;
  /** The statements that stand directly in a switch's arm. */
  readonly inArms: Set<Statement>;
  /** The lists in lists, and the variables of loops over elements, for which the parent's warning stands. */
  readonly covered: Set<SyntaxNode>;
}

const NEW_MODIFIERS: readonly ModifierWord[] = ["private", "unsafe", "override", "inplace", "weak"];

const isLogical = ({ links }: Chain): boolean => ["&&", "||"].includes(links[0]?.operator ?? "");
const isComparison = ({ links }: Chain): boolean => isComparisonOperator(links[0]?.operator ?? "");
export const operandsOf = ({ first, links }: Chain): Expression[] => [first, ...links.map(({ operand }) => operand)];

export function findUnportableSyntax({ declarations }: ParsedFile, warn: Warn): void {
  const context: Context = { tested: new Set(), inArms: new Set(), covered: new Set() };
  forEachNode(declarations, (node) => checkNode(node, context, warn));
}

function checkNode(node: SyntaxNode, { tested, inArms, covered }: Context, warn: Warn): void {
  switch (node.kind) {
    case "type":
      if (node.name.text === "bool") warn(node.name.span, "the type bool", "Use int.");
      break;
    case "expression":
      if (node.expression.kind === "cast" && node.expression.type.name.text === "void")
        warn(node.expression.type.span, "a cast to void", "Store the result in a variable.");
      break;
    case "constant":
      warn(node.name.span, "'const'", "Write the number, or use an enum.");
      break;
    case "class":
      if (node.isInterface && node.multithreaded)
        warn(node.name.span, "a multithreaded interface", "Use a multithreaded base class.");
      if (node.needs?.[0]) warn(node.needs[0].span, "'needs'", "Name the library in the Makefile.");
      if (node.alternatives)
        warn(node.name.span, "a variant", "Write a base class, and a subclass for each alternative.");
      else if (node.isValue)
        warn(node.name.span, "a value class", "Write its constructors, assign and equals yourself.");
      break;
    case "field":
    case "method":
      checkMember(node, warn);
      break;
    case "definition":
      for (const initialiser of node.initialisers) checkArguments(initialiser.arguments, warn);
      break;
    case "if":
      for (const { condition } of node.branches) tested.add(condition);
      for (const { condition } of node.branches.slice(1)) warn(condition.span, "'else if'", "Write else { if … }.");
      break;
    case "for":
    case "while":
    case "do":
      if (node.condition) tested.add(node.condition);
      break;
    case "switch":
      for (const statement of node.arms.flatMap((arm) => arm.statements)) inArms.add(statement);
      break;
    case "break":
      if (!inArms.has(node))
        warn(node.span, "'break' other than at the end of a case", "End the loop through its condition.");
      break;
    case "continue":
      warn(node.span, "'continue'", "Put the rest of the loop's body into an if.");
      break;
    case "assert":
      tested.add(node.condition);
      warn(node.span, "'assert'", "Test it with if.");
      break;
    case "unsafe":
      warn({ ...node.span, end: node.body.span.start }, "'unsafe'", "Remove the block around the statements.");
      break;
    case "assignment":
      if (node.operator && (node.value || !textOf(node.span).endsWith("++")))
        warn(node.span, "this form of assignment", `Write x = x ${node.operator} …. Only x++ is known there.`);
      break;
    case "variable":
      if (!covered.has(node)) checkVariable(node, warn);
      checkArguments(node.arguments ?? [], warn);
      break;
    case "call":
    case "createThread":
    case "new":
      checkArguments(node.arguments ?? [], warn);
      break;
    case "chain":
      checkChain(node, tested, warn);
      break;
    case "parentheses":
      if (tested.has(node)) tested.add(node.operand);
      break;
    case "unary":
      if (node.operator === "~") warn(node.span, "'~'", "Write x ^ -1.");
      if (node.operator !== "!") break;
      tested.add(node.operand);
      warn(node.span, "'!'", "Compare with 0.");
      break;
    case "conditional":
      tested.add(node.condition);
      warn(node.span, "'?:'", "Use if and else.");
      break;
    case "extension":
      warn(node.name.span, "'extend'", "Write a subclass, or static methods of a class of your own.");
      break;
    case "forEach":
      for (const variable of node.variables) covered.add(variable);
      warn(node.subject.span, "a loop over elements", "Count with an index.");
      break;
    case "throw":
    case "try":
      warn({ ...node.span, end: node.span.start + node.kind.length }, `'${node.kind}'`, "Return a result code.");
      break;
    case "closure":
      warn(node.span, "a closure", "Write a class that implements the interface.");
      break;
    case "is":
      warn(node.span, "'is'", "Use subclasses and cast.");
      break;
    case "slice":
      warn(node.span, "a slice", "Pass the array with a start and a count.");
      break;
    case "list":
      for (const item of node.items) covered.add(item);
      if (!covered.has(node)) warn(node.span, "a list", "Set the elements one by one.");
      break;
    case "interpolation":
      warn(node.span, "an interpolation", "Append the parts one by one.");
      break;
    case "integer":
    case "floating":
      if (/^0b|_/i.test(textOf(node.span))) warn(node.span, "a binary number, or one with _", `Write ${node.value}.`);
      break;
    case "string":
      checkLiteral(node.span, warn);
      break;
    // The original has these too.
    case "enum":
    case "generative":
    case "inline":
    case "block":
    case "variables":
    case "return":
    case "empty":
    case "member":
    case "scoped":
    case "cast":
    case "index":
    case "newArray":
    case "dereference":
    case "character":
    case "boolean":
    case "name":
    case "null":
    case "this":
    case "thisref":
    case "missing":
      break;
    default:
      node satisfies never;
  }
}

function checkMember(node: FieldNode | MethodNode, warn: Warn): void {
  for (const { word, span } of node.modifiers) if (NEW_MODIFIERS.includes(word)) warn(span, `'${word}'`, "Remove it.");
  if (node.kind === "method" && node.throws) warn(node.name.span, "'throws'", "Return a result code.");
  if (node.kind === "field" && node.value)
    warn(node.value.span, "a field's first value", "Set it in each constructor.");
  for (const { defaultValue } of node.kind === "method" ? node.parameters : [])
    if (defaultValue) warn(defaultValue.span, "a default argument", "Declare an overload without the parameter.");
}

function checkVariable({ name, type, isReference, isConstant }: Variable, warn: Warn): void {
  if (isReference) warn(name.span, "a local reference", "Write the place out, or pass it to a & parameter.");
  else if (isConstant) warn(name.span, "'const'", "Declare it with 'var' and its type.");
  else if (!type) warn(name.span, "a variable without a type", "Write the type after 'var'.");
}

function checkLiteral(span: Span, warn: Warn): void {
  const pieces = scanPart(span, new Problems()).tokens.slice(0, -1);
  if (pieces.some(({ kind }) => kind === "rawString")) warn(span, "a raw literal", "Write it in quotes, with escapes.");
  else if (pieces.length > 1) warn(span, "literals that stand side by side", "Write one literal.");
}

function checkArguments(given: readonly Expression[], warn: Warn): void {
  for (const { kind, span } of given)
    if (kind === "new" || kind === "newArray") warn(span, "'new' as an argument", "Put it into a variable first.");
}

function checkChain(node: Chain, tested: Set<Expression>, warn: Warn): void {
  const isTest = isLogical(node) || isComparison(node);
  if (isTest && !tested.has(node)) warn(node.span, "a comparison as a value", "Set a variable in an if.");
  else if (!isTest && tested.has(node)) warn(node.span, "arithmetic as a condition", "Put it into a variable first.");
  for (const operand of operandsOf(node)) {
    if (isLogical(node)) tested.add(operand);
    if (isLogical(node) && operand.kind === "chain")
      warn(operand.span, "an operand of && or || without parentheses", "Put it in parentheses.");
    else if (isComparison(node) && operand.kind === "chain")
      warn(operand.span, "arithmetic inside a comparison", "Put it into a variable first.");
  }
  for (const { operator, operand } of node.links) {
    const { file, start } = operand.span;
    if (operator === "-" && /^-\d/.test(file.text.slice(start - 1, start + 1)))
      warn(
        operand.span,
        "a subtraction with no space before its number",
        "It reads a negative number there. Write x - 1.",
      );
  }
}
