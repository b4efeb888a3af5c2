import { rmSync } from "node:fs";
import * as assert from "uvu/assert";
import { buildAnalysed } from "../../build/build.ts";
import { emulatorFor } from "../../build/tools/emulators.ts";
import { renderText, toRecord } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { needsOf } from "../../semantics/whole-program/needs.ts";
import { keyOf } from "../../system/digest.ts";
import { type Case, marked, withMainClass } from "./case-file.ts";
import { execute } from "./commands.ts";
import { unbalancedCounts } from "./compiled.ts";
import { BACK_END } from "./matrix.ts";
import { hasLibrary, IS_THOROUGH } from "./peers.ts";
import { folderWith } from "./project-fixture.ts";

export interface Setup {
  cxx?: string;
  release?: boolean;
  isOnlyChecked?: boolean;
  splitsRelease?: boolean;
  target?: string;
  sanitize?: "address" | "thread";
}

/** A quick run checks and lowers every program, but builds only every fourth one. Its text picks which. */
export function isLeftUnbuilt({ files }: Case): boolean {
  return !IS_THOROUGH && Number.parseInt(keyOf(files)[0], 16) % 4 !== 0;
}

const TRAP_STATUS = 70;
const asIs = (path: string) => path;

/** Checks a case's diagnostics and, unless it has errors, builds it without a C++ warning and runs it. A missing library counts as a missing peer. */
export async function runCase(given: Case, { cxx = "g++", isOnlyChecked, ...options }: Setup = {}) {
  const root = folderWith(withMainClass(given.files));
  const analysis = await analyse(root);
  const records = analysis.diagnostics.map((found) => toRecord(found, asIs));
  const places = (wanted: string) =>
    records.flatMap(({ severity, path, line }) => (severity === wanted ? `${path}:${line}` : [])).sort();
  let stderr = analysis.diagnostics
    .map((found) => `${renderText(found, { colour: false, displayPath: asIs })}\n`)
    .join("");
  assert.equal(places("error"), marked(given.files, "error"), stderr);
  for (const place of marked(given.files, "warning"))
    assert.ok(places("warning").includes(place), `No warning at ${place}.`);

  if (analysis.program) {
    assert.equal(unbalancedCounts(analysis.program), []);
    if (isOnlyChecked) return;
    for (const { library } of needsOf(analysis.program)) if (!(await hasLibrary(library))) return;
    const { project } = analysis;
    const settings = {
      ...project.settings,
      cxx,
      backEnd: BACK_END,
      flags: [...project.settings.flags, "-Wall", "-Wextra"],
    };
    const built = await buildAnalysed({ ...analysis, project: { ...project, settings } }, { ...options, jobs: 1 });
    assert.is(built.compilerOutput, "", built.compilerOutput);
    const [program, ...args] = [...emulatorFor(options.target), built.executable as string, ...(given.args ?? [])];
    const ran = await execute(program, args, { cwd: root, stdin: given.stdin });
    const traps = marked(given.files, "trap");
    stderr += ran.stderr;
    assert.is(ran.status, traps.length > 0 ? TRAP_STATUS : (given.status ?? 0), `Status ${ran.status}: ${ran.stderr}`);
    assert.fixture(ran.stdout, given.stdout ?? "");
    for (const place of traps) assert.match(ran.stderr, new RegExp(`${place}\\b`));
  }
  for (const text of given.mentions ?? []) assert.ok(stderr.includes(text), `"${text}" is not in:\n${stderr}`);
  rmSync(root, { recursive: true });
}
