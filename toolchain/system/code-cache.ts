/**
 * Keeps V8's bytecode of a script from one run to the next. V8 compiles a function at its first call, so the cache is
 * written when a run ends, and has all that this run and the earlier ones have called. It is renewed at growing
 * intervals, and so comes to hold what is used often.
 *
 * The file is a checksum, a byte that counts the renewals, and V8's data. V8 itself compares little more than the
 * script's length, and crashes on damaged data, so the checksum covers the script's stamp too.
 */
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { keyOf } from "./digest.ts";
import { writeWhole } from "./files/atomic-write.ts";
import { contentOf, statusOf } from "./files/read-file.ts";
import { stampOf } from "./files/stamps.ts";
import { sharedCache } from "./shared-cache.ts";

const CHECKSUM_BYTES = 20;
const RENEWAL_INTERVALS_S = [10, 60, 300, 3600];
/** A run that has used less processor time, such as a build with nothing to do, has little to add. */
const LEAST_WORK_MS = 50;

/** Each `purpose` has a cache of its own, so that it loads only its own code. */
export function compileWithCache(path: string, purpose: string): Script {
  const stamp = stampOf(path);
  const bytes = readFileSync(path);
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const folder = sharedCache();
  if (!folder) return new Script(source, { filename: path });

  // The tag stands for V8's version, its flags and the processor's features.
  const tag = cachedDataVersionTag();
  const cachePath = join(folder, `${keyOf(path, purpose, process.version, process.arch, tag)}.bytecode`);
  const checksumOf = (content: Buffer): Buffer => createHash("sha1").update(`${stamp}\n`).update(content).digest();
  const stored = contentOf(cachePath);
  const content = stored?.subarray(CHECKSUM_BYTES);
  const sound = content && stored?.subarray(0, CHECKSUM_BYTES).equals(checksumOf(content)) ? content : undefined;
  const script = new Script(source, { filename: path, cachedData: sound?.subarray(1) });
  const renewals = script.cachedDataRejected ? undefined : sound?.[0];

  const start = process.cpuUsage();
  process.once("exit", () => {
    if (renewals !== undefined && !isRenewalDue(cachePath, renewals, process.cpuUsage(start))) return;
    if (cachedDataVersionTag() !== tag) return;
    const count = Math.min((renewals ?? -1) + 1, RENEWAL_INTERVALS_S.length - 1);
    const renewed = Buffer.concat([Buffer.of(count), script.createCachedData()]);
    try {
      writeWhole(cachePath, Buffer.concat([checksumOf(renewed), renewed]));
    } catch {
      // The disk is full, or the folder is gone. The next run compiles again.
    }
  });
  return script;
}

function isRenewalDue(cachePath: string, renewals: number, { user, system }: NodeJS.CpuUsage): boolean {
  const ageInSeconds = (Date.now() - (statusOf(cachePath)?.mtimeMs ?? 0)) / 1000;
  return (user + system) / 1000 > LEAST_WORK_MS && ageInSeconds > (RENEWAL_INTERVALS_S[renewals] ?? 0);
}
