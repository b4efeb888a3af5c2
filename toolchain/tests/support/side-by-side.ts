import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import type { Test } from "uvu";

/** uvu runs tests in turn. The function returned adds one whose work starts early, as soon as a core is free. */
export function sideBySide(test: Test) {
  const limit = pLimit(availableParallelism());
  return (name: string, work: () => Promise<void>) => {
    const done = limit(work);
    done.catch(() => {});
    test(name, () => done);
  };
}
