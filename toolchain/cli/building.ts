import { resolve } from "node:path";
import type { BuildOptions, BuildResult } from "../build/build.ts";
import { showDiagnostics, summarise } from "./report.ts";
import { clearProgress, say, showProgress } from "./terminal.ts";

/** The flags that build, run and watch share. */
export interface BuildFlags {
  readonly release?: boolean;
  readonly sanitize?: "address" | "thread";
  readonly leaks?: boolean;
  readonly trapUnsafe?: boolean;
  readonly output?: string;
  readonly jobs?: number;
}

export function toBuildOptions({ release, sanitize, leaks, trapUnsafe, output, jobs }: BuildFlags): BuildOptions {
  return {
    release,
    sanitize,
    leaks,
    trapUnsafe,
    jobs,
    output: output === undefined ? undefined : resolve(output),
    onProgress: (done, total) => showProgress(done < total ? `Compiling: ${done} of ${total} done` : "Linking"),
  };
}

/** Shows the warnings and errors of a build, ours and the C++ compiler's. */
export function showBuildProblems({ project, diagnostics, compilerOutput }: BuildResult): void {
  clearProgress();
  showDiagnostics(project.root, diagnostics);
  if (compilerOutput.trim() !== "") say(compilerOutput.trimEnd());
}

export function describeFailedBuild({ diagnostics }: BuildResult): string {
  const isOurs = diagnostics.some(({ severity }) => severity === "error");
  return `The build failed: ${isOurs ? summarise(diagnostics) : "the C++ compiler reported errors"}.`;
}

export function formatSeconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}
