import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const TOLERATED_GROWTH = 1.25;

let collect: (() => void) | undefined;
let liveBytes = 0;

/** Left alone, V8 lets the heap of a watch grow to several times what is in use before it collects. */
export function collectGarbageIfGrown(): void {
  if (getHeapStatistics().used_heap_size < liveBytes * TOLERATED_GROWTH + 2 ** 24) return;
  collect ??= exposeCollector();
  collect();
  liveBytes = getHeapStatistics().used_heap_size;
}

/** The flag is taken back, since cached bytecode is tied to the flags. */
function exposeCollector(): () => void {
  setFlagsFromString("--expose-gc");
  const collector: () => void = runInNewContext("gc");
  setFlagsFromString("--no-expose-gc");
  return collector;
}
