/**
 * Results that are slow to work out, kept in the user's cache for later runs. A memo's file starts with a checksum that
 * also covers the toolchain's stamp, so one that is damaged, or that another toolchain has made, counts as missing.
 */
import { join } from "node:path";
import { digestOf, keyOf } from "./digest.ts";
import { writeWhole } from "./files/atomic-write.ts";
import { contentOf, unlessUnreadable } from "./files/read-file.ts";
import { INSTALLATION } from "./installation.ts";
import { sharedCache } from "./shared-cache.ts";

export class Memos<Value> {
  private readonly folder = INSTALLATION.bundle && sharedCache();

  /** `inputs` is what all of these memos depend on. */
  constructor(private readonly inputs: string) {}

  get(key: string): Value | undefined {
    const stored = this.folder && contentOf(this.pathOf(key))?.toString();
    if (!stored) return undefined;
    const json = stored.slice(stored.indexOf("\n") + 1);
    return stored.startsWith(checksumOf(json)) ? JSON.parse(json) : undefined;
  }

  set(key: string, value: Value): void {
    if (!this.folder) return;
    const json = JSON.stringify(value);
    unlessUnreadable(() => writeWhole(this.pathOf(key), `${checksumOf(json)}\n${json}`));
  }

  private pathOf(key: string): string {
    return join(this.folder ?? "", `${keyOf(INSTALLATION.bundle?.path, this.inputs, key)}.memo`);
  }
}

function checksumOf(json: string): string {
  return digestOf(`${INSTALLATION.bundle?.stamp}\n${json}`);
}
