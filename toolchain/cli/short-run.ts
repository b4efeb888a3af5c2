import { setFlagsFromString } from "node:v8";

/**
 * For a command that compiles once and ends. V8's optimiser would take 40% of its processor time, mostly to inline the
 * walks over trees into one another, and the C++ compiler needs those cores.
 *
 * Cached bytecode is tied to the flags, Node.js's own too. So call this after the imports. It is taken back before the cache is written.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
  process.prependOnceListener("exit", () => setFlagsFromString("--turbo-inlining"));
}
