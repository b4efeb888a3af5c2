/** A generated program on disk, and the edits that are made to it. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Additions, type Files, numbers, UNEDITED, type Version } from "./generated-program.ts";

/** A statement in one method; one with a call that the method did not have; a field in one class. */
export type Edit = "statement" | "call" | "field";

/** A method with this many added statements loses them, so that the program keeps its size. */
const MOST_STATEMENTS = 16;

/** Each edit has a number of its own, also from one run to the next, so no cache has seen its result. */
const FIRST_SERIAL = Math.floor(Date.now() / 100) % 1e9;

export class WorkingCopy {
  private readonly additions = new Map<number, Additions>();
  private readonly written = new Map<string, string>();
  private edits = 0;

  constructor(
    private readonly version: Version,
    readonly folder: string,
    parts: number,
  ) {
    this.write(version.common(parts));
    for (const part of numbers(parts)) this.write(version.part(part, UNEDITED));
  }

  get paths(): string[] {
    return [...this.written.keys()];
  }

  /** Leaves the files alone whose text stays the same. */
  write(files: Files): void {
    for (const [path, text] of Object.entries(files)) {
      if (this.written.get(path) === text) continue;
      mkdirSync(dirname(join(this.folder, path)), { recursive: true });
      writeFileSync(join(this.folder, path), text);
      this.written.set(path, text);
    }
  }

  /** Changes one file. Two copies that get the same edits go on printing the same. */
  edit(edit: Edit, part: number): void {
    const serial = FIRST_SERIAL + this.edits++;
    const before = this.additions.get(part) ?? UNEDITED;
    const after =
      edit === "field"
        ? { ...before, fields: `${before.fields}   int _added${serial};\n` }
        : { ...before, statements: this.withStatement(before.statements, edit, serial) };
    this.additions.set(part, after);
    this.write(this.version.part(part, after));
  }

  private withStatement(statements: string, edit: Edit, serial: number): string {
    const count = statements.split("\n").length - 1;
    const term = edit === "call" ? this.version.call(count, serial % 9973) : "total";
    const kept = count < MOST_STATEMENTS ? statements : "";
    return `${kept}   total = (${term} % 9973 * 3 + ${serial}) % 9973;\n`;
  }
}
