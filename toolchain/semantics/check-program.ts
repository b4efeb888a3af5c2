import { hasErrors } from "../diagnostics/diagnostic.ts";
import { Checker, type CheckResult } from "./checker.ts";
import type { ProgramInput } from "./model/input.ts";
import type { GeneratedInstance, Program } from "./model/program.ts";
import type { Earlier } from "./records/recall.ts";
import { editedDefinitions } from "./whole-program/edits.ts";

export type { CheckResult, GeneratedInstance, Program };

export function checkProgram(input: ProgramInput, earlier?: Earlier): CheckResult {
  return startChecker(input, earlier).result;
}

function startChecker(input: ProgramInput, earlier: Earlier | undefined): { checker: Checker; result: CheckResult } {
  const checker = new Checker(input, earlier);
  const result = checker.run();
  return checker.isExact ? { checker, result } : startChecker(input, earlier && { ...earlier, record: undefined });
}

/** Checks one project again and again. While only method bodies change, it checks only the files that have. */
export class WarmChecker {
  private checker: Checker | undefined;

  check(input: ProgramInput, earlier?: Earlier): CheckResult {
    const edits = this.checker && editedDefinitions(this.checker.input, input);
    const updated = edits && this.checker?.update(input, edits);
    if (updated) return updated;
    // A failed update leaves the checker half changed, so it is dropped. If a declaration has changed and now has an
    // error, the old checker is kept: it fits again when that edit is undone.
    if (edits) this.checker = undefined;
    const { checker, result } = startChecker(input, earlier);
    if (!hasErrors(checker.world.problems.all)) this.checker = checker;
    return result;
  }
}
