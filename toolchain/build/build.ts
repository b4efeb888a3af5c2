import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { CppProgram } from "../codegen/cpp-program.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { type Analysis, analyse } from "../project/analyse.ts";
import type { Project } from "../project/project.ts";
import { CheckRecords } from "../project/records/check-records.ts";
import type { Program } from "../semantics/model/program.ts";
import { type Need, needsOf } from "../semantics/whole-program/needs.ts";
import { keyOf } from "../system/digest.ts";
import { Timeline } from "../system/timeline.ts";
import { ArtifactCache } from "./cache/artifact-cache.ts";
import { evictUnused } from "./cache/eviction.ts";
import { nativeInputsOf, type ToolLookups } from "./cache/native-inputs.ts";
import { foldersFor } from "./folders.ts";
import { type Job, type JobContext, runtimePartName } from "./jobs.ts";
import { findLibraries, type NeededLibrary } from "./libraries/find-libraries.ts";
import { type Plan, planPatch, planWhole, type WholeBuild } from "./plan.ts";
import { Compilation, type Compiled, type CompileOptions } from "./steps/compile.ts";
import { explain, type Rebuilt } from "./steps/explain.ts";
import { flagWarnings } from "./steps/flag-warnings.ts";
import { checkOutputPath, copyProgram, link } from "./steps/link.ts";
import { PrestartedTools } from "./steps/prestarted-tools.ts";
import { renewTakenNames } from "./steps/taken-names.ts";
import { findCompiler } from "./tools/compiler.ts";
import { flagsFor, searchFor } from "./tools/flags.ts";
import { findLauncher } from "./tools/launcher.ts";
import { refuseMissingSanitizer, refuseWhatIsLacking } from "./tools/refusals.ts";
import { nameOf, type Variant, type VariantOptions, variantOf } from "./variant.ts";

export interface BuildOptions extends CompileOptions, VariantOptions {
  /** An absolute path for a copy of the program. */
  readonly output?: string | undefined;
  /** Overrides the setting. */
  readonly launcher?: string | undefined;
  readonly timings?: boolean | undefined;
}

export interface BuildResult {
  readonly project: Project;
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined when the build has failed. */
  readonly executable: string | undefined;
  /** The C++ of the whole program, without the patches of a watch. Undefined when there was none. */
  readonly cpp?: CppProgram | undefined;
  readonly libraries?: readonly NeededLibrary[] | undefined;
  /** What the C++ compiler and the linker printed. */
  readonly compilerOutput: string;
  readonly rebuilt: readonly Rebuilt[];
  readonly wasLinked: boolean;
  /** The files, present or absent, that the C++ compiler and the linker depended on. */
  readonly nativeInputs: readonly string[];
  /** Undefined when not all that they depended on is known. */
  readonly toolLookups?: ToolLookups | undefined;
  /** The trace's path, if one was asked for. */
  readonly timings?: string | undefined;
}

export async function buildProject(root: string, options: BuildOptions = {}): Promise<BuildResult> {
  const timeline = new Timeline();
  const records = new CheckRecords(root, "program", "project");
  return new Builder().build(await analyse(root, { writeInstances: true, records, timeline }), options, timeline);
}

export function buildAnalysed(analysis: Analysis, options: BuildOptions): Promise<BuildResult> {
  return new Builder().build(analysis, options, new Timeline());
}

export function unbuilt({ project, diagnostics }: Analysis): BuildResult {
  return {
    project,
    diagnostics,
    executable: undefined,
    compilerOutput: "",
    rebuilt: [],
    wasLinked: false,
    nativeInputs: [],
  };
}

export async function jobContextFor(
  project: Project,
  variant: Variant,
  launcher?: string,
  needs: readonly Need[] = [],
): Promise<JobContext> {
  const folders = foldersFor(project.outputRoot, nameOf(variant));
  const compiler = await findCompiler(project.settings, project.root, variant.target);
  refuseWhatIsLacking(variant, compiler);
  const flags = await flagsFor(project, variant, compiler, folders, needs);
  return { project, variant, compiler, folders, flags, launcher: findLauncher(launcher, project) };
}

/** For a build that has failed: a library that an earlier one found may have moved, or be gone. */
async function haveLibrariesChanged({ project, variant, compiler, flags }: JobContext): Promise<boolean> {
  const found = await findLibraries(flags.needed, { ...searchFor(project, variant, compiler), isAfresh: true });
  return keyOf(found) !== keyOf(flags.needed);
}

