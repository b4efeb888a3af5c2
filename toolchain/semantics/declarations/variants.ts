/**
 * A variant is a value class whose alternatives share their room. bodies/variants/ has its patterns and generated bodies.
 *
 * No code of the program may hold a reference into that room while the variant changes. So the fields are only ever copied
 * out, and a variant changes in one step, by exchanging its bytes with those of a new one. An object whose copying or making
 * runs the program's code could notice either, so it is *boxed*: it lies on the heap, and the variant holds a pointer to it.
 */
import type { Span } from "../../diagnostics/source.ts";
import type { AlternativeNode, Parameter } from "../../syntax/tree.ts";
import { ADAPTERS, ALIASES, METHODS, TEMPLATES } from "../model/known-names.ts";
import {
  type Alternative,
  addHiddenField,
  type ClassSymbol,
  defaultConstructorOf,
  implicitMethod,
  isLibrary,
  type MethodSymbol,
  type Passing,
} from "../model/symbols.ts";
import { ERROR, INT, objectType, SHORT, type Type, VOID } from "../model/types.ts";
import { moveMethodOf, partsOf } from "../model/value-types.ts";
import { resolveStoredType } from "./resolve-types.ts";
import type { World } from "./world.ts";

/** C++ compilers recurse over the list of alternatives. */
const MOST_ALTERNATIVES = 1000;

/** After the variant's own methods have been added, and before it gets those of any value class. */
export function resolveVariant(owner: ClassSymbol, nodes: readonly AlternativeNode[], world: World): void {
  refuseOtherMembers(owner, world);
  const tag = addHiddenField(owner, { name: "spr_tag", span: owner.span, type: SHORT });
  owner.variant = { tag, alternatives: [] };
  for (const node of nodes) {
    const { text, span } = node.name;
    const earlier =
      owner.variant.alternatives.find(({ name }) => name === text) ?? owner.methods.find(({ name }) => name === text);
    if (earlier) {
      const notes = [{ span: earlier.span, message: "The other declaration is here." }];
      world.problems.report("duplicate", span, `${owner.name}::${text} is declared twice.`, { notes });
    } else if (owner.variant.alternatives.length < MOST_ALTERNATIVES)
      owner.variant.alternatives.push(resolveAlternative(owner, node, owner.variant.alternatives.length, world));
    else if (!owner.damaged)
      refuse(owner, span, `A variant has at most ${MOST_ALTERNATIVES} alternatives.`, "Split it.", world);
  }
  addHelper(owner, METHODS.tagOf, { type: { kind: "pointer", symbol: owner }, reference: false }, INT);
  addHelper(owner, METHODS.assignAny, { type: objectType(owner), reference: true }, VOID);
}

function addHelper(owner: ClassSymbol, name: string, other: Passing, type: Type): void {
  const parameters = [{ ...other, name: "other", span: owner.span }];
  const method = {
    ...generated(owner, "method"),
    name,
    parameters,
    result: { type, reference: false },
    isPrivate: true,
    isStatic: !other.reference,
  };
  owner.methods.push(method);
  owner.members.set(name, [method]);
}

function resolveAlternative(owner: ClassSymbol, node: AlternativeNode, index: number, world: World): Alternative {
  const { text: name, span } = node.name;
  const alternative: Alternative = { kind: "alternative", name, span, owner, index, fields: [] };
  for (const [at, written] of node.fields.entries()) {
    const fieldName = written.name.text || `field${at + 1}`;
    if (alternative.fields.some((field) => field.name === fieldName))
      world.problems.report("duplicate", written.name.span, `${name} has two fields named ${fieldName}.`);
    alternative.fields.push(
      addHiddenField(owner, {
        name: fieldName,
        span: written.name.span,
        type: resolveFieldType(owner, written, world),
        alternative,
      }),
    );
  }
  const parameters = alternative.fields.map((field) => ({
    name: field.name,
    span: field.span,
    type: field.type,
    reference: false,
  }));
  owner.methods.push({ ...generated(owner, "constructor"), name, span, parameters, alternative });
  return alternative;
}

function resolveFieldType(owner: ClassSymbol, { type: node, defaultValue }: Parameter, world: World): Type {
  if (defaultValue) refuse(owner, defaultValue.span, "A variant's field has no default value.", "Remove it.", world);
  const type = resolveStoredType(node, { world, problems: world.problems });
  if (type.kind !== "array") return type;
  refuse(
    owner,
    node.span,
    "A variant's field can't be a fixed array.",
    "Use a Vector, or a value class that holds the array.",
    world,
  );
  return ERROR;
}

function generated(owner: ClassSymbol, role: MethodSymbol["role"]): MethodSymbol {
  return { ...implicitMethod(owner, role), isImplicit: false, isGenerated: true };
}

function refuseOtherMembers(owner: ClassSymbol, world: World): void {
  for (const { span } of owner.layout)
    refuse(
      owner,
      span,
      "A variant has no fields but those of its alternatives.",
      "Put both into a value class.",
      world,
    );
  for (const { role, name, span } of owner.methods) {
    if (role === "constructor" || name === METHODS.assign)
      refuse(
        owner,
        span,
        `A variant is made and copied by itself, so it declares no ${role === "method" ? name : role}.`,
        "Write a static method that returns one.",
        world,
      );
  }
  owner.methods = owner.methods.filter(({ role }) => role !== "constructor");
}

function refuse(owner: ClassSymbol, span: Span, message: string, hint: string, { problems }: World): void {
  problems.report("bad-variant", span, message, { hint });
  owner.damaged = true;
}

/** Copying these only copies their elements. A map or set also hashes or compares its keys, by methods that may be the program's. */
const ONLY_COPYING: readonly string[] = [ALIASES.string, TEMPLATES.vector.name, ADAPTERS.assigner];
/** A vector calls these on its elements, or on an `Assigner` of the program's. */
const USED_BY_VECTORS: readonly string[] = [METHODS.assign, METHODS.swap];

/** Once the classes of the fields are resolved. */
export function boxFields({ fields }: ClassSymbol, { globals }: World): void {
  const keepsLibraryBodies = ({ node, methods }: ClassSymbol): boolean =>
    globals
      .projectBodiesFor(node.name.text)
      .every((body) => !methods.some((one) => one.name === body.name.text && !one.isExtension));
  const runsNoOwnCode = (part: ClassSymbol): boolean =>
    isLibrary(part)
      ? (!part.instanceOf || ONLY_COPYING.includes(part.instanceOf.template)) &&
        keepsLibraryBodies(part) &&
        !globals.changesInternals
      : moveMethodOf(part) !== undefined &&
        defaultConstructorOf(part)?.isImplicit === true &&
        !part.methods.some(({ name, isGenerated }) => !isGenerated && USED_BY_VECTORS.includes(name));
  for (const field of fields) {
    const { type } = field;
    if (type.kind !== "object" || [type.symbol, ...partsOf(type.symbol)].every(runsNoOwnCode)) continue;
    field.type = { kind: "heap", element: type };
    field.isBoxed = true;
  }
}
