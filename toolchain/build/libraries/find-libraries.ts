/**
 * Finds the flags for the libraries that a program needs, and proves them on a trial program. That takes a fifth of a
 * second, so a success is kept until a build fails. A library that is missing is looked for each time.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as v from "valibot";
import type { Need } from "../../semantics/whole-program/needs.ts";
import { keyOf } from "../../system/digest.ts";
import { writeWhole } from "../../system/files/atomic-write.ts";
import { readJson } from "../../system/files/read-file.ts";
import { HOST } from "../../system/platform/host.ts";
import { installHint, type Packages } from "../../system/platform/install-hints.ts";
import { startTool } from "../../system/processes/tools.ts";
import { sharedCache } from "../../system/shared-cache.ts";
import { UsageError } from "../../system/usage-error.ts";
import type { Compiler } from "../tools/compiler.ts";
import { runPkgConfig } from "../tools/pkg-config.ts";
import { COMPILE_VARIABLES, LINK_VARIABLES, valuesKey } from "../tracking/variables.ts";
import { factsOf, type LibraryFacts } from "./known-libraries.ts";

export const PKG_CONFIG_VARIABLES = ["PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR", "PKG_CONFIG_SYSROOT_DIR"];

const LIBRARY_FLAGS = v.object({
  compile: v.array(v.string()),
  link: v.array(v.string()),
  /** The name by which pkg-config has found it. */
  pkgConfig: v.optional(v.string()),
});
export type LibraryFlags = v.InferOutput<typeof LIBRARY_FLAGS>;

export interface NeededLibrary extends Need {
  /** Undefined for an optional one that is missing. */
  readonly flags: LibraryFlags | undefined;
}

export interface Search {
  readonly compiler: Compiler;
  readonly root: string;
  /** As --target has named it. */
  readonly target?: string | undefined;
  readonly isStatic: boolean;
  /** The user's own, for compiling and linking. */
  readonly flags: readonly string[];
  /** Passes over what earlier builds have found. */
  readonly isAfresh?: boolean | undefined;
}

/** All that are missing are named in one error. */
export async function findLibraries(needs: readonly Need[], search: Search): Promise<NeededLibrary[]> {
  const found = await Promise.all(
    needs.map(async (need) => ({ ...need, flags: await findLibrary(need.library, search) })),
  );
  const missing = found.filter(({ flags, isOptional }) => !flags && !isOptional);
  if (missing.length === 0) return found;
  throw (search.isStatic && (await onlySharedError(missing, search))) || missingError(missing, search);
}

/** Installing the package again would not help: libcurl's, for one, lacks the static forms of what it links. */
async function onlySharedError(missing: readonly Need[], search: Search): Promise<UsageError | undefined> {
  const shared = await Promise.all(missing.map(({ library }) => findLibrary(library, { ...search, isStatic: false })));
  if (shared.includes(undefined)) return undefined;
  return new UsageError(
    `${wishesOf(missing)}, which can't be linked statically here.`,
    "Build without --static, or name a static build of it, and of all that it links, in PKG_CONFIG_PATH.",
  );
}

function wishesOf(needs: readonly Need[]): string {
  const wishes = needs.map(({ user, library }) => `${user} needs the library ${factsOf(library).title}`);
  return new Intl.ListFormat("en").format(wishes);
}

export async function findLibrary(name: string, search: Search): Promise<LibraryFlags | undefined> {
  const { compiler, root, target, isStatic, flags } = search;
  const variables = valuesKey([...PKG_CONFIG_VARIABLES, ...COMPILE_VARIABLES, ...LINK_VARIABLES]);
  // The user's flags may hold paths that start at the root.
  const key = keyOf(name, compiler.identity, target, isStatic, flags, flags.length > 0 && root, variables);
  const cache = sharedCache();
  const record = cache && join(cache, `library-${key}.json`);
  const known = v.safeParse(LIBRARY_FLAGS, record && !search.isAfresh && readJson(record));
  if (known.success) return known.output;

  const facts = factsOf(name);
  const candidate = (await askPkgConfig(facts, search)) ?? { compile: [], link: [...facts.linked] };
  const works = await linksTrial(facts, candidate, search);
  if (record && works) writeWhole(record, JSON.stringify(candidate));
  else if (record) rmSync(record, { force: true });
  return works ? candidate : undefined;
}

async function askPkgConfig(
  { pkgConfig }: LibraryFacts,
  { target, isStatic, root }: Search,
): Promise<LibraryFlags | undefined> {
  const ask = async (question: string): Promise<string[] | undefined> =>
    (await runPkgConfig([question, ...(isStatic ? ["--static"] : [])], [pkgConfig], target, root))?.flags;
  const [compile, link] = await Promise.all([ask("--cflags"), ask("--libs")]);
  return compile && link && { compile, link, pkgConfig };
}

async function linksTrial({ header }: LibraryFacts, candidate: LibraryFlags, search: Search): Promise<boolean> {
  const { compiler, root, isStatic, flags } = search;
  const folder = mkdtempSync(join(tmpdir(), "sappeur-library-"));
  try {
    const command = [
      ...[...compiler.command, ...candidate.compile, "-x", "c++", "-", "-x", "none"],
      ...[...flags, "-w", ...(isStatic ? ["-static"] : []), ...candidate.link, "-o", join(folder, "trial.exe")],
    ];
    const check = header ? `#if !__has_include(<${header}>)\n#error\n#endif\n` : "";
    return (await (await startTool(command, root)).finish(`${check}int main() {}\n`)).ok;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function missingError(missing: readonly Need[], { target, isStatic }: Search): UsageError {
  const verb = missing.length > 1 ? "are" : "is";
  const purpose = target ? ` for ${target}` : isStatic ? " for static linking" : "";
  const hint = target
    ? "Install a build for that target, and name its folders in CXXFLAGS and LDFLAGS."
    : hintToInstall(missing.map(({ library }) => library));
  return new UsageError(`${wishesOf(missing)}, which ${verb} not installed${purpose}.`, hint);
}

export function hintToInstall(names: readonly string[]): string {
  const all = names.map((name) => factsOf(name).packages);
  const unknown = names.find((_, at) => all[at]?.apt === undefined);
  if (unknown) return `Install the development package that has ${unknown}.pc, or add its folder to PKG_CONFIG_PATH.`;
  const managers = ["apt" as const, ...HOST.packageManagers()].filter((one) => all.every((packages) => packages[one]));
  const joined: Packages = Object.fromEntries(
    managers.map((one) => [one, all.map((packages) => packages[one]).join(" ")]),
  );
  return installHint(joined);
}
