import { emulatorFor } from "../../build/tools/emulators.ts";
import { findProjectRoot } from "../../project/root.ts";
import { runProgram } from "../../system/processes/run-program.ts";
import type { BuildFlags } from "../build-flags.ts";
import { buildOnce } from "../build-once.ts";
import { EXIT } from "../exit-status.ts";

export async function run(folder: string | undefined, flags: BuildFlags, args: readonly string[]): Promise<number> {
  const executable = await buildOnce(
    await findProjectRoot(folder, `The program's own arguments go after '--': sappeur run -- ${folder}`),
    flags,
  );
  return executable ? runProgram([...emulatorFor(flags.target), executable, ...args]) : EXIT.notBuilt;
}
