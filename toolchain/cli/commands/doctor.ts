import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildProject } from "../../build/build.ts";
import { findLibrary, hintToInstall, type Search } from "../../build/libraries/find-libraries.ts";
import { KNOWN_LIBRARIES } from "../../build/libraries/known-libraries.ts";
import { type Compiler, findCompiler } from "../../build/tools/compiler.ts";
import { searchFor } from "../../build/tools/flags.ts";
import { variantOf } from "../../build/variant.ts";
import { hasErrors } from "../../diagnostics/diagnostic.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../project/config/settings.ts";
import { loadProject } from "../../project/load.ts";
import { findProjectRoot } from "../../project/root.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { HOST } from "../../system/platform/host.ts";
import { runTool } from "../../system/processes/tools.ts";
import { UsageError } from "../../system/usage-error.ts";
import { toBuildOptions } from "../build-flags.ts";
import { EXIT } from "../exit-status.ts";
import { showBuild } from "../output/build-result.ts";
import { showDiagnostics } from "../output/diagnostics.ts";
import { paint, say } from "../output/terminal.ts";

const TRIAL_TIME_LIMIT_MS = 30_000;

function finding(isWell: boolean, subject: string, detail: string): boolean {
  say(`${isWell ? paint.green("ok    ") : paint.red("FAILED")}  ${subject.padEnd(13)}${detail}`);
  return isWell;
}

export async function doctor(folder: string | undefined): Promise<number> {
  const root = await findProjectRoot(folder).catch((error: unknown) => {
    // The tools can be examined without a project.
    if (folder === undefined && error instanceof UsageError) return undefined;
    throw error;
  });
  finding(true, "sappeur", `${INSTALLATION.version} in ${INSTALLATION.root}`);
  finding(true, "Node.js", process.versions.node);
  const project = root === undefined ? undefined : await loadProject(root);
  const isLoadable = !project || finding(!hasErrors(project.diagnostics), "project", project.root);
  if (project) showDiagnostics(project.root, project.diagnostics);

  const settings = project?.settings ?? DEFAULT_SETTINGS;
  const compiler = () => findCompiler(settings, root);
  const toolsWork =
    (await examine("C++ compiler", async () => (await compiler()).version)) &&
    (await examine("trial build", async () => buildAndRunSample(await compiler(), settings)));
  if (!toolsWork) return EXIT.wrongCall;
  await listLibraries(searchFor({ root: root ?? ".", settings }, variantOf({}), await compiler()));
  return isLoadable ? EXIT.success : EXIT.programErrors;
}

/** A missing one is no failure, since most programs need none of them. */
async function listLibraries(search: Search): Promise<void> {
  const lines = [...KNOWN_LIBRARIES].map(async ([name, { title, usedBy }]) => {
    const isThere = await findLibrary(name, { ...search, isAfresh: true });
    const detail = isThere ? `for ${usedBy}` : `needed only for ${usedBy}. ${hintToInstall([name])}`;
    return `${isThere ? paint.green("ok    ") : paint.yellow("absent")}  ${title.padEnd(13)}${detail}`;
  });
  for (const line of await Promise.all(lines)) say(line);
}

async function examine(subject: string, probe: () => Promise<string>): Promise<boolean> {
  try {
    return finding(true, subject, await probe());
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return finding(false, subject, `${error.message} ${error.hint ?? ""}`.trimEnd());
  }
}

/** Only a real build shows that the compiler, its headers and the linker work together. */
async function buildAndRunSample({ command }: Compiler, { pkgConfig }: Settings): Promise<string> {
  const root = mkdtempSync(join(tmpdir(), "sappeur-doctor-"));
  try {
    cpSync(INSTALLATION.scaffold, root, { recursive: true });
    writeFileSync(
      join(root, "sappeur.config.json"),
      JSON.stringify({ cxx: command.map(HOST.commands.quote).join(" "), pkgConfig }),
    );
    const result = await buildProject(root, toBuildOptions({}));
    showBuild(result, {});
    if (!result.executable) throw new UsageError("A small program does not build.", "Check CXX, CXXFLAGS and LDFLAGS.");
    const ran = await runTool([result.executable], root, AbortSignal.timeout(TRIAL_TIME_LIMIT_MS)).catch(() => {});
    if (!ran?.ok) throw new UsageError("A small program builds, but does not run.");
    return "a small program builds and runs";
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
