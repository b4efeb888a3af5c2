/** With SAPPEUR_TEST_MATRIX set to a target's triple or to "portable", the tests of programs run on that platform. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { quote } from "shlex";
import { emulatorFor } from "../../build/tools/emulators.ts";
import { targetOf } from "../../build/tools/targets.ts";
import { HOST } from "../../system/platform/host.ts";
import { folderWith } from "./project-fixture.ts";

export const MATRIX = process.env.SAPPEUR_TEST_MATRIX;
export const TARGET = MATRIX?.includes("-") ? MATRIX : undefined;
export const BACK_END = MATRIX === "portable" ? "portable" : "native";
/** Whether the programs that the tests build are for Windows. */
export const IS_FOR_WINDOWS = (TARGET ? targetOf(TARGET) : HOST).system === "windows";

/** A path by which the program can be started like one of this machine. */
export function runnable(executable: string): string {
  const emulator = emulatorFor(TARGET);
  if (emulator.length === 0) return executable;
  const script = join(folderWith({}), "program");
  writeFileSync(script, `#!/bin/sh\nexec ${[...emulator, executable].map(quote).join(" ")} "$@"\n`, { mode: 0o755 });
  return script;
}
