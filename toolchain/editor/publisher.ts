import { pathToFileURL } from "node:url";
import type { Connection, Diagnostic as EditorDiagnostic, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { addTo } from "../semantics/model/lists.ts";
import { describeSystemError } from "../system/system-error.ts";
import { diagnosticsOf, syntaxDiagnosticsOf } from "./diagnostics.ts";
import { pathOf, sourceOf } from "./documents.ts";
import type { Model } from "./model.ts";
import type { Workspace } from "./workspace.ts";

/** Changes that arrive within this time share one check. */
const GATHERING_MS = 5;

/** Sends the diagnostics that have changed. A project or document that can't be checked is logged, and the rest go on. */
export class Publisher {
  /** By URI: what the editor shows now. */
  private published = new Map<string, string>();
  /** Of the documents outside every project, so that an edit elsewhere does not parse them again. */
  private readonly syntaxErrors = new WeakMap<TextDocument, { text: string; diagnostics: EditorDiagnostic[] }>();
  private changes = 0;

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly workspace: Workspace,
  ) {}

  publishSoon(): void {
    const change = ++this.changes;
    setTimeout(() => {
      if (change === this.changes)
        this.publish(change).catch((error: unknown) => this.logFailure("The workspace", error));
    }, GATHERING_MS);
  }

  /** Drops the check that is waiting or under way. */
  cancel(): void {
    this.changes++;
  }

  private async publish(change: number): Promise<void> {
    const models = await this.workspace.models((root, error) => this.logFailure(root, error));
    if (change !== this.changes) return;
    const shown = new Map<string, string>();
    for (const [uri, diagnostics] of this.gather(models)) {
      const version = this.documents.get(uri)?.version;
      const state = JSON.stringify([version, diagnostics]);
      if (diagnostics.length > 0 || version !== undefined) shown.set(uri, state);
      if (this.published.get(uri) !== state) void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
    this.published = shown;
  }

  private gather(models: readonly Model[]): Map<string, EditorDiagnostic[]> {
    const byUri = new Map<string, EditorDiagnostic[]>([...this.published.keys()].map((uri) => [uri, []]));
    // Editors escape URIs in different ways, so an open document is reported under the URI that the editor sent.
    const spellings = new Map<string, string>();
    for (const uri of this.documents.keys()) {
      const path = pathOf(uri);
      if (path) spellings.set(pathToFileURL(path).href, uri);
      byUri.set(uri, []);
    }
    for (const model of models) {
      for (const found of this.guarded(model.analysis.project.root, () => diagnosticsOf(model))) {
        const uri = spellings.get(found.uri) ?? found.uri;
        addTo(byUri, uri, found.diagnostic);
      }
    }
    for (const document of this.documents.all()) {
      const { uri } = document;
      const file = sourceOf(document);
      if (!file || byUri.get(uri)?.length || models.some((model) => model.parsed(file.path))) continue;
      const known = this.syntaxErrors.get(document);
      const diagnostics =
        known?.text === file.text ? known.diagnostics : this.guarded(uri, () => syntaxDiagnosticsOf(file, uri));
      this.syntaxErrors.set(document, { text: file.text, diagnostics });
      byUri.set(uri, diagnostics);
    }
    return byUri;
  }

  private guarded<Item>(subject: string, find: () => Item[]): Item[] {
    try {
      return find();
    } catch (error) {
      this.logFailure(subject, error);
      return [];
    }
  }

  private logFailure(subject: string, error: unknown): void {
    this.connection.console.error(`${subject} can't be checked: ${describeSystemError(error)}`);
  }
}
