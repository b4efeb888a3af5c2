import type { Project } from "../../project/project.ts";
import { keyOf } from "../../system/digest.ts";
import { fingerprintOf } from "../../system/files/stamps.ts";
import { findProgram, nameOfProgram } from "../../system/processes/tools.ts";
import { UsageError } from "../../system/usage-error.ts";
import { valuesKey } from "../tracking/variables.ts";
import { lookBehind, type Wrapped } from "../tracking/wrappers.ts";
import { splitWords } from "./compiler.ts";

/** These give the compiler's own results, so objects made with and without them can be mixed. */
const TRANSPARENT = ["ccache", "sccache", "distcc", "icecc"];

export interface Launcher extends Wrapped {
  /** Empty for none. */
  readonly command: readonly string[];
  readonly identity: string;
}

export function findLauncher(flag: string | undefined, { settings, root }: Project): Launcher {
  const [name, ...rest] = splitWords(flag ?? settings.launcher, "The launcher");
  if (name === undefined) return { command: [], identity: "", files: [], places: [], variables: [] };
  const found = findProgram(name, flag === undefined ? root : ".");
  if (!found) throw new UsageError(`The launcher ${name} was not found.`, "Install it, or build with --launcher ''.");
  const command = [found, ...rest];
  const wrapped = lookBehind(command, root);
  // A launcher can't be tried without a real compilation, so the files that it writes can't be told from those it reads.
  const programs = wrapped.files.filter((path) => findProgram(path));
  const isTransparent = TRANSPARENT.includes(nameOfProgram(found)) && rest.length === 0;
  const identity = isTransparent ? "" : keyOf(rest, programs.map(fingerprintOf), valuesKey(wrapped.variables));
  return { ...wrapped, files: programs, command, identity };
}
