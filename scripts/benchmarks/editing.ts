/** `npm run benchmark:editor`: from an edit to its diagnostics, beside a cold check. docs/editors.md has the method. */
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { ARITHMETIC, partBodies } from "./builds/arithmetic.ts";
import { WorkingCopy } from "./builds/working-copy.ts";
import { inTurn, median, printRow, run, SAPPEUR } from "./measuring.ts";

const folder = mkdtempSync(join(tmpdir(), "sappeur-editing-"));
const copy = new WorkingCopy(ARITHMETIC.sappeur, folder, 40);
const server = spawn(process.execPath, [SAPPEUR, "lsp", "--stdio"]);
const client = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
const uri = pathToFileURL(join(copy.folder, "Part20.ai")).href;
let version = 0;

async function edit(text: string, errors: number): Promise<number> {
  const start = performance.now();
  const textDocument = { uri, version: ++version, languageId: "sappeur", text };
  const answer = new Promise<unknown[]>((resolve) =>
    client.onNotification(
      "textDocument/publishDiagnostics",
      (sent) => void (sent.version === version && resolve(sent.diagnostics)),
    ),
  );
  await client.sendNotification(`textDocument/${version === 1 ? "didOpen" : "didChange"}`, {
    textDocument,
    contentChanges: [{ text }],
  });
  if ((await answer).length !== errors) throw new Error(`Expected ${errors} errors.`);
  return performance.now() - start;
}

try {
  client.listen();
  await client.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  await edit(partBodies("sappeur", 20), 0);
  const source = (round: number): string => partBodies("sappeur", 20, "   total++;\n".repeat(round + 1));
  const edits = {
    "A line inserted": (round: number) => edit(source(round), 0),
    "An unknown name": (round: number) => edit(source(round).replace("_calls++", "_call++"), 1),
    "A syntax error": (round: number) => edit(source(round).replace("_calls++", "_calls +"), 1),
  };
  const check = (): number => run([process.execPath, SAPPEUR, "check", folder]).milliseconds;
  const [cold = 0, ...warm] = (await inTurn(15, [check, ...Object.values(edits)])).map(median);
  printRow("Edit", "Diagnostics, ms", "Cold check, ms", "Ratio");
  for (const [at, name] of Object.keys(edits).entries()) printRow(name, warm[at] ?? 0, cold, (warm[at] ?? 0) / cold);
} finally {
  client.dispose();
  server.kill();
  rmSync(folder, { recursive: true });
}
