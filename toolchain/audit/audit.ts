import type { Analysis } from "../project/analyse.ts";
import type { Program } from "../semantics/program.ts";
import { isLibrary } from "../semantics/symbols.ts";
import { positionAt, textOf, writtenAt } from "../syntax/source.ts";
import { type Baseline, matchBaseline } from "./baseline.ts";
import { readCppFiles } from "./cpp-files.ts";
import { type Finding, findLibraryUnsafeCode, findOwnUnsafeCode, type Kind } from "./findings.ts";
import { countLines, wholeOf } from "./line-counts.ts";

/** What `sappeur audit --format json` prints, so scripts rely on these names. */
export interface AuditReport {
  readonly findings: readonly ReportedFinding[];
  readonly project: Totals & { readonly lines: number; readonly unsafeShare: number };
  readonly library: Totals;
}

export interface ReportedFinding {
  readonly kind: Kind;
  /** From the project's root. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly owner: string | null;
  readonly reachable: boolean;
  readonly chain: readonly string[];
  readonly digest: string;
  readonly accepted: boolean;
}

interface Totals {
  readonly findings: number;
  readonly unsafeLines: number;
}

export function findUnsafeCode({ project }: Analysis, program: Program): Finding[] {
  const blocks = findOwnUnsafeCode(program, []).map(({ span }) => textOf(span));
  return findOwnUnsafeCode(program, readCppFiles(project, blocks));
}

export function toReport(
  analysis: Analysis,
  program: Program,
  findings: readonly Finding[],
  baseline: Baseline,
): AuditReport {
  const accepted = matchBaseline(findings, baseline);
  const ownFiles = new Set([
    ...(analysis.project.input?.projectFiles.map(({ file }) => file) ?? []),
    ...[...program.ownClasses, ...program.ownBodies, ...findings]
      .filter((one) => !isLibrary(one))
      .map(({ span }) => span.file),
  ]);
  const lines = countLines([...ownFiles].map(wholeOf));
  const own = totalsOf(findings);
  return {
    findings: findings.map((found) => {
      const { kind, span, owner = null, isReachable: reachable, chain, digest } = found;
      const { file, line } = writtenAt(span);
      const { column } = positionAt(span.file, span.start);
      return { kind, path: file.path, line, column, owner, reachable, chain, digest, accepted: accepted.has(found) };
    }),
    project: { ...own, lines, unsafeShare: lines > 0 ? own.unsafeLines / lines : 0 },
    library: totalsOf(findLibraryUnsafeCode(program)),
  };
}

function totalsOf(findings: readonly Finding[]): Totals {
  return { findings: findings.length, unsafeLines: countLines(findings.map(({ span }) => span)) };
}
