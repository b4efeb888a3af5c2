import type { Problems } from "../../diagnostics/diagnostic.ts";
import type { Expression, Parameter, TypeNode } from "../../syntax/tree.ts";
import type { Passing, Variable } from "../model/symbols.ts";
import { describeType, ERROR, isInteger, type Type, VOID } from "../model/types.ts";
import { evaluateConstant } from "./constants.ts";
import type { World } from "./world.ts";

const MAX_ARRAY_LENGTH = 2n ** 31n - 1n;

/** The declarations in which types are looked up, and the collector for their errors. */
export interface Resolver {
  readonly world: World;
  readonly problems: Problems;
}

/** The type of a field, a local, an element or a cast. */
export function resolveStoredType(node: TypeNode, resolver: Resolver): Type {
  if (node.reference)
    return refuse(node, resolver, "Only a parameter, a result or a local can be a reference.", "Use a pointer.");
  if (node.brackets === "open" && !node.heap) {
    const { text } = node.name;
    return refuse(
      node,
      resolver,
      "This array has no size.",
      `Write '${text} x[10]', or '*${text} x[]' for a heap array.`,
    );
  }
  return resolveShape(node, resolver);
}

/** The type of a local or a constant. In `int a[] = {1, 2}` its value gives the length. */
export function resolveInitialisedType(node: TypeNode, value: Expression | undefined, resolver: Resolver): Type {
  const isOpen = node.brackets === "open" && !node.heap;
  if (!isOpen || value?.kind !== "list") return resolveStoredType(node, resolver);
  const length: Expression = { kind: "integer", value: BigInt(value.items.length), span: value.span };
  return resolveStoredType({ ...node, brackets: length }, resolver);
}

/** The type of the place that a local reference names. */
export function resolveReferredType(node: TypeNode, resolver: Resolver): Type {
  return resolveShape(node, resolver, true);
}

export function resolveParameters(parameters: readonly Parameter[], resolver: Resolver): Variable[] {
  return parameters.map(({ name, type, defaultValue }) => ({
    name: name.text,
    span: name.span,
    defaultValue,
    ...resolvePassing(type, resolver),
  }));
}

export function resolveResult(node: TypeNode | undefined, resolver: Resolver): Passing {
  if (!node || isVoid(node)) return { type: VOID, reference: false };
  if (!node.heap) return resolvePassing(node, resolver);
  const hint = `Return a Vector_${node.name.text}, or hand it back through a parameter: &*${node.name.text} result[].`;
  return { type: refuse(node, resolver, "A method can't return an array.", hint), reference: false };
}

function resolvePassing(node: TypeNode, resolver: Resolver): Passing {
  const type = resolveShape(node, resolver, node.reference);
  if (type.kind === "array") return { type: { ...type, length: undefined }, reference: false };
  return { type, reference: node.reference };
}

function resolveShape(node: TypeNode, resolver: Resolver, isReference = false): Type {
  const element = resolveElement(node, resolver);
  const { text } = node.name;
  if (element.kind === "error") return ERROR;
  if (element.kind === "object" && element.symbol.node.isInterface && (!isReference || node.brackets)) {
    return refuse(
      node,
      resolver,
      `${text} is an interface, so it has no objects of its own.`,
      `Use a pointer, ${text}*, or for a parameter &${text}.`,
    );
  }
  if (node.heap) {
    if (node.brackets === "open") return { kind: "heap", element };
    return refuse(
      node,
      resolver,
      "A heap array is declared with empty brackets.",
      `Write '*${text} x[]'; new gives the size.`,
    );
  }
  if (node.brackets === undefined) return element;
  if (node.brackets === "open") return { kind: "array", element, length: undefined };
  const length = resolveLength(node.brackets, resolver);
  return length === undefined ? ERROR : { kind: "array", element, length };
}

function resolveElement(node: TypeNode, resolver: Resolver): Type {
  if (node.name.text === "void") return refuse(node, resolver, "Only a method's result can be void.");
  const scalar = resolver.world.findScalar(node.name);
  const symbol = scalar ? undefined : resolver.world.findType(node.name, resolver.problems);
  if (symbol?.kind === "class") return { kind: node.pointer ? "pointer" : "object", symbol };
  const number: Type = symbol ? { kind: "enum", symbol } : (scalar ?? ERROR);
  if (!node.pointer || number.kind === "error") return number;
  const name = describeType(number);
  return refuse(
    node,
    resolver,
    `A pointer points to a class, not to ${name}.`,
    `Use &${name} x, or an array: *${name} x[].`,
  );
}

function resolveLength(node: Expression, resolver: Resolver): number | undefined {
  const length = evaluateConstant(node, resolver, "The size of a fixed array");
  if (!length) return undefined;
  if (isInteger(length.type) && length.value >= 1 && length.value <= MAX_ARRAY_LENGTH) return Number(length.value);
  resolver.problems.report("bad-type", node.span, `A fixed array can't have ${length.value} elements.`, {
    hint: `Its size is a whole number from 1 to ${MAX_ARRAY_LENGTH}.`,
  });
  return undefined;
}

function refuse(node: TypeNode, { problems }: Resolver, message: string, hint?: string): Type {
  problems.report("bad-type", node.span, message, { hint });
  return ERROR;
}

export function isVoid({ name, pointer, reference, heap }: TypeNode): boolean {
  return name.text === "void" && !pointer && !reference && !heap;
}
