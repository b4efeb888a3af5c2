import { rmSync, utimesSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import pLimit from "p-limit";
import * as v from "valibot";
import { isWithin } from "../project/listing.ts";
import { contentOf, readJson, replaceFile, writeWhole } from "./files.ts";
import { FILE_STATE, type FileState, headerStates, isUnchanged, parseDepfile, stateOf } from "./inputs.ts";
import { type Job, type JobContext, productPath, sourcePath } from "./jobs.ts";
import { runTool } from "./processes.ts";

/** Written last, so a product without one counts as unfinished. */
const RECORD = v.object({ product: FILE_STATE, inputs: v.array(FILE_STATE) });

export interface CompileOptions {
  readonly jobs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  onProgress?(done: number, total: number): void;
}

export interface Compiled {
  /** In the order of the jobs; undefined when one has failed. */
  readonly objects: readonly FileState[] | undefined;
  /** The names of the jobs that ran. */
  readonly compiled: readonly string[];
  readonly output: string;
}

/** Runs the jobs whose products are missing, damaged or out of date. After a failure no further job starts. */
export async function compileAll(
  jobs: readonly Job[],
  context: JobContext,
  options: CompileOptions,
): Promise<Compiled> {
  const products = new Map(jobs.map((job) => [job, freshProduct(job)]));
  const stale = jobs.filter((job) => !products.get(job));
  const headers = [...new Set(stale.flatMap((job) => job.precompiled ?? []))].filter((job) => !freshProduct(job));
  const limit = pLimit(options.jobs ?? availableParallelism());
  const compiled: string[] = [];
  let output = "";
  let hasFailed = false;
  const start = (job: Job): Promise<void> =>
    limit(async () => {
      if (hasFailed) return;
      const result = await compile(job, context, options.signal);
      products.set(job, result.product);
      // A mistake in a header shows in every unit, and once is enough.
      if (!hasFailed) output += result.output;
      hasFailed ||= !result.product;
      compiled.push(job.name);
      options.onProgress?.(compiled.length, stale.length + headers.length);
    });

  if (stale.length > 0) options.onProgress?.(0, stale.length + headers.length);
  const headersDone = Promise.all(headers.map(start));
  const largestFirst = stale.toSorted((a, b) => b.source.length - a.source.length);
  const running = largestFirst.map((job) => (job.precompiled ? headersDone.then(() => start(job)) : start(job)));
  // All are awaited, so that no compiler is still running when an error is passed on.
  for (const ended of await Promise.allSettled([headersDone, ...running]))
    if (ended.status === "rejected") throw ended.reason;
  return { objects: hasFailed ? undefined : jobs.flatMap((job) => products.get(job) ?? []), compiled, output };
}

function recordPath({ stem }: Job): string {
  return `${stem}.json`;
}

function freshProduct(job: Job): FileState | undefined {
  const record = v.safeParse(RECORD, readJson(recordPath(job)));
  if (!record.success) return undefined;
  const product = { ...record.output.product, path: productPath(job) };
  if (product.digest === undefined || ![product, ...record.output.inputs].every(isUnchanged)) return undefined;
  // The record's date says when the product was last used.
  const now = new Date();
  utimesSync(recordPath(job), now, now);
  return product;
}

async function compile(
  job: Job,
  { compiler, project, folders }: JobContext,
  signal: AbortSignal | undefined,
): Promise<{ product: FileState | undefined; output: string }> {
  writeWhole(sourcePath(job), job.source);
  const command = [...compiler.command, ...job.flags];
  if (job.precompiled) command.push("-include", sourcePath(job.precompiled));
  command.push(...(job.makes === "header" ? ["-x", "c++-header"] : ["-c"]), sourcePath(job));
  let output = "";
  let record: v.InferOutput<typeof RECORD> | undefined;
  await replaceFile(productPath(job), async (draft) => {
    const depfile = `${draft}.d`;
    const startedAt = Date.now();
    try {
      const tracking = job.includeDirs ? ["-MD", "-MT", "product", "-MF", depfile] : [];
      const result = await runTool([...command, ...tracking, "-o", draft], project.root, signal);
      output = result.output;
      if (!result.ok) return false;
      const read = parseDepfile(String(contentOf(depfile) ?? "")).map((path) => resolve(project.root, path));
      // The key covers the headers that we write.
      const headers = read.filter((path) => !isWithin(folders.work, path));
      const inputs = headerStates(headers, job.includeDirs ?? [], startedAt);
      record = { product: stateOf(draft), inputs };
      return true;
    } finally {
      rmSync(depfile, { force: true });
    }
  });
  if (!record) return { product: undefined, output };
  const product = stateOf(productPath(job));
  // Another build may have put its own product there meanwhile, made from other headers.
  if (product.digest === record.product.digest) writeWhole(recordPath(job), JSON.stringify({ ...record, product }));
  return { product, output };
}
