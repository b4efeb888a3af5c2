/**
 * Lets a build that has nothing to do end before the compiler is even loaded. A snapshot holds the stamp of every file
 * that the last build read or wrote, and the names in every folder where it could have found another. Any doubt costs
 * only an ordinary build, which compares contents.
 */
import type { Stats } from "node:fs";
import { join } from "node:path";
import { isSkippedFolder, workRoot } from "../../project/reading/layout.ts";
import { keyOf } from "../../system/digest.ts";
import { writeWhole } from "../../system/files/atomic-write.ts";
import { namesIn } from "../../system/files/paths.ts";
import { readJson, type Statuses, statusOf } from "../../system/files/read-file.ts";
import { CLOCK_TICK_MS, presenceFrom, presenceOf } from "../../system/files/stamps.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { COMPILE_VARIABLES, LINK_VARIABLES, TOOL_VARIABLES, valuesKey } from "../tracking/variables.ts";
import { nameOf, type VariantOptions, variantOf } from "../variant.ts";

const VARIABLES = ["CXX", "CXXFLAGS", "LDFLAGS", ...TOOL_VARIABLES, ...COMPILE_VARIABLES, ...LINK_VARIABLES];

export interface Outcome {
  readonly executable: string;
  /** The warnings, as they were shown. */
  readonly messages: string;
}

interface Dependencies {
  /** Present or absent. */
  readonly read: readonly string[];
  readonly written: readonly string[];
  readonly folders: readonly string[];
  /** Beside those that every build depends on. */
  readonly variables: readonly string[];
}

interface Snapshot extends Outcome {
  readonly key: string;
  readonly files: readonly string[];
  readonly presences: readonly (string | null)[];
  readonly folders: readonly string[];
  readonly variables: readonly string[];
  readonly state: string;
}

export class UpToDate {
  private readonly path: string;
  private readonly key: string;
  private readonly startedAt = Date.now();

  /** `looks` is whatever else the messages depend on. */
  constructor(
    private readonly root: string,
    options: VariantOptions & { readonly output?: string | undefined; readonly launcher?: string | undefined },
    looks: unknown,
  ) {
    this.path = join(workRoot(root), nameOf(variantOf(options)), "up-to-date.json");
    this.key = keyOf(root, options.output, options.launcher, looks, valuesKey(VARIABLES), INSTALLATION.bundle);
  }

  lastOutcome(): Outcome | undefined {
    const last = readJson(this.path) as Partial<Snapshot> | null | undefined;
    if (last?.key !== this.key || ![last.files, last.folders, last.variables].every(isListOfTexts)) return undefined;
    const snapshot = last as Snapshot;
    const holds = snapshot.files.every((path, at) => presenceOf(path) === last.presences?.[at]);
    return holds && stateOf(snapshot) === snapshot.state ? snapshot : undefined;
  }

  /**
   * Records nothing if an input has changed since this build began, since the build may have missed that. What the build
   * has `seen` of an input is good enough: after a later change, the snapshot just does not hold.
   */
  record(outcome: Outcome, { read, written, folders, variables }: Dependencies, seen: Statuses): void {
    const statusOfInput = (path: string): Stats | undefined => (seen.has(path) ? seen.get(path) : statusOf(path));
    const isNew = (status: Stats | undefined): boolean => (status?.ctimeMs ?? 0) > this.startedAt - CLOCK_TICK_MS;
    // What was edited last will probably be edited again, so the next build looks at it first.
    const inputs = read
      .map((path) => ({ path, status: statusOfInput(path) }))
      .sort((a, b) => (b.status?.ctimeMs ?? 0) - (a.status?.ctimeMs ?? 0));
    const snapshot = {
      ...outcome,
      key: this.key,
      files: [...inputs.map(({ path }) => path), ...written],
      presences: [...inputs.map(({ status }) => presenceFrom(status)), ...written.map(presenceOf)],
      folders,
      variables,
    };
    const state = stateOf(snapshot);
    // Making build/ changes the root, so there each entry is looked at.
    const inRoot = visibleNamesIn(this.root).map((name) => statusOfInput(join(this.root, name)));
    const listed = folders.filter((folder) => folder !== this.root).map(statusOf);
    if (inputs.some(({ status }) => isNew(status)) || inRoot.some(isNew) || listed.some(isNew)) return;
    writeWhole(this.path, JSON.stringify({ ...snapshot, state }));
  }
}

function isListOfTexts(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && !item.includes("\0"));
}

function visibleNamesIn(folder: string): string[] {
  return namesIn(folder).filter(
    (name) => name.startsWith(".sappeurrc") || name === "output" || !isSkippedFolder(name, true),
  );
}

function stateOf({ files, folders, variables, executable, messages }: Omit<Snapshot, "state">): string {
  return keyOf(executable, messages, files, valuesKey(variables), folders.map(namesIn));
}
