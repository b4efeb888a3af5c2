/**
 * After an edit, only the methods that differ from an earlier build are compiled. They are linked in front of that
 * build's objects, and the first definition of a name wins. A method that has merely moved keeps its old code, and a
 * table tells the runtime how far its lines have moved.
 */

import { positionAt, textOf } from "../diagnostics/source.ts";
import { addTo } from "../semantics/model/lists.ts";
import type { Program } from "../semantics/model/program.ts";
import type { MethodSymbol } from "../semantics/model/symbols.ts";
import type { Body } from "../semantics/model/typed.ts";
import { usesOf } from "../semantics/model/uses.ts";
import type { CppOptions, CppUnit } from "./cpp-program.ts";
import { emitMethod, emitStub } from "./methods/emit-method.ts";
import type { CodeRecord } from "./records/code-record.ts";
import { StaleMethods } from "./records/stale-methods.ts";
import type { Context } from "./scopes/context.ts";
import { type Chunk, References } from "./scopes/references.ts";
import { textLiteral } from "./text/cpp-literals.ts";
import { assembleUnit, bySourceOrder, methodsToStub, UnitNames } from "./units/units.ts";

export interface Patch {
  /** At most one for each unit of the earlier build. */
  readonly units: readonly CppUnit[];
  /** The methods in each of them, by its name. */
  readonly methods: ReadonlyMap<string, readonly MethodSymbol[]>;
}

interface Move {
  readonly body: Body;
  /** The lines in the earlier build. */
  readonly first: number;
  readonly last: number;
  readonly by: number;
}

export interface Patched {
  readonly context: Context;
  readonly record: CodeRecord;
}

/** Undefined when the two programs' objects could not work together. */
export function generatePatch(earlier: Patched, program: Program, options: CppOptions): Patch | undefined {
  const { program: earlierProgram, copies: earlierCopies } = earlier.context;
  if (earlierProgram.globals !== program.globals || !program.versions) return undefined;
  const found = new StaleMethods(program, program.versions, options, earlier.record, true);
  const { context, stale, affected } = found;
  if (!found.earlier || !haveSameWords(program, earlierProgram)) return undefined;

  const changed: Body[] = [];
  const moves = new Map<string, Move[]>();
  for (const body of [...stale].flatMap((method) => program.bodies.get(method) ?? [])) {
    const old = earlierProgram.bodies.get(body.method);
    // Its callers have its body in them.
    if (old && body.method.isInPlace && (old !== body || affected.has(body.method))) return undefined;
    // An edit of a callee can make a copy necessary here, or needless.
    const copiesAlike =
      old && (!affected.has(body.method) || earlierCopies.decisionsFor(old) === context.copies.decisionsFor(body));
    if (old === body && copiesAlike) continue;
    const move = copiesAlike && moveBetween(old, body);
    if (!move) changed.push(body);
    else addTo(moves, body.span.file.path, move);
  }

  const names = new UnitNames(program, "-patch");
  const chunks = new Map<string, Chunk[]>();
  for (const [path, inFile] of moves) {
    const ranges = mergeMoves(inFile, changed).filter(({ by }) => by !== 0);
    if (ranges[0]) addTo(chunks, names.nameFor(ranges[0].body), emitMoves(path, ranges));
  }
  const methods = new Map<string, MethodSymbol[]>();
  for (const body of changed.sort(bySourceOrder)) {
    const name = names.nameFor(body);
    addTo(chunks, name, emitMethod(body, context));
    methods.set(name, [...(methods.get(name) ?? []), body.method]);
  }
  const linked = new Set(methodsToStub(earlierProgram));
  for (const method of methodsToStub(program)) {
    if (!linked.has(method) && !earlierProgram.bodies.has(method))
      addTo(chunks, names.entry, emitStub(method, context));
  }
  return { units: [...chunks].map(([name, own]) => assembleUnit(name, own, context)), methods };
}

function haveSameWords({ foreignWords: words }: Program, { foreignWords: others }: Program): boolean {
  return words.size === others.size && [...words].every((word) => others.has(word));
}

function emitMoves(path: string, ranges: readonly Move[]): Chunk {
  const rows = ranges.map(({ first, last, by }) => `{${first}, ${last}, ${by}}`);
  const texts = [
    `static const spr::LineMove spr_moves[] = {${rows.join(", ")}};`,
    `static const spr::MovedLines spr_moved(${textLiteral(path)}, spr_moves, ${rows.length});`,
  ];
  return { lines: texts.map((text) => ({ text })), references: new References() };
}

/** Undefined when the code differs. Inline C++ may have used its own line number. */
function moveBetween({ span: old }: Body, body: Body): Move | undefined {
  const { span } = body;
  if (textOf(old) !== textOf(span) || old.file.encoding !== span.file.encoding) return undefined;
  const first = positionAt(old.file, old.start).line;
  const by = positionAt(span.file, span.start).line - first;
  return by !== 0 && usesOf(body).blocks.length > 0
    ? undefined
    : { body, first, last: positionAt(old.file, old.end - 1).line, by };
}

/** Joins neighbours that have moved alike. Of two methods that shared a line and have parted, one goes to `changed`. */
function mergeMoves(moves: readonly Move[], changed: Body[]): Move[] {
  const merged: Move[] = [];
  for (const move of moves.toSorted((a, b) => a.first - b.first || a.last - b.last)) {
    const previous = merged.at(-1);
    if (previous?.by === move.by) merged[merged.length - 1] = { ...previous, last: move.last };
    else if (previous?.last === move.first) changed.push(move.body);
    else merged.push(move);
  }
  return merged;
}
