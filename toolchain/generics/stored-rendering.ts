/**
 * Compiling a template takes far longer than checking its instance, so renderings are kept from run to run. Beside the
 * templates and the variables, a rendering depends only on what its tests have answered, such as `T is scalar`. These
 * are asked again before a stored one is used.
 */
import type { LineOrigin, SourceFile } from "../diagnostics/source.ts";
import type { ExpandedText } from "./pieces.ts";

export type Tests = Readonly<Record<string, (...given: string[]) => boolean>>;
export type Answer = readonly [test: string, given: readonly string[], answer: boolean];

export interface StoredRendering {
  readonly answers: readonly Answer[];
  readonly text: string;
  readonly templateNames: readonly string[];
  /** Two numbers for each line: the position of its template's name, and its line in that template. */
  readonly origins: readonly number[];
  readonly bodies: readonly number[] | undefined;
}

/** Those of one set of templates. */
export interface Renderings {
  get(key: string): StoredRendering | undefined;
  set(key: string, rendering: StoredRendering): void;
}

/** Tests that take any values, and add each different question to `answers`. */
export function recording(
  tests: Tests,
  answers: Map<string, Answer>,
): Record<string, (...given: unknown[]) => boolean> {
  const entries = Object.entries(tests).map(([name, test]) => {
    const recorded = (...values: unknown[]): boolean => {
      const given = values.map(String);
      const answer = test(...given);
      answers.set(JSON.stringify([name, given]), [name, given, answer]);
      return answer;
    };
    return [name, recorded];
  });
  return Object.fromEntries(entries);
}

export function toStored(
  { text, origins, bodies }: ExpandedText,
  answers: Iterable<Answer>,
  templates: ReadonlyMap<string, SourceFile>,
): StoredRendering {
  const used = new Set(origins.map(({ file }) => file));
  const named = [...templates].filter(([, file]) => used.has(file));
  const positions = new Map(named.map(([, file], position) => [file, position]));
  return {
    answers: [...answers],
    text,
    templateNames: named.map(([name]) => name),
    origins: origins.flatMap(({ file, line }) => [positions.get(file) ?? -1, line]),
    bodies,
  };
}

/** Undefined if a test now answers otherwise. */
export function fromStored(
  stored: StoredRendering,
  tests: Tests,
  templates: ReadonlyMap<string, SourceFile>,
): ExpandedText | undefined {
  if (!stored.answers.every(([test, given, answer]) => tests[test]?.(...given) === answer)) return undefined;
  const files = stored.templateNames.map((name) => templates.get(name));
  const origins: LineOrigin[] = [];
  for (let at = 0; at < stored.origins.length; at += 2) {
    const file = files[stored.origins[at] as number];
    if (!file) return undefined;
    origins.push({ file, line: stored.origins[at + 1] as number });
  }
  return { text: stored.text, origins, bodies: stored.bodies };
}
