import { rmSync } from "node:fs";
import { join } from "node:path";
import { allUnitsOf, type CppProgram, type CppUnit, filesOf } from "../../codegen/cpp-program.ts";
import { writeWhole } from "../../system/files/atomic-write.ts";
import { namesIn } from "../../system/files/paths.ts";
import { compileCommandsPath } from "../folders.ts";
import { artifactPath, type Job, type JobContext } from "../jobs.ts";
import { commandFor } from "./compile.ts";
import { joinIncludes } from "./joined-includes.ts";

/** For people and their editors: the units under their plain names, and the headers. */
export function writeReadableCpp(cpp: CppProgram, context: JobContext): void {
  const { project, folders } = context;
  const joined = joinIncludes(project.cpp.includesHeaders);
  const files = new Map([...filesOf(cpp), ...joined].map(({ name, text }) => [name, text]));
  const kept = new Set(cpp.kept.flatMap(({ name, headerNames }) => [name, ...headerNames]));
  for (const name of namesIn(folders.cpp)) {
    if (/\.(cpp|h)$/.test(name) && !files.has(name) && !kept.has(name))
      rmSync(join(folders.cpp, name), { force: true });
  }
  for (const [name, text] of files) writeWhole(join(folders.cpp, name), Buffer.from(text, "latin1"));
}

export function writeCompileCommands(cpp: CppProgram, jobs: readonly Job[], context: JobContext): void {
  const { project, folders } = context;
  // The jobs start with the units and the project's C++ files, in this order.
  const paths = [...allUnitsOf(cpp).map(({ name }) => join(folders.cpp, name)), ...project.cpp.sources];
  const commands = paths.map((file, at) => {
    const job = jobs[at] as Job;
    const output = artifactPath(job);
    return {
      directory: project.root,
      file,
      output,
      arguments: [...commandFor({ ...job, precompiled: undefined }, context), file, "-o", output],
    };
  });
  writeWhole(compileCommandsPath(project.outputRoot), `${JSON.stringify(commands, null, 2)}\n`);
}

/** For units that are compiled without the rest of their program. */
export function writeUnitHeaders(units: readonly CppUnit[], { folders }: JobContext): void {
  for (const { name, text } of units.flatMap(({ headers }) => headers)) writeWhole(join(folders.cpp, name), text);
}
