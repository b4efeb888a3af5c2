import { rmSync } from "node:fs";
import { join } from "node:path";
import type { CppProgram } from "../codegen/cpp-program.ts";
import { generateCpp } from "../codegen/generate-cpp.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { type Analysis, analyse } from "../project/analyse.ts";
import { namesIn } from "../project/listing.ts";
import type { Project } from "../project/project.ts";
import { removeUnusedObjects } from "./clean.ts";
import { type CompileOptions, compileAll } from "./compile.ts";
import { findCompiler } from "./compiler.ts";
import { writeWhole } from "./files.ts";
import { flagsFor, nameOf, type Variant } from "./flags.ts";
import { type Folders, foldersFor } from "./folders.ts";
import { planJobs } from "./jobs.ts";
import { checkOutputPath, copyProgram, link } from "./link.ts";

export interface BuildOptions extends CompileOptions, Omit<Variant, "profile"> {
  readonly release?: boolean | undefined;
  /** An absolute path for a copy of the program. */
  readonly output?: string | undefined;
}

export interface BuildResult {
  readonly project: Project;
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined when the build has failed. */
  readonly executable: string | undefined;
  /** What the C++ compiler and the linker printed. */
  readonly compilerOutput: string;
  /** The names of the C++ files that were compiled. */
  readonly compiled: readonly string[];
}

export async function buildProject(root: string, options: BuildOptions = {}): Promise<BuildResult> {
  return buildAnalysed(await analyse(root, { writeInstances: true }), options);
}

export function unbuilt({ project, diagnostics }: Analysis): BuildResult {
  return { project, diagnostics, executable: undefined, compilerOutput: "", compiled: [] };
}

export async function buildAnalysed(analysis: Analysis, options: BuildOptions): Promise<BuildResult> {
  const { project, program } = analysis;
  if (options.output) checkOutputPath(options.output);
  if (!program) return unbuilt(analysis);
  const { release, sanitize, leaks, trapUnsafe } = options;
  const variant: Variant = { profile: release ? "release" : "development", sanitize, leaks, trapUnsafe };
  const folders = foldersFor(project.root, nameOf(variant));
  const compiler = await findCompiler(project.settings, project.root);
  const context = { project, variant, compiler, folders, flags: await flagsFor(project, variant, compiler, folders) };

  const cpp = generateCpp(program, { ...variant, hasCppFiles: project.cpp.sources.length > 0 });
  writeCpp(cpp, folders);
  const jobs = planJobs(cpp, context);
  const { objects, compiled, output } = await compileAll(jobs, context, options);
  if (!objects) return { ...unbuilt(analysis), compiled, compilerOutput: output };
  const linked = await link(objects, context, options.signal);
  if (compiled.length > 0) removeUnusedObjects(folders.objects, jobs);
  return {
    project,
    compiled,
    diagnostics: [...analysis.diagnostics, ...linked.diagnostics],
    executable:
      linked.executable && options.output ? await copyProgram(linked.executable, options.output) : linked.executable,
    compilerOutput: output + linked.output,
  };
}

/** The units under their plain names, for people to read, and the headers for the project's C++ files. */
function writeCpp({ units, headers }: CppProgram, { cpp: folder }: Folders): void {
  const files = new Map([...units, ...headers].map(({ name, text }) => [name, text]));
  for (const name of namesIn(folder))
    if (/\.(cpp|h)$/.test(name) && !files.has(name)) rmSync(join(folder, name), { force: true });
  for (const [name, text] of files) writeWhole(join(folder, name), Buffer.from(text, "latin1"));
}
