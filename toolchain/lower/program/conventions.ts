import type { MethodSymbol } from "../../semantics/model/symbols.ts";
import type { Place } from "../passes/ownership/places.ts";

/** Who holds the count of a pointer that crosses a call. Unless these say otherwise, it goes along with the pointer. */
export interface Conventions {
  /** The caller keeps the count of that argument. */
  borrowsParameter(method: MethodSymbol, at: number): boolean;
  /** The result has no count, and the receiver goes on holding its object. */
  lendsResult(method: MethodSymbol): boolean;
  /** For such a result: the pointers that lead to it from the receiver. */
  wayToResult(method: MethodSymbol): readonly Place[] | undefined;
  /** All that was decided for virtual methods, which every unit that declares one depends on. */
  ofFamilies(): [family: string, convention: unknown][];
}

export const ALL_OWNED: Conventions = {
  borrowsParameter: () => false,
  lendsResult: () => false,
  wayToResult: () => undefined,
  ofFamilies: () => [],
};
