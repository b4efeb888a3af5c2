import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { INSTALLATION } from "../project/installation.ts";

export const NODE_ARGUMENTS = [
  "--import",
  import.meta.resolve("tsx"),
  join(INSTALLATION.root, "toolchain/cli/main.ts"),
];

export function sappeur(cwd: string, args: string[], { env = {}, input = "" } = {}) {
  const options = { cwd, input, env: { ...process.env, ...env }, encoding: "utf8", timeout: 180_000 } as const;
  return spawnSync(process.execPath, [...NODE_ARGUMENTS, ...args], options);
}
