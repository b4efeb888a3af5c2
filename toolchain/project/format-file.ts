import { accessSync, chmodSync, constants, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { replaceFile } from "../build/files.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { format } from "../format/format.ts";
import { encodeLike } from "../syntax/decode.ts";
import { parseFile } from "../syntax/parser.ts";
import { GENERATED_MARK } from "./instances.ts";
import { SourceCache } from "./source-cache.ts";

export type Formatted = "unchanged" | "changed" | { readonly problems: readonly Diagnostic[] };

/** Keeps the file's encoding, its permissions and any link to it. With `checkOnly` nothing is written. */
export async function formatFile(path: string, checkOnly: boolean): Promise<Formatted> {
  const read = new SourceCache().read(path, path, "project");
  if ("problem" in read) return { problems: [read.problem] };
  if (read.file.text.startsWith(GENERATED_MARK)) return "unchanged";
  const parsed = parseFile(read.file);
  const text = format(parsed);
  if (text === undefined) return { problems: parsed.problems };
  if (text === read.file.text) return "unchanged";
  if (checkOnly) return "changed";
  accessSync(path, constants.W_OK);
  await replaceFile(realpathSync(path), async (draft) => {
    writeFileSync(draft, encodeLike(readFileSync(path), text));
    chmodSync(draft, statSync(path).mode);
    return true;
  });
  return "changed";
}
