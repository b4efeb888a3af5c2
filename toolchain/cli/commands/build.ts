import { findProjectRoot } from "../../project/root.ts";
import type { BuildFlags } from "../build-flags.ts";
import { buildOnce } from "../build-once.ts";
import { EXIT } from "../exit-status.ts";
import { displayPathsFor } from "../output/paths.ts";
import { formatSeconds, say } from "../output/terminal.ts";

export async function build(folder: string | undefined, flags: BuildFlags & { emit?: "lowered" }): Promise<number> {
  const start = process.uptime();
  const root = await findProjectRoot(folder);
  if (flags.emit) return (await import("../emit-lowered.ts")).emitLowered(root, flags);
  const executable = await buildOnce(root, flags);
  if (!executable) return EXIT.programErrors;
  say(`Built ${displayPathsFor(root)(executable)} in ${formatSeconds((process.uptime() - start) * 1000)}.`);
  return EXIT.success;
}
