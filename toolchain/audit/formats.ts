import { pathToFileURL } from "node:url";
import { type DisplayPath, printable } from "../diagnostics/render.ts";
import { INSTALLATION } from "../project/installation.ts";
import type { AuditReport, ReportedFinding } from "./audit.ts";
import { KINDS } from "./findings.ts";

const SARIF_ROOT = "PROJECT";

function describe({ kind, owner, reachable, chain }: ReportedFinding): string {
  const route = chain.length > 0 ? `reachable by ${chain.join(" -> ")}` : "part of the program";
  return `${KINDS[kind]}${owner ? ` in ${owner}` : ""}, ${reachable ? route : "not reachable"}`;
}

export function toText(
  { findings, project, library }: AuditReport,
  hasBaseline: boolean,
  displayPath: DisplayPath,
): string {
  const review = ({ accepted }: ReportedFinding): string =>
    hasBaseline ? (accepted ? " [accepted]" : " [new or changed]") : "";
  const reachable = findings.filter((found) => found.reachable).length;
  const share = `${(project.unsafeShare * 100).toFixed(1)}%`;
  return [
    ...findings.map(
      (found) => `${printable(displayPath(found.path))}:${found.line}: ${describe(found)}${review(found)}`,
    ),
    `Project: ${project.findings} found, ${reachable} reachable; ${project.unsafeLines} of ${project.lines} lines are unsafe (${share}).`,
    `Bundled library, as far as it is reachable: ${library.findings} found, in ${library.unsafeLines} lines.`,
  ].join("\n");
}

/** SARIF 2.1.0. An accepted finding is a suppressed result. */
export function toSarif({ findings, ...totals }: AuditReport, root: string): object {
  const rules = Object.entries(KINDS).map(([id, text]) => ({ id, shortDescription: { text: `Unsafe code: ${text}` } }));
  const results = findings.map((found) => ({
    ruleId: found.kind,
    level: found.reachable ? "warning" : "note",
    message: { text: `${describe(found)}.` },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: found.path.split("/").map(encodeURIComponent).join("/"), uriBaseId: SARIF_ROOT },
          region: { startLine: found.line, startColumn: found.column },
        },
      },
    ],
    partialFingerprints: { "content/v1": found.digest },
    suppressions: found.accepted ? [{ kind: "external", status: "accepted" }] : [],
    properties: { reachable: found.reachable, chain: found.chain },
  }));
  const tool = { driver: { name: "sappeur", version: INSTALLATION.version, rules } };
  const originalUriBaseIds = { [SARIF_ROOT]: { uri: pathToFileURL(`${root}/`).href } };
  const runs = [{ tool, originalUriBaseIds, results, properties: totals }];
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs };
}
