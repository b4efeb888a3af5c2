import { Console } from "node:console";
import { createConnection } from "vscode-languageserver/node";
import { LanguageServer } from "../../editor/server.ts";

/** The protocol's library ends the process, when the editor says so or goes away. */
export function lsp(): void {
  // A project's JavaScript configuration must not print into the protocol.
  globalThis.console = new Console(process.stderr);
  new LanguageServer(createConnection(process.stdin, process.stdout)).listen();
}
