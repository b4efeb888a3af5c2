/** Which files, and which instances, share a unit. A name alone chooses the group, so an edit seldom moves code to another unit. */
import type { SourceFile } from "../../diagnostics/source.ts";
import type { Profile } from "../../lower/options.ts";
import { addTo } from "../../semantics/model/lists.ts";
import type { Program } from "../../semantics/model/program.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { usesOf } from "../../semantics/model/uses.ts";

/** With fewer, a unit for each is easier to find one's way in, and costs little. */
const FEWEST_FILES_TO_GROUP = 24;
/** Starting the compiler costs about as much as half a file of 500 lines, or a twentieth of one that it optimises. */
const METHODS_PER_GROUP: Readonly<Record<Profile, number>> = { development: 72, release: 24 };
const CHARACTERS_PER_METHOD = 800;
/** For this many of the project's methods there is one unit of instances. */
const METHODS_PER_INSTANCE_GROUP = 256;

/** The group of each file that shares a unit, by its path. The files in `apart` share none, nor do those that need slow headers. */
export function groupFiles(program: Program, profile: Profile, apart: ReadonlySet<string>): Map<string, string> {
  const byFile = new Map<SourceFile, Body[]>();
  for (const body of writtenBodies(program)) addTo(byFile, body.span.file, body);
  if (byFile.size < FEWEST_FILES_TO_GROUP) return new Map();
  const fewestAlone = METHODS_PER_GROUP[profile] / 2;
  const small = [...byFile].filter(([, bodies]) => bodies.length < fewestAlone);
  const count = groupCount(small.reduce((sum, [, bodies]) => sum + bodies.length, 0) / METHODS_PER_GROUP[profile]);
  const mayShare = ({ path, text }: SourceFile, bodies: readonly Body[]): boolean =>
    !apart.has(path) &&
    text.length < fewestAlone * CHARACTERS_PER_METHOD &&
    bodies.every((body) => usesOf(body).blocks.length === 0);
  const grouped = small.filter(([file, bodies]) => mayShare(file, bodies));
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
