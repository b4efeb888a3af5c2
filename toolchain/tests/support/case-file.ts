import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const CASES_FOLDER = join(import.meta.dirname, "../cases");

export interface Case {
  files: Record<string, string>;
  args?: string[];
  stdin?: string;
  stdout?: string;
  status?: number;
  mentions?: string[];
  /** What its inline C++ is written for: "POSIX" or "Windows". */
  needs?: string;
}

export function listCases() {
  return readdirSync(CASES_FOLDER, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".case"))
    .sort();
}

export function readCase(name: string): Case {
  const [, ...pieces] = readFileSync(join(CASES_FOLDER, name), "utf8").split(/^-- (\S+) --\n/m);
  const parts: Record<string, string> = {};
  for (let at = 0; at < pieces.length; at += 2) parts[pieces[at]] = pieces[at + 1];
  const { args, stdin, stdout, status, mentions, needs, ...files } = parts;
  const lines = (text = "") => text.split("\n").filter((line) => line !== "");
  return {
    files,
    args: lines(args),
    stdin,
    stdout,
    status: Number(status ?? 0),
    mentions: lines(mentions),
    needs: needs?.trim(),
  };
}

export function withMainClass(files: Record<string, string>) {
  if (Object.values(files).some((text) => /^class Main\b/m.test(text))) return files;
  return { ...files, "Main.ad": `${files["Main.ad"] ?? ""}class Main { methods: int main(); };\n` };
}

/** The places, as "file:line", that carry the comment `//! mark`. */
export function marked(files: Record<string, string>, mark: "error" | "warning" | "trap") {
  return Object.entries(files)
    .flatMap(([path, text]) =>
      text.split("\n").flatMap((line, at) => (line.includes(`//! ${mark}`) ? `${path}:${at + 1}` : [])),
    )
    .sort();
}
