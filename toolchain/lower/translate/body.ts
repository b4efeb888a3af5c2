import type { Span } from "../../diagnostics/source.ts";
import type { Program } from "../../semantics/model/program.ts";
import { isByValue } from "../../semantics/model/symbols.ts";
import type { Body, Initialiser } from "../../semantics/model/typed.ts";
import { isCounted, type Type, VOID } from "../../semantics/model/types.ts";
import type { Block, DestructorAction, LoweredBody, Value } from "../ir/nodes.ts";
import { integer, newTemporary } from "../ir/values.ts";
import type { CalleeBodies } from "../program/callee-bodies.ts";
import type { CopyElision } from "../program/copy-elision.ts";
import { frameBytes, LARGE_BYTES, MOST_FRAME_BYTES } from "../program/frames.ts";
import type { Layout } from "../program/layout.ts";
import { stageOf } from "../program/stages.ts";
import { Builder } from "./builder.ts";
import { lowerConstruction } from "./calls.ts";
import { withRaisedEnds } from "./errors.ts";
import { lowerExpression, lowerStored } from "./expressions.ts";
import { StatementLowerer } from "./statements.ts";

export interface BodyContext {
  readonly program: Program;
  readonly layout: Layout;
  readonly copies: CopyElision;
  readonly callees: CalleeBodies;
  readonly trapUnsafe: boolean;
}

/** Spells a checked body out, with every count and check that the language asks for. Every profile starts from this. */
export function lowerBody(body: Body, context: BodyContext): LoweredBody {
  const { method, span } = body;
  context.copies.decide(body);
  const builder = new Builder(
    { stages: context.layout.stages, callees: context.callees, copies: context.copies },
    span,
  );
  const written = body.parameters.map((one) => (isByValue(one) ? builder.referenceFor(one) : builder.localOf(one)));
  const result = isByValue(method.result)
    ? builder.referenceFor({ ...method.result, name: "spr_result", span, isHidden: true })
    : undefined;
  const thrown =
    method.thrown &&
    builder.referenceFor({ name: "spr_thrown", type: method.thrown, reference: true, span, isHidden: true });
  builder.errorPlace = thrown;
  const parameters = [...written, thrown, result].filter((parameter) => parameter !== undefined);
  const initialisers = body.initialisers.map((initialiser) => lowerInitialiser(initialiser, span, builder));
  const frame = frameBytes(body);
  const lowered = builder.block(body.block.span, () => {
    builder.span = body.block.span;
    if (frame > MOST_FRAME_BYTES)
      return builder.emit({ kind: "trap", message: "stack overflow", site: span, isCatchable: false });
    emitPrologue(body, context, builder);
    const options = { returnsReference: method.result.reference, result, trapUnsafe: context.trapUnsafe };
    new StatementLowerer(builder, options).statements(body.block.statements);
    if (method.result.type !== VOID && !result && !builder.hasJumped) emitMissingReturn(body, builder);
  });
  const block = builder.hasRaised ? { ...lowered, statements: withRaisedEnds(lowered.statements) } : lowered;
  return {
    method,
    parameters,
    thrown,
    result,
    initialisers,
    block,
    span,
    hasLargeFrame: frame >= LARGE_BYTES,
    isShort: false,
  };
}

function lowerInitialiser({ target, before, construction, value }: Initialiser, span: Span, builder: Builder): Block {
  const type: Type = target.kind === "class" ? { kind: "object", symbol: target } : target.type;
  const lower = (): void => {
    if (before.length > 0) builder.emit(builder.block(span, () => new StatementLowerer(builder).statements(before)));
    builder.begin(span, value ? [value] : (construction?.arguments ?? []), construction);
    const lowerValue = target.kind === "field" && target.isReference ? lowerExpression : lowerStored;
    const initial = value ? lowerValue(value, builder) : construction && lowerConstruction(construction, type, builder);
    if (initial) builder.emit({ kind: "initialise", target, value: initial });
  };
  return builder.block(span, lower, "initialiser");
}

/** The lock comes before the parameters, so that it is still held when they end: one may point into the object's state. */
function emitPrologue(
  { method, parameters, span, block }: Body,
  { program, layout }: BodyContext,
  builder: Builder,
): void {
  const { owner, role } = method;
  const isLockedMain = method === program.entry?.main && !method.isStatic;
  // A multithreaded closure never changes, and each call has copies of its own.
  const isLocked =
    role === "constructor" || (method.isExternal && !(owner.closure && method.isVirtual)) || isLockedMain;
  if (role === "destructor") {
    const actions: (DestructorAction | false)[] = [
      owner.multithreaded && "lock for good",
      layout.isAnchored(owner) && "expire weak pointers",
      layout.catchesTraps && block.statements.length > 0 && "make traps fatal",
    ];
    for (const action of actions) if (action) builder.emit({ kind: "beginDestructor", action });
  } else if (owner.multithreaded && isLocked) {
    const local = newTemporary(VOID, "lock");
    builder.emit({ kind: "lock", local, isHeld: role === "constructor" });
    builder.track(local);
  }
  const stage = stageOf(owner);
  if (role !== "method" && layout.stages.areTracked && layout.isDynamic(owner))
    builder.emit({ kind: "setStage", stage });
  if (layout.stages.mayRunEarly(method)) {
    const self: Value = { kind: "self", type: { kind: "object", symbol: owner } };
    builder.emit({ kind: "check", condition: "atStage", operands: [self, integer(BigInt(stage))], site: span });
  }
  for (const local of parameters.map((parameter) => builder.localOf(parameter))) {
    if (local.storage !== "owned") continue;
    builder.emit({ kind: "adopt", local });
    builder.track(local);
  }
}

/** Falling off the end gives 0 or NULL. Only inline C++ can do so where the result is a reference. */
function emitMissingReturn({ method, block }: Body, builder: Builder): void {
  const { type, reference } = method.result;
  builder.span = { ...block.span, start: block.span.end - 1 };
  if (reference)
    builder.emit({ kind: "trap", message: "the method ended without a result", site: builder.span, isCatchable: true });
  else builder.emit({ kind: "return", value: zeroOf(type), ends: builder.leftBy("return") });
}

function zeroOf(type: Type): Value {
  if (isCounted(type)) return { kind: "null", type };
  return { kind: "constant", type, value: type.kind === "scalar" && type.floating ? 0 : 0n };
}
