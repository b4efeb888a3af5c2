import type { SourceFile } from "../../diagnostics/source.ts";
import type { Digests } from "../../semantics/records/check-record.ts";
import { digestOf } from "../../system/digest.ts";

const byFile = new WeakMap<SourceFile, string>();

export const DIGESTS: Digests = {
  ofText: digestOf,
  ofFile(file) {
    const known = byFile.get(file);
    if (known) return known;
    const origins = file.expansion?.origins.map(({ file: { path }, line }, at, all) =>
      all[at - 1]?.file.path === path ? line : `${path}:${line}`,
    );
    const digest = digestOf(`${file.encoding} ${file.owner} ${origins}\n${file.text}`);
    byFile.set(file, digest);
    return digest;
  },
};
