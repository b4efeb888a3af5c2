import { type SourceFile, writtenLine } from "../../diagnostics/source.ts";
import type { Digests } from "../../semantics/records/check-record.ts";
import { digestOf } from "../../system/digest.ts";

const byFile = new WeakMap<SourceFile, string>();

export const DIGESTS: Digests = {
  ofText: digestOf,
  ofFile(file) {
    const known = byFile.get(file);
    if (known) return known;
    // A file made by m4 comes from a template, which is an expansion too.
    const origins = file.expansion?.origins
      .map((origin) => writtenLine(origin.file, origin.line))
      .map(({ file: { path }, line }, at, all) => (all[at - 1]?.file.path === path ? line : `${path}:${line}`));
    const digest = digestOf(`${file.encoding} ${file.owner} ${origins}\n${file.text}`);
    byFile.set(file, digest);
    return digest;
  },
};
