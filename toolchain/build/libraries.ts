import { isAbsolute, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../diagnostics/diagnostic.ts";
import type { Library, Project } from "../project/project.ts";
import type { Compiler } from "./compiler.ts";
import { runTool } from "./processes.ts";

/** The files, present or absent, that the linker's arguments name outside the system's own folders. */
export function libraryFiles(words: readonly string[], root: string): string[] {
  const after = (flag: string): string[] =>
    words.flatMap((word, at) =>
      word === flag ? (words[at + 1] ?? []) : word.startsWith(flag) ? word.slice(flag.length) : [],
    );
  const folders = [...after("-L"), ...(process.env.LIBRARY_PATH?.split(":") ?? [])];
  const names = after("-l").flatMap((name) =>
    name.startsWith(":") ? name.slice(1) : [`lib${name}.so`, `lib${name}.a`],
  );
  const paths = words.filter((word) => isAbsolute(word) || /^[^-].*\.(?:a|o|so)$/.test(word));
  return [
    ...paths.map((path) => resolve(root, path)),
    ...folders.flatMap((folder) => names.map((name) => resolve(root, folder, name))),
  ];
}

/** The libraries of an old Makefile that the linker does not have. */
export async function findMissing(
  { cpp, root }: Project,
  compiler: Compiler,
  linkFlags: readonly string[],
  signal?: AbortSignal,
): Promise<string[]> {
  const folders = [...cpp.libraries.map(({ argument }) => argument), ...linkFlags].filter((word) =>
    word.startsWith("-L"),
  );
  const missing: string[] = [];
  for (const { argument, optionalAt } of cpp.libraries) {
    if (!optionalAt) continue;
    const trial = [...compiler.command, "-shared", ...folders, argument, "-o", "/dev/null"];
    if (!(await runTool(trial, root, signal)).ok) missing.push(argument);
  }
  return missing;
}

export function warnOfMissing(libraries: readonly Library[], missing: readonly string[]): Diagnostic[] {
  return libraries.flatMap(({ argument, optionalAt }) =>
    optionalAt && missing.includes(argument)
      ? diagnostic("missing-library", optionalAt, `The library ${argument} is not installed, so it is left out.`)
      : [],
  );
}
