import { join, resolve } from "node:path";
import * as v from "valibot";
import type { Settings } from "../../project/config/settings.ts";
import { keyOf } from "../../system/digest.ts";
import { writeWhole } from "../../system/files/atomic-write.ts";
import { readJson } from "../../system/files/read-file.ts";
import { stampOf } from "../../system/files/stamps.ts";
import { HOST } from "../../system/platform/host.ts";
import { COMPILER_PACKAGES, installHint } from "../../system/platform/install-hints.ts";
import { findProgram, runTool } from "../../system/processes/tools.ts";
import { sharedCache } from "../../system/shared-cache.ts";
import { UsageError } from "../../system/usage-error.ts";
import { type DryRun, dryRun } from "../tracking/dry-run.ts";
import { crossCommand, isZig } from "./cross-compilers.ts";
import { supportedTarget, type Target, targetOf } from "./targets.ts";

export const DEFAULT_COMPILERS = ["g++", "clang++", "c++"];
/** Fastest first. */
const LINKERS = ["mold", "lld", "gold"];

const PROBE = v.object({
  version: v.string(),
  isClang: v.boolean(),
  triple: v.string(),
  /** Those of LINKERS that it can use. */
  linkers: v.array(v.string()),
});
type Probe = v.InferOutput<typeof PROBE>;

export interface Compiler extends Probe {
  readonly command: readonly string[];
  readonly isZig: boolean;
  /** What it builds for. */
  readonly target: Target;
  /** What the command does without flags of ours. */
  readonly plan: DryRun;
  /** Changes when another compiler is chosen, or this one is replaced. */
  readonly identity: string;
}

/** Splits as the system's users expect. `origin` names where the text is from, for the error. */
export function splitWords(text: string | undefined, origin: string): string[] {
  try {
    return HOST.commands.split(text ?? "");
  } catch {
    throw new UsageError(`${origin} has a quote that is never closed.`);
  }
}

export async function findCompiler({ cxx }: Pick<Settings, "cxx">, root = ".", target?: string): Promise<Compiler> {
  const chosen = chosenCommand(cxx, root);
  const command = target ? crossCommand(supportedTarget(target), chosen) : (chosen ?? defaultCommand());
  const plan = await dryRun(command, "compile", resolve(root));
  const linkers = LINKERS.filter((name) => findProgram(`ld.${name}`));
  const linkerStamps = linkers.map((name) => stampOf(findProgram(`ld.${name}`) ?? ""));
  const cache = sharedCache();
  const record = cache && join(cache, `compiler-${keyOf(command, plan.identity, linkers, linkerStamps)}.json`);
  const known = v.safeParse(PROBE, record && readJson(record));
  const probe = known.success ? known.output : await probeCompiler(command, linkers, root);
  if (record && !known.success) writeWhole(record, JSON.stringify(probe));
  const identity = keyOf(command, plan.identity, probe.version);
  return { ...probe, command, plan, identity, isZig: isZig(command), target: targetOf(probe.triple) };
}

function defaultCommand(): string[] {
  const found = DEFAULT_COMPILERS.map((name) => findProgram(name)).find((path) => path !== undefined);
  if (found) return [found];
  throw new UsageError(
    "g++ was not found.",
    `The variable CXX may name another C++ compiler. ${installHint(COMPILER_PACKAGES)}`,
  );
}

function chosenCommand(setting: string | undefined, root: string): string[] | undefined {
  const variable = process.env.CXX?.trim();
  const [chosen, origin] = variable ? [variable, "The variable CXX"] : [setting, "The setting 'cxx'"];
  if (!chosen) return undefined;
  const base = variable ? "." : root;
  const [name = "", ...rest] = findProgram(chosen, base) ? [chosen] : splitWords(chosen, origin);
  const found = findProgram(name, base);
  if (!found)
    throw new UsageError(`The C++ compiler ${name} was not found.`, `${origin} names it. Install it, or use g++.`);
  return [found, ...rest];
}

async function probeCompiler(command: readonly string[], linkers: readonly string[], root: string): Promise<Probe> {
  const { ok, stdout } = await runTool([...command, "--version"], root);
  // macOS has a g++ and a clang++ even where no compiler is installed.
  const hint = (): string => `Use g++ or clang++. ${installHint(COMPILER_PACKAGES)}`;
  if (!ok) throw new UsageError(`${command.join(" ")} does not work as a C++ compiler.`, hint());
  const triple = (await runTool([...command, "-dumpmachine"], root)).stdout.trim();
  // The fast linkers are for ELF, and zig has its own.
  const mayChoose = !isZig(command) && ["linux", "other"].includes(targetOf(triple).system);
  const trials = await Promise.all(
    (mayChoose ? linkers : []).map((name) => runTool([...command, `-fuse-ld=${name}`, "-Wl,--version"], root)),
  );
  return {
    version: stdout.split("\n")[0] ?? "",
    isClang: /clang/i.test(stdout),
    triple,
    linkers: linkers.filter((_, at) => trials[at]?.ok),
  };
}
