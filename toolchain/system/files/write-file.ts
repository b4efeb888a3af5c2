/**
 * The one routine that writes a user's file. As a rule a finished draft takes the file's place, so that no reader sees
 * half of it. Where a draft could not stand in for the file, as with hard links, the file is overwritten in place.
 */
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { HOST } from "../platform/host.ts";
import { isSystemError } from "../system-error.ts";

export interface WriteOptions {
  /** Whoever may read the file may also run it. As with a linker, an old program is replaced even if read-only or running. */
  readonly isProgram?: boolean;
  /** Fails if anything has the name, even a broken link. */
  readonly mustBeNew?: boolean;
}

/** The kernel's own limit. */
const MOST_LINKS = 40;
/** The folder is closed to us, we may not give the draft its owner, or the file is a mount point. */
const REPLACEMENT_REFUSED = ["EACCES", "EPERM", "EINVAL", "EROFS", "EBUSY", "EXDEV"];
const FULL_PIPE_PAUSE_MS = 5;

/** Keeps the file's owner, mode and links, and after a failure its content. Missing folders are made. */
export function writeUserFile(path: string, content: string | Buffer, options: WriteOptions = {}): void {
  if (HOST.files.isNullDevice(path)) return;
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  try {
    if (!fs.existsSync(dirname(path))) fs.mkdirSync(dirname(path), { recursive: true });
    if (options.mustBeNew) create(path, bytes, newMode(options));
    else if (isStream(path)) writeStream(path, bytes);
    else writeStored(followLinks(path), bytes, options);
  } catch (error) {
    // The error would name the draft, or no file at all.
    if (isSystemError(error)) error.path = path;
    throw error;
  }
}

/** Whether the path takes bytes without storing them under its name: a character device, a FIFO or an open descriptor. */
export function isStream(path: string): boolean {
  if (HOST.files.isNullDevice(path)) return true;
  if (!fs.existsSync(path)) return false;
  const status = fs.statSync(path);
  return status.isCharacterDevice() || status.isFIFO() || isDescriptor(followLinks(path));
}

/** What writing to the path would destroy. A stream is not read, since that might never end. */
export function contentAtRisk(path: string): Buffer {
  const isStored = fs.existsSync(path) && !isStream(path) && fs.statSync(path).isFile();
  return isStored ? fs.readFileSync(path) : Buffer.alloc(0);
}

function isDescriptor(path: string): boolean {
  return HOST.files.descriptorAt(path) !== undefined;
}

/** Unlike realpath, it follows a link whose target is yet to be made, and stops at a descriptor. */
function followLinks(path: string): string {
  let current = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = fs.realpathSync.native(dirname(current));
    current = join(folder, basename(current));
    if (isDescriptor(current) || !fs.lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    const target = fs.readlinkSync(current);
    current = isAbsolute(target) ? target : `${folder}/${target}`;
  }
  return current;
}

/** A descriptor is used as it is: opening it again would fail for a socket, and lose the position in a file. */
function writeStream(path: string, bytes: Buffer): void {
  const descriptor = HOST.files.descriptorAt(followLinks(path));
  if (descriptor !== undefined) writeAll(descriptor, bytes);
  else withFile(path, fs.constants.O_WRONLY, undefined, (file) => writeAll(file, bytes));
}

function writeStored(path: string, bytes: Buffer, options: WriteOptions): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (!old) {
    replace(path, bytes, newMode(options));
    return;
  }
  if (!old.isFile()) throw Object.assign(new Error("it is not a regular file"), { errno: 0 });
  if (!options.isProgram) fs.accessSync(path, fs.constants.W_OK);
  const mode = options.isProgram ? old.mode | ((old.mode & 0o444) >> 2) : old.mode;
  const byDraft = (): void =>
    replace(path, bytes, 0o600, (draft) => {
      // In this order, because a new owner clears the set-user-ID bit.
      fs.fchownSync(draft, old.uid, old.gid);
      fs.fchmodSync(draft, mode);
      fs.fsyncSync(draft);
    });
  const inPlace = (): void => {
    overwrite(path, bytes);
    if (mode !== old.mode) fs.chmodSync(path, mode);
  };
  // A program that is running or read-only cannot be overwritten, so its other names keep the old one.
  const locked = options.isProgram ? ["ETXTBSY", "EACCES", "EBUSY", "EPERM"] : [];
  if (old.nlink > 1) attempt(inPlace, locked, byDraft);
  else attempt(byDraft, REPLACEMENT_REFUSED, inPlace);
}

function attempt(first: () => void, refusals: readonly string[], fallback: () => void): void {
  try {
    first();
  } catch (error) {
    if (!hasCode(error, refusals)) throw error;
    fallback();
  }
}

function newMode({ isProgram }: WriteOptions): number {
  return isProgram ? 0o777 : 0o666;
}

function replace(path: string, bytes: Buffer, mode: number, finish?: (draft: number) => void): void {
  const draft = join(dirname(path), `.draft-${randomBytes(8).toString("hex")}`);
  create(draft, bytes, mode, finish);
  try {
    HOST.files.moveOver(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function create(path: string, bytes: Buffer, mode: number, finish?: (file: number) => void): void {
  withFile(path, "wx", mode, (file) => {
    try {
      writeAll(file, bytes);
      finish?.(file);
    } catch (error) {
      fs.rmSync(path);
      throw error;
    }
  });
}

/** The file grows first, so a full disk shows before an old byte is lost. It is cut to its new length last. */
function overwrite(path: string, bytes: Buffer): void {
  withFile(path, "r+", undefined, (file) => {
    const old = fs.readFileSync(file);
    try {
      writeAll(file, bytes.subarray(old.length), old.length);
      writeAll(file, bytes.subarray(0, old.length), 0);
      fs.fsyncSync(file);
    } catch (error) {
      fs.ftruncateSync(file, old.length);
      writeAll(file, old, 0);
      throw error;
    }
    fs.ftruncateSync(file, bytes.length);
  });
}

function writeAll(file: number, bytes: Buffer, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(file, bytes, done, bytes.length - done, position === undefined ? null : position + done);
    } catch (error) {
      // An inherited pipe may be set not to block.
      if (!hasCode(error, ["EAGAIN"])) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_PAUSE_MS);
    }
  }
}

function withFile(path: string, flags: fs.OpenMode, mode: number | undefined, use: (file: number) => void): void {
  const file = fs.openSync(path, flags, mode);
  try {
    use(file);
  } finally {
    fs.closeSync(file);
  }
}

function hasCode(error: unknown, codes: readonly string[]): boolean {
  return isSystemError(error) && codes.includes(error.code ?? "");
}
