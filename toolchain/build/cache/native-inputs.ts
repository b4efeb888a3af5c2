import { resolve } from "node:path";
import { placesOfProgram } from "../../system/processes/tools.ts";
import type { JobContext } from "../jobs.ts";
import { PKG_CONFIG_VARIABLES } from "../libraries/find-libraries.ts";
import type { Linked } from "../steps/link.ts";
import { DEFAULT_COMPILERS } from "../tools/compiler.ts";
import { isUnknown } from "../tracking/file-state.ts";
import type { Artifact } from "./artifact-cache.ts";

/** What decided which tools ran. */
export interface ToolLookups {
  /** Where a program could take the place of one of them. */
  readonly places: readonly string[];
  /** Those that wrappers read. */
  readonly variables: readonly string[];
}

/** Gathers what the compiler and the linker depended on, for a watch to follow and a snapshot to record. */
export function nativeInputsOf(
  artifacts: readonly Artifact[],
  linked: Linked,
  { project, compiler, launcher, flags }: JobContext,
): { nativeInputs: string[]; toolLookups: ToolLookups | undefined } {
  const plans = [compiler.plan, flags.plans.plain, flags.plans.foreign, linked.plan];
  const toolFiles = plans.flatMap(({ files }) => files);
  const pathsOf = (files: typeof toolFiles): string[] => files.map(([path]) => resolve(project.root, path));
  const headers = artifacts.flatMap(({ inputs }) => inputs);
  const inputs = [
    ...headers.map(({ path }) => path),
    ...linked.inputs,
    ...pathsOf(toolFiles.filter(([, stamp]) => stamp)),
    ...launcher.files,
  ];
  const places = [
    ...pathsOf(toolFiles.filter(([, stamp]) => !stamp)),
    ...launcher.places,
    ...DEFAULT_COMPILERS.flatMap((name) => placesOfProgram(name)),
  ];
  const variables = [...[...plans, launcher].flatMap((one) => one.variables), ...PKG_CONFIG_VARIABLES];
  // It may be installed at any time, in a place that is not known.
  const lacksLibrary = flags.needed.some((library) => !library.flags);
  return {
    nativeInputs: [...new Set(inputs)],
    toolLookups: lacksLibrary || headers.some(isUnknown) ? undefined : { places, variables },
  };
}
