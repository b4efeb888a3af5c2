import { findProgram, runTool } from "../../system/processes/tools.ts";
import { wordsOf } from "../tracking/arguments.ts";

export interface PkgConfigAnswer {
  /** Undefined if it has failed. */
  readonly flags: string[] | undefined;
  readonly output: string;
}

export function pkgConfigName(target: string | undefined): string {
  return target ? `${target}-pkg-config` : "pkg-config";
}

/** Undefined if the target has no pkg-config. */
export async function runPkgConfig(
  options: readonly string[],
  packages: readonly string[],
  target: string | undefined,
  root: string,
): Promise<PkgConfigAnswer | undefined> {
  const tool = findProgram(pkgConfigName(target));
  if (!tool) return undefined;
  const { ok, stdout, output } = await runTool([tool, ...options, "--short-errors", "--", ...packages], root);
  // It escapes as for a Unix shell, on Windows too.
  return { flags: ok ? wordsOf(stdout) : undefined, output };
}
