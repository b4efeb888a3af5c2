import { LANGUAGE_CODES } from "./language-codes.ts";
import { PROJECT_CODES } from "./project-codes.ts";

export type Severity = "error" | "warning";

export interface CatalogueEntry {
  readonly severity: Severity;
  /** The next step, shown when the place that reports the problem knows no better one. */
  readonly hint: string;
}

/** Scripts match on these codes, so a released one keeps its meaning. */
export const CATALOGUE = { ...PROJECT_CODES, ...LANGUAGE_CODES } satisfies Record<string, CatalogueEntry>;

export type Code = keyof typeof CATALOGUE;
