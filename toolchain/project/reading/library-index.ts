/**
 * A program uses few of the library's files. An index in the user's cache has the names that each file declares, under
 * the file's stamp, so the others are neither read nor parsed.
 */
import type { LiteralEncoding, SourceFile } from "../../diagnostics/source.ts";
import { decodeText, withoutEndMark } from "../../syntax/decode.ts";
import { outlineOf } from "../../syntax/outline.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import { withSlashes } from "../../system/files/paths.ts";
import { contentOf } from "../../system/files/read-file.ts";
import { Memos } from "../../system/memos.ts";
import { placeInLibrary } from "./library-layout.ts";
import type { Reader } from "./reader.ts";

interface Entry {
  readonly stamp: string;
  readonly encoding: LiteralEncoding;
  readonly outline: readonly string[];
}

/** By path. An unchanged file yields the very same object in every load. */
const opened = new Map<string, IndexedFile>();
let index: Record<string, Entry> | undefined;

export function libraryTrees(paths: readonly string[], reader: Reader): ParsedFile[] {
  const memos = new Memos<Record<string, Entry>>("library index");
  index ??= memos.get("") ?? {};
  const known = index;
  let hasGrown = false;
  const trees = paths.flatMap((path) => {
    const stamp = reader.stampOf(path);
    if (stamp === undefined) return reader.trees([path], "library");
    const last = opened.get(path);
    if (last?.stamp === stamp) return last;
    let entry = known[path];
    let parsed: ParsedFile | undefined;
    if (entry?.stamp !== stamp) {
      [parsed] = reader.trees([path], "library");
      const outline = parsed && outlineOf(parsed);
      if (!parsed || !outline) return parsed ?? [];
      entry = { stamp, encoding: parsed.file.encoding, outline };
      known[path] = entry;
      hasGrown = true;
    }
    const file = new IndexedFile(parsed?.file ?? unreadFile(path, entry.encoding), entry, parsed);
    opened.set(path, file);
    return file;
  });
  if (hasGrown) memos.set("", known);
  return trees;
}

function unreadFile(path: string, encoding: LiteralEncoding): SourceFile {
  let text: string | undefined;
  return {
    path: withSlashes(path),
    encoding,
    owner: "library",
    library: placeInLibrary(path),
    get text() {
      text ??= withoutEndMark(decodeText(contentOf(path) ?? Buffer.alloc(0)).text);
      return text;
    },
  };
}

/** It is parsed when something other than `file` and `outline` is asked for. */
class IndexedFile implements ParsedFile {
  readonly stamp: string;
  readonly outline: readonly string[];

  constructor(
    readonly file: SourceFile,
    entry: Entry,
    private parsed: ParsedFile | undefined,
  ) {
    this.stamp = entry.stamp;
    this.outline = entry.outline;
  }

  get imports(): ParsedFile["imports"] {
    return this.tree().imports;
  }

  get declarations(): ParsedFile["declarations"] {
    return this.tree().declarations;
  }

  get generates(): ParsedFile["generates"] {
    return this.tree().generates;
  }

  get comments(): ParsedFile["comments"] {
    return this.tree().comments;
  }

  get problems(): ParsedFile["problems"] {
    return this.tree().problems;
  }

  get lostDeclarations(): ParsedFile["lostDeclarations"] {
    return this.tree().lostDeclarations;
  }

  private tree(): ParsedFile {
    this.parsed ??= parseFile(this.file);
    return this.parsed;
  }
}
