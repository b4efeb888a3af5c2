import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type Connection,
  DidChangeWatchedFilesNotification,
  type Diagnostic as EditorDiagnostic,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { format } from "../format/format.ts";
import { INSTALLATION } from "../project/installation.ts";
import { isSource } from "../project/listing.ts";
import type { Mention } from "../semantics/mentions.ts";
import type { World } from "../semantics/world.ts";
import { parseFile } from "../syntax/parser.ts";
import type { SourceFile } from "../syntax/source.ts";
import { actionsAt } from "./actions.ts";
import { completionsAt, signaturesAt } from "./completion.ts";
import { hoverOf } from "./describe.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import { type Model, offsetAt, rangeOf } from "./model.ts";
import { definitionOf, implementationsOf, referencesTo } from "./navigation.ts";
import { renamableFamily, rename } from "./rename.ts";
import { findSymbols, symbolsIn } from "./symbols.ts";
import { Workspace } from "./workspace.ts";

const WATCHED = "**/{*.ad,*.ai,*.njk,*.m4,sappeur.config.*,.sappeurrc*}";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  declarationProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  codeActionProvider: true,
  documentFormattingProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: { triggerCharacters: [".", ":"] },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
};

const isOnDisk = (uri: string): boolean => uri.startsWith("file:");

/** Connects the protocol to the features. It keeps no knowledge of the language itself. */
export class LanguageServer {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace = new Workspace();
  /** By address: what the editor shows now. */
  private published = new Map<string, string>();
  private changes = 0;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection, documents, workspace } = this;
    let watchesFiles = false;
    connection.onInitialize(({ capabilities }) => {
      watchesFiles = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
      return { capabilities: CAPABILITIES, serverInfo: { name: "sappeur", version: INSTALLATION.version } };
    });
    connection.onInitialized(() => {
      if (watchesFiles)
        connection.client
          .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
          .catch(() => {});
    });
    const setText = (uri: string, text: string | undefined): void => {
      if (isOnDisk(uri)) workspace.setText(fileURLToPath(uri), text);
      this.publishSoon();
    };
    const onDiskChange = (): void => {
      workspace.forgetDisk();
      this.publishSoon();
    };
    documents.onDidChangeContent(({ document }) => setText(document.uri, document.getText()));
    documents.onDidClose(({ document }) => setText(document.uri, undefined));
    documents.onDidSave(onDiskChange);
    connection.onDidChangeWatchedFiles(onDiskChange);
    this.answerRequests();
    documents.listen(connection);
    connection.listen();
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    connection.onHover((at) => this.atName(at, hoverOf));
    connection.onDefinition((at) => this.atName(at, definitionOf));
    connection.onDeclaration((at) => this.atName(at, ({ meaning }, model) => model.locationOf(meaning.span)));
    connection.onImplementation((at) => this.atName(at, implementationsOf));
    connection.onReferences((at) =>
      this.atName(at, (name, model) => referencesTo(name, at.context.includeDeclaration, model)),
    );
    connection.onPrepareRename((at) =>
      this.atName(at, (name, model) => renamableFamily(name, model) && rangeOf(name.span)),
    );
    connection.onRenameRequest((at) => this.atName(at, (name, model) => rename(name, at.newName, model, workspace)));
    connection.onCompletion((at) => this.atCursor(at, completionsAt));
    connection.onSignatureHelp((at) => this.atCursor(at, signaturesAt));
    connection.onCodeAction(async ({ textDocument: { uri }, range }) =>
      isOnDisk(uri) ? actionsAt(fileURLToPath(uri), range, await workspace.modelFor(fileURLToPath(uri))) : [],
    );
    connection.onWorkspaceSymbol(async ({ query }) => findSymbols(query, await workspace.models()));
    connection.onDocumentSymbol(({ textDocument }) => {
      const file = this.sourceOf(textDocument.uri);
      return file ? symbolsIn(parseFile(file)) : [];
    });
    connection.onDocumentFormatting(({ textDocument }) => {
      const file = this.sourceOf(textDocument.uri);
      const newText = file && format(parseFile(file));
      if (!file || newText === undefined || newText === file.text) return [];
      return [{ range: rangeOf({ file, start: 0, end: file.text.length }), newText }];
    });
  }

  private async atName<Result>(
    { textDocument: { uri }, position }: TextDocumentPositionParams,
    answer: (name: Mention, model: Model) => Result | Promise<Result>,
  ): Promise<Result | null> {
    if (!isOnDisk(uri)) return null;
    const model = await this.workspace.modelFor(fileURLToPath(uri));
    const name = model.mentionAt(fileURLToPath(uri), position);
    return name ? answer(name, model) : null;
  }

  private async atCursor<Result>(
    { textDocument: { uri }, position }: TextDocumentPositionParams,
    answer: (file: SourceFile, offset: number, world: World) => Result,
  ): Promise<Result | null> {
    const file = this.sourceOf(uri);
    const world = file && isOnDisk(uri) ? (await this.workspace.modelFor(file.path)).analysis.world : undefined;
    return (file && world && answer(file, offsetAt(file, position), world)) ?? null;
  }

  /** Undefined for a template, whose text is not Sappeur yet. */
  private sourceOf(uri: string): SourceFile | undefined {
    const text = this.documents.get(uri)?.getText();
    const path = isOnDisk(uri) ? fileURLToPath(uri) : "untitled.ai";
    return text === undefined || !isSource(path) ? undefined : { path, text, encoding: "utf8", owner: "project" };
  }

  /** Changes that are waiting already share one check. */
  private publishSoon(): void {
    const change = ++this.changes;
    setTimeout(() => {
      if (change === this.changes)
        this.publish(change).catch((error: unknown) => this.connection.console.error(String(error)));
    }, 5);
  }

  private async publish(change: number): Promise<void> {
    const models = await this.workspace.models();
    if (change !== this.changes) return;
    // An editor spells an address in its own way, and is answered in that.
    const open = new Map(
      this.documents
        .keys()
        .filter(isOnDisk)
        .map((uri) => [pathToFileURL(fileURLToPath(uri)).href, uri]),
    );
    const byUri = new Map<string, EditorDiagnostic[]>(
      [...this.published.keys(), ...open.values()].map((uri) => [uri, []]),
    );
    const strays = [...open.values()]
      .flatMap((uri) => this.sourceOf(uri) ?? [])
      .filter(({ path }) => !models.some((one) => one.parsed(path)));
    for (const [at, model] of models.entries()) {
      const ofStrays = at === 0 ? strays.flatMap((file) => parseFile(file).problems) : [];
      for (const { uri: own, diagnostic } of diagnosticsOf(model, [...model.analysis.diagnostics, ...ofStrays])) {
        const uri = open.get(own) ?? own;
        if (!byUri.get(uri)?.push(diagnostic)) byUri.set(uri, [diagnostic]);
      }
    }
    const shown = new Map<string, string>();
    for (const [uri, diagnostics] of byUri) {
      const version = this.documents.get(uri)?.version;
      const state = JSON.stringify([version, diagnostics]);
      if (diagnostics.length > 0 || version !== undefined) shown.set(uri, state);
      if (this.published.get(uri) !== state) void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
    this.published = shown;
  }
}
