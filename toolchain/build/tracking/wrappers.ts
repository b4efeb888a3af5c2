/**
 * A compiler may be a wrapper: a link to ccache, which runs the next program of its name on PATH, or a script. Only
 * running one shows what it does, but its text shows which files and variables could change that.
 */

import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isFile } from "../../system/files/paths.ts";
import { contentOf } from "../../system/files/read-file.ts";
import { HOST } from "../../system/platform/host.ts";
import { findProgram, placesOfProgram } from "../../system/processes/tools.ts";

const LARGEST_SCRIPT_BYTES = 100_000;
const VARIABLE = /\$\{?(\w+)\}?/g;
/** As Python, Perl, Ruby and JavaScript read one, such as os.environ["NAME"]. */
const LOOKED_UP_VARIABLE = /\b(?:environ|getenv|printenv|ENV|env(?=[.[]))(?:\.get|\.fetch)?[ .([{"']+(\w+)/g;
/** A shell sets these itself. */
const SHELL_VARIABLE = /^(?:\d+|_|PWD|OLDPWD|SHLVL)$/;
/** What a script writes to, such as a log, is not among its inputs. */
const OUTPUT = /(?:>|\btee(?: -a)?)[ \t]*((?:"[^"\n]*"|'[^'\n]*'|[^\s;&|"'])+)/g;
const ASSIGNMENT = /(?:^|[\s;])(\w+)=((?:"[^"\n]*"|'[^'\n]*'|[^\s;&|"'])+)/g;

export interface Wrapped {
  /** The command's own programs, and the files that scripts among them name. */
  readonly files: readonly string[];
  /** Where another program would take the place of one of them, or a file that a script names would appear. */
  readonly places: readonly string[];
  readonly variables: readonly string[];
}

export function lookBehind(command: readonly string[], root: string): Wrapped {
  const files = new Set(command.flatMap((word) => findProgram(word, root) ?? []));
  const places = [...files].flatMap((path) => placesOfProgram(basename(path), root));
  const variables = new Set<string>();
  const visited = new Set<string>();
  // The next program of the name is the one that a link to ccache runs.
  const pending = [...files, ...places.filter(isFile)];
  for (const path of pending) {
    const script = visited.has(path) ? undefined : scriptAt(path);
    visited.add(path);
    if (script === undefined) continue;
    const mentions = [...script.matchAll(VARIABLE), ...script.matchAll(LOOKED_UP_VARIABLE)];
    for (const [, name = ""] of mentions) if (!SHELL_VARIABLE.test(name)) variables.add(name);
    const named = pathsNamedIn(script, path, root);
    places.push(...named.filter((one) => !isFile(one)));
    for (const one of [path, ...named.filter(isFile)]) files.add(one);
    pending.push(...named.filter(isFile));
  }
  return { files: [...files], places: [...new Set(places)], variables: [...variables] };
}

function scriptAt(path: string): string | undefined {
  if (statSync(path).size > LARGEST_SCRIPT_BYTES) return undefined;
  const text = contentOf(path)?.toString();
  if (text !== undefined && /\.(?:bat|cmd)$/i.test(path)) return asShellScript(text, path);
  return text?.startsWith("#!") ? text : undefined;
}

/** Spells a batch file's variables, its own folder and its paths as a shell script would. */
function asShellScript(batchFile: string, path: string): string {
  return batchFile
    .replace(/%~dp0/gi, () => `${dirname(path)}/`)
    .replace(/%(\w+)%/g, (_, name: string) => `\${${name}}`)
    .replaceAll("\\", "/");
}

function pathsNamedIn(script: string, path: string, root: string): string[] {
  const text = script.replace(/^[ \t]*#.*/gm, "").replace(/\$\(dirname "?\$0"?\)|\$\{0%\/\*\}/g, () => dirname(path));
  const assigned = new Map([["0", path]]);
  const expand = (word: string): string =>
    word.replace(/["']/g, "").replace(VARIABLE, (_, name: string) => assigned.get(name) ?? process.env[name] ?? "");
  for (const [, name = "", value = ""] of text.matchAll(ASSIGNMENT)) assigned.set(name, expand(value));

  const outputs = new Set([...text.matchAll(OUTPUT)].map(([, target = ""]) => expand(target)));
  const quoted = text.match(/"[^"\n]*"|'[^'\n]*'/g) ?? [];
  const words = new Set([...quoted, ...text.split(/[\s;&|<>()=`@,]+/)].map(expand));
  const mayBeInput = (word: string): boolean =>
    !outputs.has(word) && !/^$|^-|\0/.test(word) && !HOST.files.isVirtual(word);
  return [...words].filter(mayBeInput).flatMap((word) => {
    // What could not be expanded in front of a slash is usually the script's folder.
    const beside = [join(dirname(path), word)].filter(isFile);
    return word.includes("/") ? [resolve(root, word), ...beside] : (findProgram(word, root) ?? []);
  });
}
