/** Where the record of a project's last check is kept. */
import { join } from "node:path";
import type { SourceFile } from "../../diagnostics/source.ts";
import type { CheckRecord } from "../../semantics/records/check-record.ts";
import type { Earlier } from "../../semantics/records/recall.ts";
import { type DefinitionIndex, indexDefinitions, parseByIndex } from "../../syntax/definition-index.ts";
import type { ParsedFile } from "../../syntax/tree.ts";
import { keyOf } from "../../system/digest.ts";
import { statusOf } from "../../system/files/read-file.ts";
import { readSealedJson, writeSealedJson } from "../../system/sealed-json.ts";
import { sharedCache } from "../../system/shared-cache.ts";
import type { Purpose } from "../inputs/gather-input.ts";
import { workRoot } from "../reading/layout.ts";
import { DIGESTS } from "./digests.ts";

/** Less text is checked in about the time that its record would take. */
const FEWEST_CHARACTERS_TO_CACHE = 20_000;

interface Content {
  readonly check: CheckRecord;
  /** By the digests of their files. */
  readonly indexes: Readonly<Record<string, DefinitionIndex>>;
}

/** A build keeps it in build/. A command that writes nothing into the project keeps it in the cache folder, and reads the newer. */
export class CheckRecords {
  private readonly path: string | undefined;
  private content: Content | undefined;

  constructor(
    root: string,
    purpose: Purpose,
    private readonly place: "project" | "cache",
  ) {
    const inProject = join(workRoot(root), `check-${purpose}.record`);
    const cache = place === "cache" ? sharedCache() : undefined;
    this.path = place === "cache" ? cache && join(cache, `check-${keyOf(root, purpose)}.record`) : inProject;
    const ageOf = (path: string): number => -(statusOf(path)?.mtimeMs ?? 0);
    this.content = readSealedJson(this.path && ageOf(this.path) < ageOf(inProject) ? this.path : inProject);
  }

  get earlier(): Earlier {
    return { record: this.content?.check, digests: DIGESTS };
  }

  /** Undefined for a file that was not parsed with this text. */
  parse(file: SourceFile): ParsedFile | undefined {
    const index = this.content?.indexes[DIGESTS.ofFile(file)];
    return index && parseByIndex(file, index);
  }

  save(check: CheckRecord, trees: readonly ParsedFile[]): void {
    const indexes: Record<string, DefinitionIndex> = {};
    for (const parsed of trees) {
      const digest = DIGESTS.ofFile(parsed.file);
      const index = this.content?.indexes[digest] ?? indexDefinitions(parsed);
      if (index) indexes[digest] = index;
    }
    this.content = { check, indexes };
    const characters = trees.reduce((sum, { file }) => sum + file.text.length, 0);
    const isWorthIt = this.place === "project" || characters >= FEWEST_CHARACTERS_TO_CACHE;
    if (this.path && isWorthIt) writeSealedJson(this.path, this.content);
  }
}
