import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const start = (): Promise<void> => {
    const command = workspace.getConfiguration("sappeur").get("command", "sappeur");
    const client = new LanguageClient(
      "sappeur",
      "Sappeur",
      { command, args: ["lsp", "--stdio"] },
      { documentSelector: ["sappeur"] },
    );
    subscriptions.push(client);
    return client.start();
  };
  if (workspace.isTrusted) await start();
  else subscriptions.push(workspace.onDidGrantWorkspaceTrust(start));
}
