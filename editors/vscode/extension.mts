import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { HOST } from "../../toolchain/system/platform/host.ts";

/** The client could start it by itself, but not on Windows, where npm installs a command as a batch file. */
async function startServer(): Promise<ChildProcess> {
  const command = workspace.getConfiguration("sappeur").get("command", "sappeur");
  const cwd = workspace.workspaceFolders?.find(({ uri }) => uri.scheme === "file")?.uri.fsPath;
  const { child } = HOST.processes.startGroup([command, "lsp", "--stdio"], { cwd, stdio: "pipe" });
  await once(child, "spawn");
  return child;
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const start = (): Promise<void> => {
    const client = new LanguageClient("sappeur", "Sappeur", startServer, { documentSelector: ["sappeur"] });
    subscriptions.push(client);
    return client.start();
  };
  if (workspace.isTrusted) await start();
  else subscriptions.push(workspace.onDidGrantWorkspaceTrust(start));
}
