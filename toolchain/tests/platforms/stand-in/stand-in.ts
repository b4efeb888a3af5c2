/**
 * No C++ compiler that runs on Windows can be had from Debian. This g++.exe passes its calls to the cross compiler, and
 * answers as MinGW's does: with drive letters, both kinds of slash, semicolons in lists, and CRLF.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { split } from "shlex";
import { contentOf } from "../../../system/files/read-file.ts";
import { start } from "../../support/commands.ts";
import { folderWith } from "../../support/project-fixture.ts";

export const CROSS_COMPILER = "x86_64-w64-mingw32-g++";
const POLL_MS = 10;

/** Wine shows the whole file system as Z:. */
export const onWindows = (path: string) => `Z:${path.replaceAll("/", "\\")}`;

/** `prefix` is Wine's. Returns the folder of g++.exe, and the calls that it has had, in Windows' spelling. */
export function startStandIn(prefix: string) {
  const folder = join(folderWith({}), "Tool Chain", "bin");
  const mailbox = join(folder, "calls");
  mkdirSync(mailbox, { recursive: true });
  const source = join(import.meta.dirname, "stand-in.cpp");
  execFileSync(CROSS_COMPILER, ["-municode", "-static", "-s", source, "-o", join(folder, "g++.exe")]);
  const translator = new Translator(join(prefix, "drive_c"));
  const calls: string[][] = [];
  const timer = setInterval(() => {
    for (const name of readdirSync(mailbox).filter((one) => one.endsWith(".call"))) {
      const stem = join(mailbox, name.replace(/\.call$/, ""));
      renameSync(`${stem}.call`, `${stem}.taken`);
      const [cwd, ...words] = readFileSync(`${stem}.taken`, "utf16le").split("\0").slice(0, -1);
      calls.push(words);
      void answer(stem, cwd, words, translator);
    }
  }, POLL_MS);
  return { folder, calls, stop: () => clearInterval(timer) };
}

async function answer(stem: string, cwd: string, given: string[], translator: Translator) {
  const expand = (word: string): string[] =>
    word.startsWith("@") ? split(readFileSync(translator.toLinux(word.slice(1)), "utf8")).flatMap(expand) : [word];
  const words = given.flatMap(expand).map((word) => translator.toLinux(word));
  const compiler = start(CROSS_COMPILER, words, { cwd: translator.toLinux(cwd), env: { LC_ALL: "C" } });
  compiler.child.stdin.end(contentOf(`${stem}.in`) ?? "");
  const { status, stdout, stderr } = await compiler.ended;
  const depfiles = words.flatMap((word, at) =>
    words[at - 1] === "-MF" ? word : (/--dependency-file=(.*)/.exec(word)?.[1] ?? []),
  );
  for (const path of depfiles.filter((one) => existsSync(one)))
    writeFileSync(path, translator.toWindows(readFileSync(path, "utf8")));
  writeFileSync(`${stem}.out`, translator.toWindows(stdout));
  writeFileSync(`${stem}.err`, translator.toWindows(stderr));
  writeFileSync(`${stem}.${status === 0 ? "passed" : "failed"}`, "");
}

export class Translator {
  constructor(private readonly driveC: string) {}

  /** A path stands alone, or at the end of an option. */
  toLinux(word: string): string {
    if (/^nul(?:$|[\\/])/.test(word)) return word.replace("nul", "/dev/null");
    if (word.startsWith("-D")) return word;
    const slashed = word.replaceAll("\\", "/");
    return slashed.replace(/([CZ]):\//i, (_, drive) => (drive.toUpperCase() === "C" ? `${this.driveC}/` : "/"));
  }

  toWindows(text: string): string {
    return text
      .replace(/^((?:programs|libraries): =)(.*)/gm, (_, label, list) => label + list.replaceAll(":", ";"))
      .replaceAll("/dev/null", "nul")
      .replaceAll(`${this.driveC}/`, "C:/")
      .replace(/(?<=^|[\s"'=;]|[\s"']-[ILB])\/(?=\w)/g, "Z:/")
      .replace(/(?<=^ ?)[CZ]:\/.*(?:\.h|\.o|\.cpp)(?= \\$|:?$)/gm, (paths) => paths.replaceAll("/", "\\"))
      .replaceAll("\n", "\r\n");
  }
}
