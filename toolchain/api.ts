/**
 * The package's programming interface. Its types name nothing from other files: they are a promise to callers,
 * which the toolchain's own types are not. A wrong call or a missing tool rejects with an Error named "UsageError".
 */
import { resolve } from "node:path";
import { buildProject } from "./build/build.ts";
import { watchProject } from "./build/watch/watch.ts";
import { hasErrors, type Diagnostic as Problem } from "./diagnostics/diagnostic.ts";
import { toRecord } from "./diagnostics/render.ts";
import { analyse } from "./project/analyse.ts";
import { findProjectRoot } from "./project/root.ts";

/** The path is absolute; lines and columns count from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint: string;
  readonly notes: readonly (Place & { readonly message: string })[];
}

export interface CheckOptions {
  /** The project's folder. The default is the project around the working directory. */
  readonly dir?: string;
}

export interface CheckResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export interface BuildOptions extends CheckOptions {
  readonly release?: boolean;
  readonly sanitize?: "address" | "thread";
  /** Where to write the program. The default is under build/. */
  readonly output?: string;
  readonly jobs?: number;
}

export interface BuildResult extends CheckResult {
  /** The program's absolute path, if it was built. */
  readonly executable: string | undefined;
  /** What the C++ compiler and the linker printed. */
  readonly compilerOutput: string;
}

export interface WatchOptions extends BuildOptions {
  /** For file systems that send no events. */
  readonly poll?: boolean;
  /** Called after the first build, and after each one that a change causes. */
  onBuild(result: BuildResult): void;
  /** Called when a build cannot be tried, as with a missing compiler. The watch goes on. */
  onError(error: unknown): void;
}

export interface Watcher {
  close(): Promise<void>;
}

/** Finds the errors in a project. It needs no C++ compiler and writes nothing into the project. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const root = await findProjectRoot(options.dir);
  const { diagnostics } = await analyse(root);
  return { ok: !hasErrors(diagnostics), diagnostics: toRecords(root, diagnostics) };
}

export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const root = await findProjectRoot(options.dir);
  return toResult(await buildProject(root, toBuildOptions(options)));
}

export async function watch(options: WatchOptions): Promise<Watcher> {
  return watchProject(await findProjectRoot(options.dir), {
    ...toBuildOptions(options),
    poll: options.poll,
    onRound: ({ result }) => options.onBuild(toResult(result)),
    onFailure: (error) => options.onError(error),
  });
}

function toBuildOptions({ release, sanitize, output, jobs }: BuildOptions): BuildOptions {
  return { release, sanitize, jobs, output: output === undefined ? undefined : resolve(output) };
}

function toResult(built: Awaited<ReturnType<typeof buildProject>>): BuildResult {
  const { project, diagnostics, executable, compilerOutput } = built;
  return {
    ok: executable !== undefined,
    diagnostics: toRecords(project.root, diagnostics),
    executable,
    compilerOutput,
  };
}

function toRecords(root: string, diagnostics: readonly Problem[]): Diagnostic[] {
  return diagnostics.map((found) => toRecord(found, (path) => resolve(root, path)));
}
