import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import pLimit, { type LimitFunction } from "p-limit";
import { replaceFile, writeWhole } from "../../system/files/atomic-write.ts";
import { isWithin } from "../../system/files/paths.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { runTool } from "../../system/processes/tools.ts";
import type { Timeline } from "../../system/timeline.ts";
import type { Artifact, ArtifactCache, CheckedInputs } from "../cache/artifact-cache.ts";
import { artifactPath, type Job, type JobContext, sourcePath } from "../jobs.ts";
import { filesReadByCompiler, readDepfile } from "../tracking/depfile.ts";
import { type FileState, stateOf } from "../tracking/file-state.ts";
import { headerStates } from "../tracking/headers.ts";

export interface CompileOptions {
  readonly jobs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  onProgress?(done: number, total: number): void;
}

export interface Compiled {
  /** In the order of the jobs; undefined when one has failed. */
  readonly artifacts: readonly Artifact[] | undefined;
  /** The jobs that ran, each with the header that made it necessary, if one did. */
  readonly ran: ReadonlyMap<Job, FileState | undefined>;
  readonly output: string;
  /** The jobs that would have to run, but have no source. If there are any, the others may still be running. */
  readonly unprinted: readonly Job[];
}

/** The compiler's command line, but for its files. */
export function commandFor(job: Pick<Job, "flags" | "makes" | "precompiled">, { compiler }: JobContext): string[] {
  // Without -fpch-deps g++ would not list the headers inside the precompiled one.
  const precompiled = job.precompiled
    ? ["-include", sourcePath(job.precompiled), ...(compiler.isClang ? [] : ["-fpch-deps"])]
    : [];
  return [
    ...compiler.command,
    ...job.flags,
    ...precompiled,
    "-pipe",
    ...(job.makes === "header" ? ["-x", "c++-header"] : ["-c"]),
  ];
}

/** Makes the compiler list the headers that it reads. */
export function trackingFlags(depfile: string, { compiler, flags }: JobContext): string[] {
  const listing = ["-MD", "-MT", "artifact", "-MF", depfile];
  // A user's or a wrapper's -MMD would leave out the system headers. Only an option past the driver overrules it.
  const { words } = flags.plans.foreign;
  if (compiler.isClang)
    return [...listing, ...(words.includes("-dependency-file") ? ["-Xclang", "-sys-header-deps"] : [])];
  const overruling = words.includes("-MMD") ? ["-Xpreprocessor", "-MD", "-Xpreprocessor", depfile] : [];
  // g++ would name a system header that is a link by its target.
  return [...listing, ...overruling, "-fno-canonical-system-headers"];
}

/** Runs the jobs whose artifacts are missing, damaged or out of date. After a failure no further job starts. */
export class Compilation {
  private readonly checkedInputs: CheckedInputs = new Map();
  /** These two go by the jobs' stems. */
  private readonly found = new Map<string, ReturnType<ArtifactCache["find"]>>();
  private readonly started = new Map<string, Promise<void>>();
  private readonly ran = new Map<Job, FileState | undefined>();
  private readonly limit: LimitFunction;
  private output = "";
  private hasFailed = false;
  private knowsAllJobs = false;

  constructor(
    private readonly context: JobContext,
    private readonly store: ArtifactCache,
    private readonly timeline: Timeline,
    private readonly options: CompileOptions,
  ) {
    // One more than there are cores, so that none idles while the next job is being started.
    this.limit = pLimit(options.jobs ?? availableParallelism() + 1);
  }

  /** A job may be started before the others are known. `finish` or `settle` must follow. */
  start(job: Job): Promise<void> | undefined {
    if (this.started.has(job.stem) || !this.isStale(job)) return this.started.get(job.stem);
    const header = job.precompiled && this.start(job.precompiled);
    const queue = (): Promise<void> => this.limit(() => this.run(job));
    const running = header ? header.then(queue) : queue();
    // `finish` passes its error on.
    running.catch(() => {});
    this.started.set(job.stem, running);
    return running;
  }

