/** On Windows a command is one text, which each program splits by itself. */
import { win32 } from "node:path";

/** CreateProcess takes 32,767 characters and cmd.exe 8,191. A wrapper, or g++ for its helpers, adds words of its own. */
const LONGEST_LINE = { program: 24_000, batchFile: 6_000 };
const PLAIN_WORD = /^[\w.:/\\+@#-]+$/;

export function isBatchFile(path: string): boolean {
  return /\.(?:bat|cmd)[. ]*$/i.test(path);
}

export function isTooLong(command: readonly string[]): boolean {
  return command.map(quote).join(" ").length > LONGEST_LINE[isBatchFile(command[0] ?? "") ? "batchFile" : "program"];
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

export interface BatchCall {
  /** For cmd.exe, to be passed on as they are. */
  readonly args: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
}

/**
 * Only cmd.exe runs a batch file, and it must not take any word for its own syntax. Within quotes & | < > and ^ are
 * text, and a quote that is doubled does not end them. Nothing escapes a %, so a word with one goes by way of a
 * variable, whose value is not expanded again. Undefined if a word has a line end, which can't be passed at all.
 */
export function batchCall(command: readonly string[]): BatchCall | undefined {
  if (command.some((word) => /[\r\n]/.test(word))) return undefined;
  const variables: Record<string, string> = {};
  const words = command.map((word, at) => {
    const quoted = at > 0 && PLAIN_WORD.test(word) ? word : enclose(word, '""');
    if (!word.includes("%")) return quoted;
    variables[`SAPPEUR_WORD_${at}`] = quoted;
    return `%SAPPEUR_WORD_${at}%`;
  });
  // No start-up commands from the registry, no expansion of !NAME!, and only the outer quotes are removed.
  return { args: ["/d", "/v:off", "/s", "/c", `"${words.join(" ")}"`], variables };
}
