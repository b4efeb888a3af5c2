import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { textLiteral } from "../codegen/cpp-literals.ts";
import type { CppProgram } from "../codegen/cpp-program.ts";
import { INSTALLATION } from "../project/installation.ts";
import type { Project } from "../project/project.ts";
import type { Compiler } from "./compiler.ts";
import { contentOf, digestOf, keyOf } from "./files.ts";
import type { Flags, Variant } from "./flags.ts";
import type { Folders } from "./folders.ts";

/** One run of the C++ compiler. Its files are named by its key, so builds that run at once never disturb each other. */
export interface Job {
  /** For messages. */
  readonly name: string;
  readonly source: Buffer;
  readonly flags: readonly string[];
  /** The path of its files, without an extension. */
  readonly stem: string;
  readonly makes: "object" | "header";
  /** Set where the source may include headers that the key does not cover. */
  readonly includeDirs?: readonly string[];
  readonly precompiled?: Job;
}

export interface JobContext {
  readonly project: Project;
  readonly variant: Variant;
  readonly compiler: Compiler;
  readonly flags: Flags;
  readonly folders: Folders;
}

export function sourcePath({ stem, makes }: Job): string {
  return `${stem}${makes === "header" ? ".h" : ".cpp"}`;
}

export function productPath({ stem, makes }: Job): string {
  return `${stem}${makes === "header" ? ".h.gch" : ".o"}`;
}

/** The objects of a program, in the order of linking. */
export function planJobs(cpp: CppProgram, context: JobContext): Job[] {
  const { project, variant, compiler, flags, folders } = context;
  const runtime = readRuntime();
  const runtimeKey = keyOf([...runtime].map(([name, content]) => [name, digestOf(content)]));
  const job = (
    name: string,
    source: Buffer,
    jobFlags: readonly string[],
    folder: string,
    ...inputs: unknown[]
  ): Job => {
    const key = keyOf(
      compiler.identity,
      runtimeKey,
      jobFlags,
      digestOf(source),
      process.env.CPATH,
      process.env.CPLUS_INCLUDE_PATH,
      inputs,
    );
    return {
      name,
      source,
      flags: jobFlags,
      makes: "object",
      stem: join(folder, `${name.replace(/\.\w+$/, "")}-${key}`),
    };
  };
  const runtimeJob = (folder: string): Job => {
    const paths = [...runtime.keys()].filter((path) => dirname(path) === folder && path.endsWith(".cpp"));
    return job(
      folder === "." ? "runtime.cpp" : `runtime-${folder}.cpp`,
      including(paths),
      flags.runtime,
      folders.shared,
    );
  };

  const headerFlags = [...flags.foreign, ...(compiler.isClang ? ["-Xclang", "-fno-pch-timestamp"] : [])];
  const standardHeaders = runtime.get("foreign/standard-headers.h") ?? Buffer.alloc(0);
  const header = job("standard-headers.h", standardHeaders, headerFlags, folders.shared);
  // A release has one unit, which would wait longer for the header than it saves.
  const precompiled: Job | undefined =
    variant.profile === "development" ? { ...header, makes: "header", includeDirs: [] } : undefined;
  const foreignFlags = [...flags.foreign, ...flags.includeDirs.map((folder) => `-I${folder}`)];
  const foreignJob = (name: string, source: Buffer, ...inputs: unknown[]): Job => ({
    ...job(name, source, foreignFlags, folders.objects, project.cpp.includesHeader, inputs),
    includeDirs: flags.includeDirs,
    precompiled,
  });

  const jobs = cpp.units.map(({ name, text, shared, foreign }) => {
    const source = Buffer.from(text, "latin1");
    return foreign
      ? foreignJob(name, source)
      : job(name, source, flags.plain, shared ? folders.shared : folders.objects);
  });
  for (const path of project.cpp.sources) jobs.push(foreignJob(basename(path), inPlaceOf(path), cpp.headers));
  const parts = ["."];
  if (jobs.some(({ includeDirs }) => includeDirs)) parts.push("foreign");
  if (variant.profile === "development") parts.push("development");
  if (variant.leaks) parts.push("leaks");
  return [...jobs, ...parts.map(runtimeJob)];
}

function readRuntime(): Map<string, Buffer> {
  const paths = readdirSync(INSTALLATION.runtime, { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(h|cpp)$/.test(path),
  );
  return new Map(paths.sort().map((path) => [path, contentOf(join(INSTALLATION.runtime, path)) ?? Buffer.alloc(0)]));
}

function including(paths: readonly string[]): Buffer {
  return Buffer.from(paths.map((path) => `#include "${path}"\n`).join(""));
}

/** A copy is compiled, so that its includes find our headers and not the stale ones that lie beside it in output/. */
function inPlaceOf(path: string): Buffer {
  const content = contentOf(path) ?? Buffer.alloc(0);
  const hasMark = content.subarray(0, 3).equals(Buffer.from("\ufeff"));
  return Buffer.concat([Buffer.from(`#line 1 ${textLiteral(path)}\n`), content.subarray(hasMark ? 3 : 0)]);
}