  async finish(jobs: readonly Job[]): Promise<Compiled> {
    const stale = jobs.filter((job) => this.isStale(job));
    const unprinted = stale.filter(({ source }) => !source);
    for (const job of stale.toSorted((a, b) => (b.source?.length ?? 0) - (a.source?.length ?? 0)))
      if (job.source) this.start(job);
    if (unprinted.length > 0) return { artifacts: undefined, ran: this.ran, output: this.output, unprinted };
    this.knowsAllJobs = true;
    this.reportProgress();
    await this.settle();
    await Promise.all(this.started.values());
    const artifacts = this.hasFailed ? undefined : jobs.flatMap(({ stem }) => this.found.get(stem)?.fresh ?? []);
    return { artifacts, ran: this.ran, output: this.output, unprinted };
  }

  /** No compiler may still be running when an error is passed on. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.started.values());
  }

  private isStale(job: Job): boolean {
    const found = this.found.get(job.stem) ?? this.store.find(job, this.checkedInputs);
    this.found.set(job.stem, found);
    return !found.fresh;
  }

  private async run(job: Job): Promise<void> {
    if (this.hasFailed) return;
    const { changed } = this.found.get(job.stem) ?? {};
    const result = await this.timeline.time(`compile ${job.name}`, () =>
      compile(job, changed, this.context, this.store, this.options.signal),
    );
    this.ran.set(job, changed);
    this.found.set(job.stem, result);
    // A mistake in a header shows in every unit, and once is enough.
    if (!this.hasFailed) this.output += result.output;
    this.hasFailed ||= !result.fresh;
    this.reportProgress();
  }

  private reportProgress(): void {
    if (this.knowsAllJobs && this.started.size > 0) this.options.onProgress?.(this.ran.size, this.started.size);
  }
}

async function compile(
  job: Job,
  changed: FileState | undefined,
  context: JobContext,
  store: ArtifactCache,
  signal: AbortSignal | undefined,
): Promise<{ fresh?: Artifact; output: string }> {
  const { launcher, project } = context;
  writeWhole(sourcePath(job), job.source as Buffer);
  let output = "";
  let made: Artifact | undefined;
  await replaceFile(artifactPath(job), async (draft) => {
    const depfile = `${draft}.d`;
    const startedAt = Date.now();
    try {
      if (!(await context.prestarted?.compile(job, context, { object: draft, depfile }, signal))) {
        const files = [...trackingFlags(depfile, context), sourcePath(job), "-o", draft];
        // ccache does not notice a header that has appeared, and would hand back the old object.
        const variables = changed && changed.stamp === undefined ? { CCACHE_RECACHE: "1" } : undefined;
        const command = [...launcher.command, ...commandFor(job, context), ...files];
        const result = await runTool(command, project.root, signal, variables);
        output = result.output;
        if (!result.ok) return false;
      }
      made = { artifact: stateOf(draft), inputs: inputsOf(job, depfile, startedAt, context) };
      return true;
    } finally {
      rmSync(depfile, { force: true });
    }
  });
  if (!made) return { output };
  const fresh = { ...made, artifact: stateOf(artifactPath(job)) };
  // Another build may have put its own artifact there meanwhile, made from other headers.
  if (fresh.artifact.digest === made.artifact.digest) store.save(job, fresh);
  return { fresh, output };
}

function inputsOf(job: Job, depfile: string, startedAt: number, { project, folders }: JobContext): FileState[] {
  const isOurs = (path: string): boolean => isWithin(folders.objects, path) || isWithin(folders.shared, path);
  const read = filesReadByCompiler(readDepfile(depfile), project.root);
  return headerStates({
    texts: [String(job.source), ...job.flags],
    headers: read.filter((path) => !isOurs(path)),
    searchPath: job.searchPath,
    workingFolder: project.root,
    startedAt,
    isCovered: (path) => isWithin(folders.work, path) || isWithin(INSTALLATION.runtime, path),
  });
}
