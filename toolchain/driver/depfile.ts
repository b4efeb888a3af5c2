import { pathFrom, withSlashes } from "../system/files/paths.ts";
import { isStream, writeUserFile } from "../system/files/write-file.ts";
import type { DriverCall } from "./arguments.ts";

function argumentOf(flag: string, { dependencyFlags: flags }: DriverCall): string | undefined {
  return flags.includes(flag) ? flags[flags.lastIndexOf(flag) + 1] : undefined;
}

/** Where -MD asks for a make rule, if it does. Nothing is put beside a device. */
export function depfilePath(call: DriverCall, target: string): string | undefined {
  if (!call.dependencyFlags.includes("-MD") && !call.dependencyFlags.includes("-MMD")) return undefined;
  return argumentOf("-MF", call) ?? (isStream(target) ? undefined : `${target.replace(/\.[^./\\]*$/, "")}.d`);
}

/** Makes the C++ compiler write the rule for `target` to `draft`, whatever its own output is called. */
export function depfileFlags(call: DriverCall, target: string, draft: string): string[] {
  const flags = call.dependencyFlags;
  const others = flags.filter((flag, at) => flag !== "-MF" && flags[at - 1] !== "-MF");
  const namesTarget = flags.includes("-MT") || flags.includes("-MQ");
  return [...others, ...(namesTarget ? [] : ["-MQ", target]), "-MF", draft];
}

/** Writes what -MD asks for, if it is given: a make rule from the target to the files that it was made from. */
export function writeDepfile(call: DriverCall, target: string, inputs: readonly string[]): void {
  const depfile = depfilePath(call, target);
  if (!depfile) return;
  const escaped = (path: string): string => path.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
  const names = inputs
    .map((path) => pathFrom(".", path))
    .map((path, at) => escaped(path.startsWith("../../") ? withSlashes(inputs[at] ?? path) : path));
  const rule = `${argumentOf("-MT", call) ?? escaped(argumentOf("-MQ", call) ?? target)}: ${names.join(" \\\n  ")}\n`;
  const phonies = call.dependencyFlags.includes("-MP") ? names.slice(1).map((name) => `${name}:\n`) : [];
  writeUserFile(depfile, [rule, ...phonies].join(""));
}
