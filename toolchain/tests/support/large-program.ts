import { ARITHMETIC } from "../../../scripts/benchmarks/builds/arithmetic.ts";
import { type Files, numbers, UNEDITED } from "../../../scripts/benchmarks/builds/generated-program.ts";

/** Each part has 500 lines. The statements are added to a method of Part1. */
export function largeProgram(parts: number, statements = ""): Files {
  const { common, part } = ARITHMETIC.sappeur;
  const all = numbers(parts).map((at) => part(at, at === 1 ? { ...UNEDITED, statements } : UNEDITED));
  return Object.assign(common(parts), ...all);
}
