import { readFileSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { buildAnalysed, jobContextFor } from "../build/build.ts";
import { ArtifactCache } from "../build/cache/artifact-cache.ts";
import { JobPlanner } from "../build/jobs.ts";
import { Compilation, type Compiled } from "../build/steps/compile.ts";
import { checkOutputPath, copyProgram } from "../build/steps/link.ts";
import { writeUnitHeaders } from "../build/steps/readable-cpp.ts";
import { knownTakenNames, renewTakenNames } from "../build/steps/taken-names.ts";
import { findCompiler } from "../build/tools/compiler.ts";
import { variantOf } from "../build/variant.ts";
import { type CppProgram, filesOf } from "../codegen/cpp-program.ts";
import { generateCpp } from "../codegen/generate-cpp.ts";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.ts";
import { type Analysis, analyseProject } from "../project/analyse.ts";
import { warnOfArithmetic } from "../project/config/arithmetic-flags.ts";
import { isSource } from "../project/reading/layout.ts";
import { GENERATED_MARK } from "../project/writing/generated-folder.ts";
import { needsOf } from "../semantics/whole-program/needs.ts";
import { isFile, isWithin } from "../system/files/paths.ts";
import { contentAtRisk, isStream, type WriteOptions, writeUserFile } from "../system/files/write-file.ts";
import { INSTALLATION } from "../system/installation.ts";
import { HOST } from "../system/platform/host.ts";
import { runTool, startTool } from "../system/processes/tools.ts";
import { Timeline } from "../system/timeline.ts";
import { UsageError } from "../system/usage-error.ts";
import type { DriverCall } from "./arguments.ts";
import { depfileFlags, depfilePath, writeDepfile } from "./depfile.ts";
import { mergeParts, objectSource, type Part, partsIn } from "./objects.ts";
import { partOf, projectOf, readPart } from "./parts.ts";

export interface DriverOutput {
  diagnostics(found: readonly Diagnostic[]): void;
  /** What the C++ compiler has printed. */
  messages(text: string): void;
  result(content: Buffer): void;
}

/** A C++ file that includes one of these sees the program's classes, so it must wait for the link too. */
const SEES_CLASSES = /^\s*#\s*include\s*["<](?:stdafx|header(?:_[\w.-]+\.ai)?)\.h[">]/m;

/** With these the C++ compiler must know the output's true name, from which it derives those of other files. */
const NAMES_FILES_AFTER_OUTPUT =
  /^-(?:-coverage|gsplit-dwarf|f(?:test-coverage|profile-|branch-probabilities|stack-usage|callgraph-info|dump-|time-trace|save-))/;

/** Carries out one call of `sappeur cc`. Each step returns whether it has succeeded. */
export class Driver {
  constructor(
    private readonly call: DriverCall,
    private readonly scratch: string,
    private readonly show: DriverOutput,
  ) {}

  async run(): Promise<boolean> {
    const { stage, units, cppFiles, output } = this.call;
    const missing = [...units, ...cppFiles].find((path) => !isFile(path));
    if (missing) throw new UsageError(`There is no file ${missing}.`);
    if (output && (isSource(output) || cppFiles.some((path) => resolve(path) === resolve(output))))
      throw new UsageError(`-o would overwrite the source file ${output}.`);
    this.show.diagnostics(warnOfArithmetic(this.call.flags, "the command line"));
    if (stage === "link")
      return this.link(output ?? ((await findCompiler({})).target.system === "windows" ? "a.exe" : "a.out"));
    if (stage === "emit" && units.length > 0) return this.emit();
    if (stage === "emit")
      return output ? this.produce(["-E", ...cppFiles], output) : this.runCompiler(["-E", ...cppFiles]);
    for (const path of [...units, ...cppFiles]) {
      if (!(await this.compile(path, output ?? `${parse(path).name}.o`))) return false;
    }
    return true;
  }

  private async emit(): Promise<boolean> {
    const part = this.read(this.call.units);
    const program = part && (await this.check(part, false)).program;
    if (!program) return false;
    const { units } = generateCpp(program, { profile: "development", hasCppFiles: false });
    const content = Buffer.from(units.flatMap(({ text, shared }) => (shared ? [] : text)).join("\n"), "latin1");
    if (this.call.output) writeUserFile(this.call.output, content);
    else this.show.result(content);
    return true;
  }

  private async compile(path: string, object: string): Promise<boolean> {
    checkOutputPath(object);
    const isUnit = this.call.units.includes(path);
    if (!isUnit && !seesClasses(path)) return this.compileCpp(path, object);
    const part = isUnit ? this.read([path]) : this.cppPart([path]);
    const headers = part && (isUnit ? await this.checkWithCpp(part, object) : []);
    if (!part || !headers) return false;
    const { command } = await findCompiler({});
    const draft = join(this.scratch, "unit.o");
    const tool = await startTool([...command, "-x", "c++", "-c", "-", "-o", draft], ".");
    const { ok, output } = await tool.finish(objectSource(part));
    this.show.messages(output);
    if (!ok) return false;
    writeUserFile(object, readFileSync(draft));
    writeDepfile(this.call, object, [...Object.keys(part.files), ...headers]);
    return true;
  }

  private async compileCpp(path: string, object: string): Promise<boolean> {
    const depfile = depfilePath(this.call, object);
    const draft = join(this.scratch, "rule.d");
    const flags = depfile ? depfileFlags(this.call, object, draft) : [];
    if (!(await this.produce([...flags, "-c", path], object))) return false;
    if (depfile) writeUserFile(depfile, readFileSync(draft));
    return true;
  }

  /** Inline C++ is compiled now too, so that its errors come with its unit. Returns the project's headers that it read. */
  private async checkWithCpp(part: Part, object: string): Promise<string[] | undefined> {
    const { project, program } = await this.check(part, false);
    if (!program) return undefined;
    const context = await jobContextFor(project, variantOf({}), undefined, needsOf(program));
    const compileForeignUnits = (): Promise<Compiled> => {
      const cpp = generateCpp(program, {
        profile: "development",
        hasCppFiles: false,
        takenNames: knownTakenNames(context),
      });
      this.saveTemps(cpp, object);
      writeUnitHeaders(cpp.units, context);
      const planner = new JobPlanner(context);
      const jobs = cpp.units.flatMap((unit) => (unit.foreign ? planner.unit(unit, cpp) : []));
      return new Compilation(context, new ArtifactCache(), new Timeline(), {}).finish(jobs);
    };
    const first = await compileForeignUnits();
    const { artifacts, output } =
      !first.artifacts && (await renewTakenNames(program, context)) ? await compileForeignUnits() : first;
    this.show.messages(output);
    return artifacts && ownHeaders(artifacts.flatMap(({ inputs }) => inputs.map(({ path }) => path)));
  }

  private async link(output: string): Promise<boolean> {
    const { units, cppFiles, linked } = this.call;
    const held = new Map(linked.map((word) => [word, word.startsWith("-") ? [] : partsIn(word)]));
    const parts = [...held.values()].flat();
    if (units.length === 0 && parts.length === 0)
      return this.produce([...cppFiles, ...linked], output, { isProgram: true });
    const own = this.read(units);
    if (!own) return false;
    const whole = mergeParts([...parts, own, this.cppPart(cppFiles.filter(seesClasses))]);
    const analysis = await this.check(whole, true, units.length === 0);
    if (!analysis.program) return false;

    const objects = new Map(
      cppFiles.filter((path) => !seesClasses(path)).map((path, at) => [path, join(this.scratch, `${at}.o`)]),
    );
    for (const [path, object] of objects) if (!(await this.runCompiler(["-c", path, "-o", object]))) return false;
    // An archive may hold plain objects too.
    const plain = linked.filter((word) => held.get(word)?.length === 0 || word.endsWith(".a"));
    const libraries = [...objects.values(), ...plain].map((word) => ({
      argument: word.startsWith("-") ? word : resolve(word),
    }));
    const project = { ...analysis.project, cpp: { ...analysis.project.cpp, libraries } };
    const level = whole.flags.findLast((flag) => flag.startsWith("-O"));
    const release = level !== undefined && level !== "-O0" && level !== "-Og";
    const built = await buildAnalysed({ ...analysis, project }, { release, output: resolve(output) });
    this.show.diagnostics(built.diagnostics.filter(({ code }) => code === "arithmetic-flag"));
    this.show.messages(built.compilerOutput);
    if (built.cpp) this.saveTemps(built.cpp, output);
    if (built.executable && units.length > 0)
      writeDepfile(this.call, output, [...Object.keys(own.files), ...ownHeaders(built.nativeInputs)]);
    return built.executable !== undefined;
  }

  private read(units: readonly string[]): Part | undefined {
    const { part, diagnostics } = readPart(units, this.call);
    this.show.diagnostics(diagnostics);
    return hasErrors(diagnostics) ? undefined : part;
  }

  private cppPart(paths: readonly string[]): Part {
    const absolute = paths.map((path) => resolve(path));
    return partOf(absolute, this.call.flags, [...absolute.map(dirname), ...this.call.includeDirs]);
  }

  /** The warnings of an object were shown when it was compiled. */
  private async check(part: Part, isWhole: boolean, showsOnlyErrors = false): Promise<Analysis> {
    const analysis = await analyseProject(projectOf(part, isWhole, this.scratch));
    this.show.diagnostics(analysis.diagnostics.filter(({ severity }) => !showsOnlyErrors || severity === "error"));
    return analysis;
  }

  /** As OUTPUT-NAME.cpp, beside the output. */
  private saveTemps(cpp: CppProgram, output: string): void {
    const folder = isStream(output) ? "." : dirname(output);
    for (const { name, text } of this.call.savesTemps ? filesOf(cpp) : []) {
      const path = join(folder, `${parse(output).name}-${name}`);
      const old = contentAtRisk(path).toString("latin1");
      if (old !== "" && !old.startsWith(GENERATED_MARK))
        throw new UsageError(`--save-temps would overwrite ${path}, which it has not written.`);
      writeUserFile(path, Buffer.from(text, "latin1"));
    }
  }

  /** The C++ compiler gets a draft to write, because it would remove the old output, and so its owner and links. */
  private async produce(words: readonly string[], output: string, options?: WriteOptions): Promise<boolean> {
    if (this.call.flags.some((flag) => NAMES_FILES_AFTER_OUTPUT.test(flag)))
      return this.runCompiler([...words, "-o", output]);
    // To a name without an ending, a compiler for Windows would add one.
    const draft = join(this.scratch, "output.draft");
    if (!(await this.runCompiler([...words, "-o", draft]))) return false;
    // With -fsyntax-only there is none.
    if (!isFile(draft)) return true;
    if (options?.isProgram) await copyProgram(draft, output, (await findCompiler({})).target);
    else writeUserFile(output, readFileSync(draft));
    return true;
  }

  private async runCompiler(words: readonly string[]): Promise<boolean> {
    const { command } = await findCompiler({});
    const includes = this.call.includeDirs.map((folder) => `-I${folder}`);
    const { ok, stdout, output } = await runTool([...command, ...this.call.flags, ...includes, ...words], ".");
    if (ok && stdout) this.show.result(Buffer.from(stdout));
    else this.show.messages(output);
    return ok;
  }
}

function seesClasses(path: string): boolean {
  return SEES_CLASSES.test(readFileSync(path, "latin1"));
}

function ownHeaders(paths: readonly string[]): string[] {
  const others = [...HOST.files.systemFolders(), INSTALLATION.runtime];
  const isOwn = (path: string): boolean => !others.some((folder) => isWithin(folder, path));
  return [...new Set(paths)].filter((path) => /\.(h\w*|inc)$/.test(path) && isOwn(path) && isFile(path));
}
