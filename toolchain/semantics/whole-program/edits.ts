import { textOf } from "../../diagnostics/source.ts";
import type { DefinitionNode, ParsedFile } from "../../syntax/tree.ts";
import type { ProgramInput } from "../model/input.ts";

/** Each old method body of the changed files with its new one. Undefined when anything but bodies has changed. */
export function editedDefinitions(
  before: ProgramInput,
  after: ProgramInput,
): Map<DefinitionNode, DefinitionNode> | undefined {
  const listed = ({ listedInstances }: ProgramInput): unknown[] =>
    listedInstances.flatMap(({ name, definition }) => [name, definition]);
  const isSameSetting =
    before.entryClass === after.entryClass &&
    before.safety === after.safety &&
    sameItems(before.libraryFiles, after.libraryFiles) &&
    sameItems([...before.templates.values()], [...after.templates.values()]) &&
    sameItems(before.foreignCpp, after.foreignCpp) &&
    sameItems(listed(before), listed(after));
  if (!isSameSetting || before.projectFiles.length !== after.projectFiles.length) return undefined;

  const edits = new Map<DefinitionNode, DefinitionNode>();
  for (const [index, old] of before.projectFiles.entries()) {
    const edited = after.projectFiles[index] as ParsedFile;
    if (edited === old) continue;
    const [oldBodies, newBodies] = [bodiesBySignature(old), bodiesBySignature(edited)];
    if (!oldBodies || oldBodies.size !== newBodies?.size || old.file.path !== edited.file.path) return undefined;
    for (const [signature, node] of oldBodies) {
      const twin = newBodies.get(signature);
      if (!twin) return undefined;
      edits.set(node, twin);
    }
  }
  return edits;
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Undefined unless the file holds method bodies and nothing else. */
function bodiesBySignature({ file, generates, declarations }: ParsedFile): Map<string, DefinitionNode> | undefined {
  if (generates.length > 0 || file.expansion || !/\.ai$/i.test(file.path)) return undefined;
  const bodies = new Map<string, DefinitionNode>();
  for (const node of declarations) {
    if (node.kind !== "definition") return undefined;
    const types = [node.result, ...node.parameters.map(({ type }) => type)].map((type) => {
      const brackets = typeof type?.brackets === "object" ? textOf(type.brackets.span) : type?.brackets;
      return [type?.name.text, type?.reference, type?.heap, type?.pointer, brackets];
    });
    bodies.set(JSON.stringify([node.owner.text, node.role, node.name.text, types]), node);
  }
  return bodies.size === declarations.length ? bodies : undefined;
}
