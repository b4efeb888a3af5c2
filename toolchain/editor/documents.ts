/** The documents that an editor has open, whatever their URIs and texts are. */

import { hostname } from "node:os";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { SourceFile } from "../diagnostics/source.ts";
import { isSource } from "../project/reading/layout.ts";
import { HOST } from "../system/platform/host.ts";

/** Linux's PATH_MAX. */
const LONGEST_PATH = 4095;

export function openDocuments(): TextDocuments<TextDocument> {
  return new TextDocuments({
    create(uri, languageId, version, text) {
      if (typeof uri !== "string" || typeof text !== "string") throw new Error("A document needs a uri and a text.");
      return TextDocument.create(uri, languageId, version, text);
    },
    update: TextDocument.update,
  });
}

/** Undefined for what can't be a file of this machine: another scheme or host, or escapes that no path has. */
export function pathOf(uri: string): string | undefined {
  try {
    const url = new URL(uri);
    if (url.host === hostname().toLowerCase()) url.host = "localhost";
    const path = HOST.files.resolve(".", fileURLToPath(url));
    return path.includes("\0") || path.length > LONGEST_PATH ? undefined : path;
  } catch {
    return undefined;
  }
}

/** Undefined for a template, whose text is not Sappeur yet. A document without a file or an extension counts as a unit. */
export function sourceOf(document: TextDocument): SourceFile | undefined {
  const extension = extname(document.uri.replace(/[?#].*/s, ""));
  const path = pathOf(document.uri) ?? `untitled${extension || ".ai"}`;
  return isSource(path) ? { path, text: document.getText(), encoding: "utf8", owner: "project" } : undefined;
}
