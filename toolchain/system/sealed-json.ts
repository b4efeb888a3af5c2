/**
 * The files in which one run leaves what it has worked out for later ones. Each starts with a checksum that also covers the
 * toolchain's stamp. So one that is damaged, or that another toolchain has made, counts as missing, and formats may change freely.
 */
import { digestOf, keyOf } from "./digest.ts";
import { writeWhole } from "./files/atomic-write.ts";
import { contentOf, unlessUnreadable } from "./files/read-file.ts";
import { INSTALLATION } from "./installation.ts";

export function readSealedJson<Data>(path: string): Data | undefined {
  const content = INSTALLATION.bundle && contentOf(path);
  if (!content) return undefined;
  const json = content.subarray(content.indexOf("\n") + 1);
  const seal = sealOf(json);
  return seal.equals(content.subarray(0, seal.length)) ? JSON.parse(json.toString()) : undefined;
}

/** It only saves time, so a failure to write is none of the command's. */
export function writeSealedJson(path: string, data: unknown): void {
  if (!INSTALLATION.bundle) return;
  const json = Buffer.from(JSON.stringify(data));
  unlessUnreadable(() => writeWhole(path, Buffer.concat([sealOf(json), json])));
}

function sealOf(json: Buffer): Buffer {
  return Buffer.from(`${keyOf(INSTALLATION.bundle, digestOf(json))}\n`);
}
