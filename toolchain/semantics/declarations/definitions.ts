import { Problems } from "../../diagnostics/diagnostic.ts";
import { adviseSpelling } from "../../diagnostics/suggest.ts";
import type { DefinitionNode } from "../../syntax/tree.ts";
import {
  type ClassSymbol,
  compatiblePassing,
  describeMethod,
  describePassing,
  isLibrary,
  type MethodSymbol,
  type Passing,
  sameParameters,
} from "../model/symbols.ts";
import { findVisibleMember, isBodyOf, postponeDefinition, waitingMethods } from "./extensions.ts";
import { resolveParameters, resolveResult } from "./resolve-types.ts";
import type { World } from "./world.ts";

/** Gives a project's method body to the declaration that it belongs to. It replaces a body from the library. */
export function bindProjectDefinition(node: DefinitionNode, world: World): MethodSymbol | undefined {
  const owner = world.findType(node.owner, world.problems);
  if (owner?.kind === "class" && !owner.node.isInterface) {
    if (postponeDefinition(node, owner, world)) return undefined;
    // The body may be for a method that the library declares only on demand.
    findVisibleMember(owner, node.name.text, node.span, world, node.parameters.length);
    return bind(node, owner, world, world.problems);
  }
  if (owner) {
    world.problems.report(
      "undeclared-method",
      node.owner.span,
      `${owner.name} is not a class, so it has no method bodies.`,
      {
        hint: "Define the method for a class that implements it.",
      },
    );
  }
  return undefined;
}

export function bindLibraryDefinitions(owner: ClassSymbol, world: World): void {
  const waiting = waitingMethods(owner, world);
  for (const node of world.globals.definitionsOf(owner.name, owner.node.name.text))
    if (isLibrary(node) && !waiting.some((method) => isBodyOf(node, method))) bindLibraryDefinition(node, owner, world);
}

export function bindLibraryDefinition(node: DefinitionNode, owner: ClassSymbol, world: World): void {
  // If the project has replaced the class, a library body that does not fit it is dropped without an error.
  bind(node, owner, world, isLibrary(owner) ? world.problems : new Problems());
}

function bind(node: DefinitionNode, owner: ClassSymbol, world: World, problems: Problems): MethodSymbol | undefined {
  const parameters = resolveParameters(node.parameters, { world, problems });
  const result = resolveResult(node.result, { world, problems });
  const extensions = isLibrary(node) ? [] : (owner.extensions.get(node.name.text) ?? []);
  const namesakes = [...extensions, ...owner.methods.filter(({ isExtension }) => !isExtension)].filter(
    ({ role, name, isImplicit, isGenerated }) =>
      role === node.role && name === node.name.text && !isImplicit && !isGenerated,
  );
  const method =
    namesakes.find((declared) => sameParameters(declared.parameters, parameters)) ??
    namesakes.find((declared) => sameParameters(declared.parameters, parameters, compatiblePassing));
  if (!method) {
    const knownWrong = owner.damaged || parameters.some(({ type }) => type.kind === "error");
    if (!knownWrong) reportUndeclared(node, owner, namesakes, parameters, problems);
    return undefined;
  }
  const earlier = method.definition;
  if (earlier && isLibrary(earlier) === isLibrary(node)) {
    if (owner.damaged || !sameParameters(method.parameters, parameters)) return undefined;
    const notes = [{ span: earlier.name.span, message: "The first body is here." }];
    problems.report("duplicate", node.name.span, `${describeMethod(method)} has two bodies.`, { notes });
    return undefined;
  }
  const hasRightResult =
    compatiblePassing(method.result, result) && (node.result !== undefined) === (node.role === "method");
  if (!hasRightResult) {
    const declared = node.role === "method" ? `to return ${describePassing(method.result)}` : "without a result type";
    problems.report(
      "undeclared-method",
      (node.result ?? node.name).span,
      `${describeMethod(method)} is declared ${declared}.`,
      {
        hint: "Give the body the same result type as the declaration.",
        notes: [{ span: method.span, message: "The declaration is here." }],
      },
    );
  }
  // A body that disagrees with its declaration is emptied, since checking it would only report that mistake again.
  const agrees = hasRightResult && sameParameters(method.parameters, parameters);
  method.definition = agrees ? node : emptied(node);
  return method;
}

function emptied({ kind, role, owner, result, name, parameters, body, span }: DefinitionNode): DefinitionNode {
  const heading = { kind, role, owner, result, name, parameters, span };
  return { ...heading, damaged: true, initialisers: [], body: { ...body, statements: [] } };
}

function reportUndeclared(
  node: DefinitionNode,
  owner: ClassSymbol,
  namesakes: readonly MethodSymbol[],
  parameters: readonly Passing[],
  problems: Problems,
): void {
  const written = `${node.role === "destructor" ? "~" : ""}${node.name.text}(${parameters.map(describePassing).join(", ")})`;
  const advice =
    namesakes.length > 0
      ? { hint: "Give it the parameter types of its declaration." }
      : adviseSpelling(node.name.span, node.name.text, owner.members.keys());
  problems.report("undeclared-method", node.name.span, `${owner.name} declares no ${node.role} ${written}.`, {
    ...advice,
    notes: namesakes
      .slice(0, 4)
      .map((method) => ({ span: method.span, message: `It declares ${describeMethod(method)}.` })),
  });
  // The body was probably meant for one of these, which should not be reported as missing too.
  owner.damaged ||= namesakes.length > 0;
}
