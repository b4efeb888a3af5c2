/** On Windows a command is one text, which each program splits by itself. */
import { win32 } from "node:path";

/** CreateProcess takes 32,767 characters and cmd.exe 8,191. A wrapper, or g++ for its helpers, adds words of its own. */
const LONGEST_LINE = { program: 24_000, batchFile: 6_000 };
const PLAIN_WORD = /^[\w.:/\\+@#-]+$/;

export function isBatchFile(path: string): boolean {
  return /\.(?:bat|cmd)[. ]*$/i.test(path);
}

export function needsResponseFile(command: readonly string[]): boolean {
  const { length } = command.map(quote).join(" ");
  if (!isBatchFile(command[0] ?? "")) return length > LONGEST_LINE.program;
  // A batch file may switch on the expansion of !NAME! for itself.
  return length > LONGEST_LINE.batchFile || command.some((word) => /[%!"\r\n]/.test(word));
}

/** As the C runtime does: only double quotes group, and a backslash is an escape only in front of one. */
export function split(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [piece, backslashes] of text.matchAll(/(\\*)"|./gs)) {
    if (backslashes !== undefined) {
      const isEscaped = backslashes.length % 2 === 1;
      word = (word ?? "") + "\\".repeat(backslashes.length >> 1) + (isEscaped ? '"' : "");
      if (!isEscaped) isQuoted = !isQuoted;
    } else if (isQuoted || !/\s/.test(piece)) word = (word ?? "") + piece;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (isQuoted) throw new SyntaxError("A quote is never closed.");
  return word === undefined ? words : [...words, word];
}

export function quote(word: string): string {
  return PLAIN_WORD.test(word) ? word : enclose(word, '\\"');
}

function enclose(word: string, innerQuote: string): string {
  return `"${word.replace(/(\\*)("|$)/g, (_, backslashes: string, end) => backslashes.repeat(2) + (end && innerQuote))}"`;
}

export function systemProgram(name: string): string {
  return win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", name);
}

/**
 * The arguments with which cmd.exe runs a batch file, and takes no word for its own syntax. Within quotes & | < > and ^
 * are text, and a quote that is doubled does not end them. Nothing escapes a % or a line end, so those give undefined.
 */
export function batchArguments(command: readonly string[]): string[] | undefined {
  if (command.some((word) => /[%\r\n]/.test(word))) return undefined;
  const words = command.map((word, at) => (at > 0 && PLAIN_WORD.test(word) ? word : enclose(word, '""')));
  // No start-up commands from the registry, no expansion of !NAME!, and only the outer quotes are removed.
  return ["/d", "/v:off", "/s", "/c", `"${words.join(" ")}"`];
}
