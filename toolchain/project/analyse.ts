import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.ts";
import { arrange } from "../diagnostics/render.ts";
import { checkProgram, type GeneratedInstance, type Program, type WarmChecker } from "../semantics/check-program.ts";
import type { World } from "../semantics/declarations/world.ts";
import { Timeline } from "../system/timeline.ts";
import type { Purpose } from "./inputs/gather-input.ts";
import { loadProject } from "./load.ts";
import type { Project } from "./project.ts";
import { SourceCache } from "./reading/source-cache.ts";
import type { CheckRecords } from "./records/check-records.ts";
import { writeInstances } from "./writing/generated-folder.ts";

export interface Analysis {
  readonly project: Project;
  /** Of loading and checking, in the order in which to show them. */
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined when there are errors. */
  readonly program: Program | undefined;
  readonly instances: readonly GeneratedInstance[];
  /** Undefined when the project could not be read. */
  readonly world?: World;
  /** Keeps what this check has learnt for the next. Undefined after an error, and without `records`. */
  readonly saveRecord?: (() => void) | undefined;
}

export interface AnalyseOptions {
  /** Pass the same cache and checker in every round of a watch. */
  readonly cache?: SourceCache;
  readonly checker?: WarmChecker;
  /** With these, what has not changed since the last check is not read again. `cache` must have been given them too. */
  readonly records?: CheckRecords;
  readonly purpose?: Purpose;
  readonly timeline?: Timeline;
  /** Brings generated/ up to date, if there is no error. Otherwise nothing is written. */
  readonly writeInstances?: boolean;
}

/** Loads and checks the project whose root is `root`. */
export async function analyse(root: string, options: AnalyseOptions = {}): Promise<Analysis> {
  const { records, cache = new SourceCache(undefined, records), purpose, timeline = new Timeline() } = options;
  const project = await timeline.time("read and parse", () => loadProject(root, cache, purpose));
  return analyseProject(project, { ...options, cache });
}

export async function analyseProject(project: Project, options: AnalyseOptions = {}): Promise<Analysis> {
  const { checker, records, cache, timeline = new Timeline() } = options;
  const { input } = project;
  if (!input) return { project, diagnostics: arrange(project.diagnostics), program: undefined, instances: [] };
  const {
    diagnostics: checked,
    program,
    instances,
    world,
    record,
  } = await timeline.time(
    "check",
    () => checker?.check(input, records?.earlier) ?? checkProgram(input, records?.earlier),
  );
  const diagnostics = [...project.diagnostics, ...checked];
  if (program && options.writeInstances) diagnostics.push(...writeInstances(project.root, instances));
  return {
    project,
    diagnostics: arrange(diagnostics),
    program: hasErrors(diagnostics) ? undefined : program,
    instances,
    world,
    // A dependency's file is in the input without its Main, so the cache is asked for the whole tree.
    saveRecord:
      record &&
      (() =>
        records?.save(
          record(),
          input.projectFiles.flatMap(({ file }) => cache?.parse(file) ?? []),
        )),
  };
}
