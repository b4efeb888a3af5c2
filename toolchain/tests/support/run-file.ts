/** Runs the uvu suites of one file, and sends the counts to the runner. A crash sends none, which counts as a failure. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { missingPeers, unfitReasons } from "./peers.ts";

const suites: (() => Promise<[errors: string | true, passed: number, skipped: number, total: number]>)[] = [];
Object.assign(globalThis, { UVU_DEFER: true, UVU_QUEUE: [suites] });

const [source, bundled] = process.argv.slice(2);
await import(pathToFileURL(bundled).href);

const counts = { passed: 0, failed: 0 };
function fail(message: string, count = 1) {
  console.log(message);
  counts.failed += count;
}

const declared = readFileSync(source, "utf8").match(/^const \w+ = suite\(|^import \{.*\btest\b.*\} from "uvu"/gm) ?? [];
if (suites.length < declared.length) fail("A suite is never run.");
for (const runSuite of suites) {
  const [errors, passed, skipped, total] = await runSuite();
  counts.passed += passed;
  if (passed < total)
    fail(errors === true ? "A hook threw, or a test threw what is no Error." : errors, total - passed);
  if (skipped > 0) fail("Tests are skipped, by .only or .skip.", skipped);
}
if (counts.passed + counts.failed === 0) fail("No test ran.");
process.stdout.write("", () =>
  process.send?.({ ...counts, missing: [...missingPeers], unfit: [...unfitReasons] }, () => process.exit()),
);
