/** Compilers and linkers read arguments from a file that is named as @FILE. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HOST } from "../platform/host.ts";

/** Double quotes are what g++, clang and zig all understand. */
export function responseFileText(words: readonly string[]): string {
  return words.map((word) => `"${word.replace(/["\\]/g, "\\$&")}"`).join("\n");
}

/** Moves the arguments that a command line can't carry into a file, which `release` removes. */
export function withResponseFile(command: readonly string[]): { words: readonly string[]; release(): void } {
  // What stands before the first option may be a launcher's compiler, or a subcommand.
  const firstOption = command.findIndex((word) => word.startsWith("-"));
  if (firstOption < 1 || !HOST.commands.needsResponseFile(command)) return { words: command, release() {} };
  const folder = mkdtempSync(join(tmpdir(), "sappeur-arguments-"));
  const file = join(folder, "arguments.rsp");
  writeFileSync(file, responseFileText(command.slice(firstOption)));
  return {
    words: [...command.slice(0, firstOption), `@${file}`],
    release: () => rmSync(folder, { recursive: true, force: true }),
  };
}
