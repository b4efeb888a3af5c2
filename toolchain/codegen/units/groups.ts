/** Which files, and which instances, share a unit. A name alone chooses the group, so an edit seldom moves code to another unit. */
import type { SourceFile } from "../../diagnostics/source.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { usesOf } from "../../semantics/model/uses.ts";

/** With fewer, a unit for each is easier to find one's way in, and costs little. */
const FEWEST_FILES_TO_GROUP = 24;
const FEWEST_METHODS_ALONE = 12;
const FEWEST_CHARACTERS_ALONE = 10_000;
const METHODS_PER_GROUP = 24;
/** For this many of the project's methods there is one unit of instances. */
const METHODS_PER_INSTANCE_GROUP = 256;

/** A file with a few methods would be mostly the compiler's start, so such files share units. Inline C++ needs slow headers. */
export function groupSmallFiles(program: Program): Map<string, string> {
  const byFile = new Map<SourceFile, Body[]>();
  for (const body of writtenBodies(program))
    if (!byFile.get(body.span.file)?.push(body)) byFile.set(body.span.file, [body]);
  if (byFile.size < FEWEST_FILES_TO_GROUP) return new Map();
  const small = [...byFile].filter(([, bodies]) => bodies.length < FEWEST_METHODS_ALONE);
  const count = groupCount(small.reduce((sum, [, bodies]) => sum + bodies.length, 0) / METHODS_PER_GROUP);
  const hasInlineCpp = (body: Body): boolean => usesOf(body).blocks.length > 0;
  const grouped = small.filter(
    ([{ text }, bodies]) => text.length < FEWEST_CHARACTERS_ALONE && !bodies.some(hasInlineCpp),
  );
  return new Map(grouped.map(([{ path }]) => [path, `group-${hashOf(path) % count}`]));
}

/** One unit for all instances with the project's types would grow with the program. */
export function instanceGroupsOf(program: Program): number {
  return groupCount(writtenBodies(program).length / METHODS_PER_INSTANCE_GROUP);
}

export function writtenBodies({ ownBodies }: Program): Body[] {
  return ownBodies.filter(({ method }) => method.definition);
}

export function hashOf(text: string): number {
  return [...text].reduce((sum, one) => (sum * 31 + one.charCodeAt(0)) % 1_000_003, 0);
}

/** A power of two, so that groups are dealt anew only when a program doubles. */
function groupCount(wanted: number): number {
  return 2 ** Math.floor(Math.log2(Math.max(1, wanted)));
}
