/**
 * The library's older methods report a failure by their result, each in its own way. The last line of such a method's
 * comment says how, for the reader and for the checker alike:
 *
 *     // Gives 0, or an IO_ constant on failure. Files::write throws instead.
 *
 * The second sentence is optional. A method whose comment starts with "The same" or "German for" reports as the method
 * above it does, if their results have one type.
 */
import { docComment } from "../../syntax/doc-comments.ts";
import { isLibrary, type MethodSymbol } from "../model/symbols.ts";
import { sameType } from "../model/types.ts";

/** Both ends are included. False and NULL count as 0. */
export type Range = readonly [lowest: number, highest: number];

export interface FailureCode {
  /** "0, or an IO_ constant on failure". */
  readonly description: string;
  readonly success: Range;
  readonly failure: Range;
  /** What does the same job, and throws. */
  readonly successor: string | undefined;
}

const MARK = /^Gives ((.+), or (.+) on failure)\.(?: (.+) throws instead\.)?$/m;
const SAME_AS_ABOVE = /^(The same|German for)\b/;

const NEGATIVE: Range = [-Infinity, -1];
/** What any other words for a success mean, such as "their number". */
const COUNT: Range = [0, Infinity];
const RANGES: ReadonlyMap<string, Range> = new Map([
  ["0", [0, 0]],
  ["false", [0, 0]],
  ["NULL", [0, 0]],
  ["1", [1, 1]],
  ["true", [1, 1]],
  ["-1", [-1, -1]],
  ["a negative number", NEGATIVE],
  ["an IO_ constant", NEGATIVE],
]);

const known = new WeakMap<MethodSymbol, FailureCode | undefined>();

export function failureCodeOf(method: MethodSymbol): FailureCode | undefined {
  if (!isLibrary(method) || method.result.type.kind === "void") return undefined;
  if (!known.has(method)) known.set(method, readMark(method));
  return known.get(method);
}

function readMark(method: MethodSymbol): FailureCode | undefined {
  const comment = docComment(method.span);
  const [, description = "", success = "", failureWords = "", successor] = MARK.exec(comment) ?? [];
  const failure = RANGES.get(failureWords);
  if (failure) return { description, success: RANGES.get(success) ?? COUNT, failure, successor };

  if (!SAME_AS_ABOVE.test(comment)) return undefined;
  const { methods } = method.owner;
  const above = methods[methods.indexOf(method) - 1];
  return above && sameType(above.result.type, method.result.type) ? failureCodeOf(above) : undefined;
}
