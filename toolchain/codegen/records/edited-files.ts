import type { Program } from "../../semantics/model/program.ts";
import { writtenBodies } from "../units/groups.ts";
import type { CodeRecord } from "./code-record.ts";

/** A change that reaches more files is no ordinary edit. */
const MOST_FILES_AT_ONCE = 8;

/** The files that have been worked on since the first build. Each leaves its group, so that its next edit compiles it alone. */
export function editedFiles(program: Program, last: CodeRecord | undefined): Set<string> {
  const files = new Set(last ? writtenBodies(program).map(({ span }) => span.file) : []);
  const edited = [...files].filter((file) => {
    const known = last?.files[file.path];
    return known && known.version !== program.versions?.of(file);
  });
  return new Set([
    ...(last?.apart ?? []),
    ...(edited.length > MOST_FILES_AT_ONCE ? [] : edited.map(({ path }) => path)),
  ]);
}
