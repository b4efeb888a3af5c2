import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { commandFor } from "./compile.ts";
import { splitWords } from "./compiler.ts";
import { keyOf } from "./files.ts";
import type { Job, JobContext } from "./jobs.ts";
import { findProgram, runTool } from "./processes.ts";
import { Standby } from "./standby.ts";

const OBJECTS = "/dev/null";
const OUTPUT = "OUTPUT";

/** Quicker ways to compile and link in a watch. Each returns false, and the usual way is taken, unless it succeeds in silence. */
export class Shortcuts {
  private readonly compiler = new Standby();
  private readonly linker = new Standby();
  /** What the compiler would run to link, so that it need not be asked each time. */
  private directLink: { readonly key: string; readonly words: readonly string[] } | undefined;
  private draft: string | undefined;

  /** Gets ready for the next build. */
  async prepare(context: JobContext): Promise<void> {
    const { project, compiler, flags, launcher, folders, variant } = context;
    if (variant.profile !== "development" || launcher.length > 0) return;
    this.draft = join(folders.objects, `draft-standby-${process.pid}`);
    this.compiler.prepare(this.compileCommand({ flags: flags.plain }, context), project.root, compiler.identity);
    const key = linkKey(context);
    if (this.directLink?.key !== key) this.directLink = { key, words: await askForLinkCommand(context) };
    const [program] = this.directLink.words;
    if (program) this.linker.prepare(["xargs", "-0", "-r", program], project.root, key);
  }

  async compile(job: Job, context: JobContext, output: string, signal: AbortSignal | undefined): Promise<boolean> {
    const tool = job.includeDirs
      ? undefined
      : await this.compiler.take(this.compileCommand(job, context), context.project.root, context.compiler.identity);
    const result = await tool?.finish(job.source, signal);
    if (!result?.ok || result.output !== "" || !this.draft) return false;
    try {
      renameSync(this.draft, output);
      return true;
    } catch {
      // build/ was removed while the compiler waited.
      return false;
    }
  }

  /** `inputs` are the linker's arguments that take the place of the objects. */
  async link(
    inputs: readonly string[],
    context: JobContext,
    output: string,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const [program = "", ...words] = this.directLink?.words ?? [];
    const tool = await this.linker.take(["xargs", "-0", "-r", program], context.project.root, linkKey(context));
    const given = words.flatMap((word) => (word === OBJECTS ? inputs : word === OUTPUT ? output : word));
    const result = await tool?.finish(given.join("\0"), signal);
    return result?.ok === true && result.output === "";
  }

  async close(): Promise<void> {
    await Promise.all([this.compiler.close(), this.linker.close()]);
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private compileCommand({ flags }: Pick<Job, "flags">, context: JobContext): string[] {
    return [...commandFor({ flags, makes: "object" }, context), "-x", "c++", "-", "-o", this.draft ?? ""];
  }
}

function linkKey({ compiler, flags }: JobContext): string {
  return keyOf(compiler.identity, flags.link, flags.libraries);
}

/** Empty where the compiler's answer is not understood. */
async function askForLinkCommand({ compiler, flags, project }: JobContext): Promise<string[]> {
  const program = compiler.linker && findProgram(`ld.${compiler.linker}`);
  if (!program || [...flags.link, ...flags.libraries].filter((flag) => /^-f(?:lto|use-ld)/.test(flag)).length > 1)
    return [];
  const { ok, output } = await runTool(
    [...compiler.command, "-###", ...flags.link, OBJECTS, ...flags.libraries, "-o", OUTPUT],
    project.root,
  );
  const line = output.split("\n").find((one) => one.startsWith(" ") && one.includes(OBJECTS));
  const [, ...words] = splitWords(ok ? line : "", "The compiler's link command");
  // A build ID costs a pass over the whole program, and nothing that a watch runs needs one.
  const isNeeded = (word: string, at: number): boolean =>
    !/^-plugin|^-fuse-ld|^--build-id/.test(word) && words[at - 1] !== "-plugin";
  return words.includes(OUTPUT) ? [program, ...words.filter(isNeeded)] : [];
}
