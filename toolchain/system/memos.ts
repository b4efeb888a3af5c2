/** Results that are slow to work out, kept in the user's cache for later runs. */
import { join } from "node:path";
import { keyOf } from "./digest.ts";
import { INSTALLATION } from "./installation.ts";
import { readSealedJson, writeSealedJson } from "./sealed-json.ts";
import { sharedCache } from "./shared-cache.ts";

export class Memos<Value> {
  private readonly folder = INSTALLATION.bundle && sharedCache();

  /** `inputs` is what all of these memos depend on. */
  constructor(private readonly inputs: string) {}

  get(key: string): Value | undefined {
    return this.folder ? readSealedJson(this.pathOf(key)) : undefined;
  }

  set(key: string, value: Value): void {
    if (this.folder) writeSealedJson(this.pathOf(key), value);
  }

  private pathOf(key: string): string {
    return join(this.folder ?? "", `${keyOf(INSTALLATION.bundle?.path, this.inputs, key)}.memo`);
  }
}
