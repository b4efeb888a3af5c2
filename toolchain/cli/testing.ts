import { resolve } from "node:path";
import type { BuildResult } from "../build/build.ts";
import { emulatorFor } from "../build/tools/emulators.ts";
import { contentAtRisk, writeUserFile } from "../system/files/write-file.ts";
import { UsageError } from "../system/usage-error.ts";
import { toJunit } from "../testing/junit.ts";
import { nameOfTest, runTests, type TestResult } from "../testing/run-tests.ts";
import type { BuildFlags } from "./build-flags.ts";
import { counted, formatSeconds, paint, say, sayError } from "./output/terminal.ts";

export interface TestFlags extends BuildFlags {
  readonly filter?: string;
  readonly timeout: number;
  readonly junit?: string;
}

/** Runs the tests of a program that was built with them, and shows the results. Returns whether some ran and all passed. */
export async function testAndShow(
  { project, executable = "" }: BuildResult,
  flags: TestFlags,
  signal?: AbortSignal,
): Promise<boolean> {
  const start = performance.now();
  const results = await runTests(project, [...emulatorFor(flags.target), executable], {
    ...flags,
    signal,
    onResult: showResult,
  });
  if (flags.junit) writeReport(resolve(flags.junit), toJunit(results));
  if (project.tests.length === 0)
    sayError("The project has no test.", "A test is a method 'void testSomething();' of a class in tests/.");
  else if (results.length === 0)
    sayError(
      `No test's Class::method holds '${flags.filter}'.`,
      `The project has ${counted(project.tests.length, "test")}.`,
    );
  if (results.length === 0) return false;
  const failed = results.filter(({ failure }) => failure !== undefined).length;
  say(`${results.length - failed} passed, ${failed} failed, in ${formatSeconds(performance.now() - start)}.`);
  return failed === 0;
}

function showResult({ test, failure, output }: TestResult): void {
  if (failure === undefined) say(`${paint.green("ok  ")} ${nameOfTest(test)}`);
  else say(`${paint.red("FAIL")} ${nameOfTest(test)}: ${failure}\n${output.replace(/^(?=.)/gm, "     ")}`.trimEnd());
}

function writeReport(path: string, xml: string): void {
  const old = String(contentAtRisk(path));
  if (old !== "" && !old.includes("<testsuite"))
    throw new UsageError(`${path} exists and is not a JUnit report, so it is not overwritten.`, "Choose another file.");
  writeUserFile(path, xml);
}
