import { rmSync } from "node:fs";
import { type BuildOptions, buildAnalysed } from "../../build/build.ts";
import { renderText } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { folderWith } from "../project-fixture.ts";
import { execute } from "../support/commands.ts";
import { type Program, projectOf } from "./program.ts";

export interface Build extends BuildOptions {
  readonly cxx: string;
  readonly flags?: string[];
}

/** Each program gets both profiles, both compilers and the sanitizers from these two. The first is the quickest to build. */
export const BUILDS: Build[] = [
  { cxx: "clang++", sanitize: "address" },
  { cxx: "g++", release: true },
];

/** The other pairings, which take three times as long, and the thread sanitizer. */
export const ALL_BUILDS: Build[] = [
  ...BUILDS,
  { cxx: "g++", sanitize: "thread" },
  { cxx: "clang++", release: true, sanitize: "address" },
];

export interface Verdict {
  readonly program: Program;
  /** From the first build. */
  readonly stdout: string;
  readonly trap: string | undefined;
  readonly fault: string | undefined;
}

/** The call stack, which only development builds have, is left out. */
function outcomeOf({ stdout, stderr, status }) {
  const [headline, ...rest] = stderr.split("\n");
  const isClean =
    status === 0 ? stderr === "" : status === 70 && rest.every((line) => /^(?: {2}at | {2}\.\.\.|$)/.test(line));
  // Calls are bounded by fuel, so only a destruction could overflow the stack.
  return {
    stdout,
    trap: status === 0 ? undefined : headline,
    crash: isClean && !stderr.includes("stack overflow") ? undefined : `status ${status}: ${stderr.slice(0, 600)}`,
  };
}

/** Builds the programs as one binary in each way, and runs each of them in each. */
export async function judge(programs: readonly Program[], builds: readonly Build[]): Promise<Verdict[]> {
  const root = folderWith(projectOf(programs));
  const analysis = await analyse(root);
  const error = analysis.diagnostics.find(({ severity }) => severity === "error");
  if (error)
    throw new Error(
      `A generated program is refused:\n${renderText(error, { colour: false, displayPath: (path) => path })}`,
    );
  const outcomes = programs.map(() => [] as (ReturnType<typeof outcomeOf> & { build: Build })[]);
  for (const build of builds) {
    const settings = { ...analysis.project.settings, cxx: build.cxx, flags: ["-g0", ...(build.flags ?? [])] };
    const built = await buildAnalysed(
      { ...analysis, project: { ...analysis.project, settings } },
      { ...build, jobs: 1 },
    );
    if (!built.executable) throw new Error(`Seeds from ${programs[0].seed}: ${built.compilerOutput.slice(0, 3000)}`);
    for (const at of programs.keys())
      outcomes[at].push({ ...outcomeOf(await execute(built.executable, [String(at)])), build });
  }
  rmSync(root, { recursive: true });
  return programs.map((program, at) => {
    const [{ stdout, trap }] = outcomes[at];
    const odd = outcomes[at].find((one) => one.crash || one.stdout !== stdout || one.trap !== trap);
    return {
      program,
      stdout,
      trap,
      fault: odd && `${JSON.stringify(odd.build)}: ${odd.crash ?? `differs (${trap} / ${odd.trap})`}`,
    };
  });
}
