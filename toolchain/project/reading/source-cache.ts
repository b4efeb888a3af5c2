import { readFileSync, type Stats, statSync } from "node:fs";
import { type Diagnostic, diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_SOURCE_BYTES, type Owner, type SourceFile, wholeFileSpan } from "../../diagnostics/source.ts";
import { RecentCache } from "../../generics/recent-cache.ts";
import { decodeSource, fileTooLarge } from "../../syntax/decode.ts";
import { parseFile, parseWhenNeeded } from "../../syntax/parser.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import { contentOf, statusOf } from "../../system/files/read-file.ts";
import { settledStampFrom, settledStampOf } from "../../system/files/stamps.ts";
import { describeSystemError } from "../../system/system-error.ts";
import { placeInLibrary } from "./library-layout.ts";

export type Read = { readonly file: SourceFile } | { readonly problem: Diagnostic };

interface Entry {
  readonly bytes: Buffer;
  readonly shownPath: string;
  /** Unset while the file is so new that another write could leave the stamp as it is. */
  readonly stamp: string | undefined;
  readonly read: Read;
}

/**
 * Keeps decoded and parsed files from one load to the next. A file is read again and compared by content unless its
 * stamp is old and unchanged. An unchanged file yields the very same objects.
 */
export class SourceCache {
  private entries = new Map<string, Entry>();
  private previous = new Map<string, Entry>();
  private readonly stamped = new Set<string>();
  private readonly derived = new RecentCache<{ inputs: ReadonlyMap<string, Read>; result: Read }>();
  private readonly trees = new WeakMap<SourceFile, ParsedFile>();

  /** `overlay` holds contents that take the place of the files on disk, such as those in an editor. */
  constructor(
    private readonly overlay: ReadonlyMap<string, Buffer> = new Map(),
    private readonly records?: { parse(file: SourceFile): ParsedFile | undefined },
  ) {}

  /** Forgets the files that the last load did not read. */
  startLoad(): void {
    this.previous = this.entries;
    this.entries = new Map();
    this.stamped.clear();
  }

  /** Those of this load. */
  pathsRead(): string[] {
    return [...new Set([...this.entries.keys(), ...this.stamped])];
  }

  /** The file counts as read. */
  stampOf(path: string): string | undefined {
    this.stamped.add(path);
    return this.overlay.has(path) ? undefined : settledStampOf(path);
  }

  /** Whether a file was in the middle of being saved when this load read it, or has been saved since. */
  isOutdated(): boolean {
    return [...this.entries].some(([path, { stamp, bytes }]) => stamp === undefined && !contentOf(path)?.equals(bytes));
  }

  read(path: string, shownPath: string, owner: Owner): Read {
    let entry = this.entries.get(path) ?? this.previous.get(path);
    const given = this.overlay.get(path);
    const status = given ? undefined : statusOf(path);
    const stamp = settledStampFrom(status);
    if (entry?.shownPath !== shownPath || stamp === undefined || entry.stamp !== stamp) {
      const bytes = given ?? readBytes(path, shownPath, status);
      if (!Buffer.isBuffer(bytes)) return { problem: bytes };
      const read =
        entry?.shownPath === shownPath && entry.bytes.equals(bytes) ? entry.read : decode(shownPath, bytes, owner);
      entry = { bytes, shownPath, stamp, read };
    }
    this.entries.set(path, entry);
    return entry.read;
  }

  derive(key: string, make: (readText: (path: string) => Read) => Read, readText: (path: string) => Read): Read {
    const known = this.derived.get(key);
    if (known && [...known.inputs].every(([path, read]) => readText(path) === read)) return known.result;
    const inputs = new Map<string, Read>();
    const result = make((path) => inputs.set(path, readText(path)).get(path) as Read);
    // A failure may be for want of a file, which is not among the inputs.
    return "file" in result ? this.derived.set(key, { inputs, result }).result : result;
  }

  parse(file: SourceFile): ParsedFile {
    const parsed =
      this.trees.get(file) ??
      (file.owner === "library" ? parseWhenNeeded(file) : (this.records?.parse(file) ?? parseFile(file)));
    this.trees.set(file, parsed);
    return parsed;
  }
}

function decode(path: string, bytes: Buffer, owner: Owner): Read {
  const read = decodeSource(path, bytes, owner);
  return owner === "library" && "file" in read ? { file: { ...read.file, library: placeInLibrary(path) } } : read;
}

function readBytes(path: string, shownPath: string, known: Stats | undefined): Buffer | Diagnostic {
  const unreadable = (cause: string): Diagnostic =>
    diagnostic("unreadable-file", wholeFileSpan(shownPath), `This file cannot be read: ${cause}.`);
  try {
    const status = known ?? statSync(path);
    // Reading a pipe or a device might never end.
    if (!status.isFile()) return unreadable("it is not a regular file");
    return status.size > MAX_SOURCE_BYTES ? fileTooLarge(shownPath, status.size) : readFileSync(path);
  } catch (error) {
    return unreadable(describeSystemError(error));
  }
}
