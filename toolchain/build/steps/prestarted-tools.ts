import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../../project/project.ts";
import { keyOf } from "../../system/digest.ts";
import { HOST } from "../../system/platform/host.ts";
import { findProgram, runTool } from "../../system/processes/tools.ts";
import type { Job, JobContext } from "../jobs.ts";
import { type DryRun, OBJECTS, OUTPUT } from "../tracking/dry-run.ts";
import { commandFor, trackingFlags } from "./compile.ts";
import type { LinkerChoice, LinkRequest } from "./linker.ts";
import { PrestartedProcess } from "./prestarted-process.ts";

const { awaitingArguments } = HOST.commands;

interface CompilerOutputs {
  readonly object: string;
  readonly depfile: string;
}

/** Quicker ways to compile and link in a watch. Each returns false, and the usual way is taken, unless it succeeds in silence. */
export class PrestartedTools {
  private readonly compiler = new PrestartedProcess();
  private readonly linker = new PrestartedProcess();
  /** The linker of the last link. */
  private linkerProgram: string | undefined;
  private draft: string | undefined;

  /** Gets ready for the next build. */
  prepare(context: JobContext): void {
    const { project, flags, launcher, folders, variant } = context;
    if (!awaitingArguments || variant.profile !== "development" || launcher.command.length > 0) return;
    if (context.compiler.isZig) return;
    this.draft = join(folders.objects, `draft-prestarted-${process.pid}`);
    this.compiler.prepare(this.compileCommand({ flags: flags.plain }, context), project.root, compileKey(context));
    if (this.linkerProgram) this.linker.prepare(awaitingArguments(this.linkerProgram), project.root, "");
  }

  async compile(
    job: Job,
    context: JobContext,
    outputs: CompilerOutputs,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const tool = await this.compiler.take(this.compileCommand(job, context), context.project.root, compileKey(context));
    const result = await tool?.finish(job.source as Buffer, signal);
    if (!result?.ok || result.output !== "" || !this.draft) return false;
    try {
      HOST.files.moveOver(`${this.draft}.d`, outputs.depfile);
      HOST.files.moveOver(this.draft, outputs.object);
      return true;
    } catch {
      // build/ was removed while the compiler waited.
      return false;
    }
  }

  /** Runs the linker as the compiler would, if one is waiting or the program is patched. `inputs` stand for the objects. */
  async link(
    inputs: readonly string[],
    { linker, plan }: LinkerChoice,
    { root }: Project,
    { output, isPatched, signal }: LinkRequest,
  ): Promise<boolean> {
    const words = directLinkWords(plan);
    this.linkerProgram = linker && words ? findProgram(`ld.${linker}`) : undefined;
    if (!this.linkerProgram || !words) return false;
    const tool = awaitingArguments && (await this.linker.take(awaitingArguments(this.linkerProgram), root, ""));
    if (!tool && !isPatched) return false;
    const given = words.flatMap((word) => (word === OBJECTS ? inputs : word === OUTPUT ? output : word));
    const result = await (tool?.finish(given.join("\0"), signal) ??
      runTool([this.linkerProgram, ...given], root, signal));
    return result.ok && result.output === "";
  }

  async close(): Promise<void> {
    await Promise.all([this.compiler.close(), this.linker.close()]);
    for (const path of this.draft ? [this.draft, `${this.draft}.d`] : []) rmSync(path, { force: true });
  }

  private compileCommand({ flags }: Pick<Job, "flags">, context: JobContext): string[] {
    const files = [...trackingFlags(`${this.draft}.d`, context), "-x", "c++", "-", "-o", this.draft ?? ""];
    return [...commandFor({ flags, makes: "object" }, context), ...files];
  }
}

function compileKey({ compiler, flags }: JobContext): string {
  return keyOf(compiler.identity, flags.plans.plain.identity);
}

/** Undefined where the compiler does more than to run the linker, or its answer is not understood. */
function directLinkWords({ commands, words: all }: DryRun): string[] | undefined {
  const [, ...words] = commands.at(-1) ?? [];
  if (!words.includes(OBJECTS) || !words.includes(OUTPUT) || all.some((word) => /^-(?:flto|B)/.test(word)))
    return undefined;
  // A build ID costs a pass over the whole program, and such a program is not one to keep.
  return words.filter((word, at) => !/^-plugin|^-fuse-ld|^--build-id/.test(word) && words[at - 1] !== "-plugin");
}
