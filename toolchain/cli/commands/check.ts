import { arrange, toRecord } from "../../diagnostics/render.ts";
import { findUnportable } from "../../portability/portability.ts";
import { analyse } from "../../project/analyse.ts";
import { CheckRecords } from "../../project/records/check-records.ts";
import { findProjectRoot } from "../../project/root.ts";
import { EXIT } from "../exit-status.ts";
import { showDiagnostics, summarise } from "../output/diagnostics.ts";
import { displayPathsFor } from "../output/paths.ts";
import { say } from "../output/terminal.ts";
import { tuneForShortRun } from "../short-run.ts";

export interface CheckFlags {
  readonly format: "text" | "json";
  readonly tests?: boolean;
  readonly portable?: boolean;
}

export async function check(folder: string | undefined, { format, portable, tests }: CheckFlags): Promise<number> {
  const root = await findProjectRoot(folder);
  tuneForShortRun();
  const purpose = tests ? "editor" : "program";
  const analysis = await analyse(root, { purpose, records: new CheckRecords(root, purpose, "cache") });
  const { project, program, world, diagnostics: found } = analysis;
  analysis.saveRecord?.();
  const unportable = portable && project.input && world ? findUnportable(project.input, world) : [];
  const diagnostics = arrange([...found, ...unportable]);
  if (format === "json") {
    const displayPath = displayPathsFor(root);
    const records = diagnostics.map((found) => toRecord(found, displayPath));
    process.stdout.write(`${JSON.stringify({ ok: program !== undefined, diagnostics: records }, null, 2)}\n`);
  } else {
    showDiagnostics(root, diagnostics);
    say(`${summarise(diagnostics)}.`);
  }
  return program ? EXIT.success : EXIT.programErrors;
}
