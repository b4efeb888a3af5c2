import { type Diagnostic, diagnostic } from "../diagnostics/diagnostic.ts";
import {
  type LiteralEncoding,
  MAX_SOURCE_BYTES,
  type Owner,
  type SourceFile,
  wholeFileSpan,
} from "../diagnostics/source.ts";

export type Decoded = { readonly file: SourceFile } | { readonly problem: Diagnostic };

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });
/** Below the space, but for white space and the end mark. */
const CONTROLS = /[^\t-\r\cZ -\uffff]/g;
const CONTROL_SAMPLE = 4096;
const DOS_END_OF_FILE = "\x1a";

/** Reads UTF-8, UTF-16 with a byte order mark, or Latin-1 / Windows-1252, and refuses what is not text. */
export function decodeSource(path: string, bytes: Uint8Array, owner: Owner): Decoded {
  if (bytes.length > MAX_SOURCE_BYTES) return { problem: fileTooLarge(path, bytes.length) };
  const { text, encoding } = decodeText(bytes);
  if (looksBinary(text)) {
    return { problem: diagnostic("not-text", wholeFileSpan(path), "This file holds binary data, not Sappeur text.") };
  }
  return { file: { path, text: withoutEndMark(text), encoding, owner } };
}

export function withoutEndMark(text: string): string {
  return text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text;
}

export function fileTooLarge(path: string, size: number): Diagnostic {
  const message = `This file has ${size} bytes; the limit is 16 MiB (${MAX_SOURCE_BYTES} bytes).`;
  return diagnostic("file-too-large", wholeFileSpan(path), message);
}

export function decodeText(bytes: Uint8Array): { text: string; encoding: LiteralEncoding } {
  if (bytes[0] === 0xff && bytes[1] === 0xfe)
    return { text: new TextDecoder("utf-16le").decode(bytes), encoding: "utf8" };
  if (bytes[0] === 0xfe && bytes[1] === 0xff)
    return { text: new TextDecoder("utf-16be").decode(bytes), encoding: "utf8" };
  const unmarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return { text: STRICT_UTF8.decode(unmarked), encoding: "utf8" };
  } catch {
    // Latin-1 keeps every byte, so it also serves Windows-1252.
    return { text: Buffer.from(unmarked).toString("latin1"), encoding: "latin1" };
  }
}

/** The offset of the first text that is not UTF-8, in a file whose other text is. */
export function findMixedEncoding(file: SourceFile): number | undefined {
  if (file.encoding === "utf8") return undefined;
  const runs = [...file.text.matchAll(/[\x80-\xff]+/g)];
  const strays = runs.filter(([run]) => Buffer.from(run, "latin1").toString("utf8").includes("\ufffd"));
  return strays.length < runs.length ? strays[0]?.index : undefined;
}

/** A new text for a file, in the encoding and with the byte order marks that it has. */
export function encodeLike(original: Uint8Array, text: string): Buffer {
  const before = decodeText(original);
  const hasLostEnd = before.text.endsWith(DOS_END_OF_FILE) && !text.endsWith(DOS_END_OF_FILE);
  const whole = hasLostEnd ? text + DOS_END_OF_FILE : text;
  const start = Buffer.from(original.subarray(0, 3)).toString("hex");
  if (start.startsWith("fffe")) return Buffer.from(`\ufeff${whole}`, "utf16le");
  if (start.startsWith("feff")) return Buffer.from(`\ufeff${whole}`, "utf16le").swap16();
  return Buffer.concat([original.subarray(0, start === "efbbbf" ? 3 : 0), Buffer.from(whole, before.encoding)]);
}

/** The bytes that `text` had in its file, one to a character. */
export function toByteString(text: string, encoding: LiteralEncoding): string {
  return encoding === "latin1" ? text : Buffer.from(text, "utf8").toString("latin1");
}

function looksBinary(text: string): boolean {
  if (text.includes("\0")) return true;
  const sample = text.slice(0, CONTROL_SAMPLE);
  const controls = sample.match(CONTROLS)?.length ?? 0;
  return controls > 2 && controls * 20 > sample.length;
}
