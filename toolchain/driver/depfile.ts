import { relative } from "node:path";
import { writeWhole } from "../build/files.ts";
import type { DriverCall } from "./arguments.ts";

/** Writes what -MD asks for, if it is given: a make rule from the target to the files that it was made from. */
export function writeDepfile({ dependencyFlags: flags }: DriverCall, target: string, inputs: readonly string[]): void {
  if (!flags.includes("-MD") && !flags.includes("-MMD")) return;
  const given = (flag: string): string | undefined =>
    flags.includes(flag) ? flags[flags.lastIndexOf(flag) + 1] : undefined;
  const escaped = (path: string): string => path.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
  const names = inputs
    .map((path) => relative(".", path))
    .map((path, at) => escaped(path.startsWith("../../") ? (inputs[at] ?? path) : path));
  const rule = `${given("-MT") ?? escaped(given("-MQ") ?? target)}: ${names.join(" \\\n  ")}\n`;
  const phonies = flags.includes("-MP") ? names.slice(1).map((name) => `${name}:\n`) : [];
  writeWhole(given("-MF") ?? `${target.replace(/\.[^./]*$/, "")}.d`, [rule, ...phonies].join(""));
}