/** Builds one variant of one project, again and again. A later build patches the last whole one where it can. */
export class Builder {
  private readonly artifacts = new ArtifactCache();
  private readonly prestarted = new PrestartedTools();
  private lastWhole: WholeBuild | undefined;
  /** It may have failed to compile. */
  private lastPlanned: WholeBuild | undefined;
  private lastContext: JobContext | undefined;

  /** Starts the tools that the next build will probably need. They wait until then, or until `close`. */
  prepare(): void {
    if (this.lastContext) this.prestarted.prepare(this.lastContext);
  }

  close(): Promise<void> {
    return this.prestarted.close();
  }

  async build(analysis: Analysis, options: BuildOptions, timeline: Timeline): Promise<BuildResult> {
    const { project, program } = analysis;
    if (options.output) checkOutputPath(options.output);
    if (!program) return unbuilt(analysis);
    const context = {
      ...(await jobContextFor(project, variantOf(options), options.launcher, needsOf(program))),
      prestarted: this.prestarted,
    };
    this.lastContext = context;
    const { jobs, patch, whole, artifacts, ran, output } = await this.compile(
      analysis,
      program,
      context,
      options,
      timeline,
    );
    if (!artifacts && jobs.some(({ name }) => name === runtimePartName("foreign"))) {
      if (await renewTakenNames(program, context, options.signal)) {
        this.lastWhole = undefined;
        return this.build(analysis, options, timeline);
      }
    }
    if (!artifacts && (await haveLibrariesChanged(context))) return this.build(analysis, options, timeline);
    const rebuilt = explain(jobs, ran, patch, context.folders);
    const diagnostics = [...analysis.diagnostics, ...flagWarnings(context)];
    if (!artifacts) await refuseMissingSanitizer(context, options.signal);
    if (!artifacts) return { ...unbuilt(analysis), diagnostics, cpp: whole.cpp, rebuilt, compilerOutput: output };

    const objects = artifacts.map(({ artifact }) => artifact);
    const linked = await timeline.time("link", () => link(objects, context, patch !== undefined, options.signal));
    const { executable, wasLinked } = linked;
    if (!executable && (await haveLibrariesChanged(context))) return this.build(analysis, options, timeline);
    if (executable) this.lastWhole = whole;
    else await refuseMissingSanitizer(context, options.signal);
    if (ran.size > 0) evictUnused(context.folders, jobs, [...ran.keys()]);
    return {
      project,
      cpp: whole.cpp,
      libraries: context.flags.needed,
      rebuilt,
      wasLinked,
      diagnostics: [...diagnostics, ...linked.diagnostics],
      executable:
        executable && options.output
          ? await copyProgram(executable, options.output, context.compiler.target)
          : executable,
      compilerOutput: output + linked.output,
      ...nativeInputsOf(artifacts, linked, context),
      timings: options.timings ? timeline.write(join(context.folders.work, "timings.json")) : undefined,
    };
  }

  /** A unit that has not changed is printed only if its object turns out to be gone or out of date. */
  private async compile(
    { saveRecord }: Analysis,
    program: Program,
    context: JobContext,
    options: BuildOptions,
    timeline: Timeline,
  ): Promise<Plan & Compiled> {
    const { lastWhole } = this;
    const compilation = new Compilation(context, this.artifacts, timeline, options);
    const startEarly = async (job: Job): Promise<void> => {
      compilation.start(job);
      await setImmediate();
    };
    const unkept = new Set<string>();
    try {
      for (;;) {
        const plan = await timeline.time(
          "generate C++",
          async () =>
            (unkept.size === 0 && lastWhole && (await planPatch(program, context, lastWhole, startEarly))) ||
            planWhole(program, context, this.lastPlanned, unkept, startEarly),
        );
        if (!plan.patch) this.lastPlanned = plan.whole;
        const keepRecords = async (): Promise<void> => {
          // The compilers start meanwhile.
          await setImmediate();
          plan.finish();
          if (!plan.patch) saveRecord?.();
        };
        const [compiled] = await Promise.all([compilation.finish(plan.jobs), keepRecords()]);
        if (compiled.unprinted.length === 0) return { ...plan, ...compiled };
        for (const { name } of compiled.unprinted) unkept.add(name);
      }
    } finally {
      await compilation.settle();
    }
  }
}
