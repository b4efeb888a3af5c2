/** `npm run vsix`: bundles the VS Code extension, and packs it as sappeur.vsix. */
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { INSTALLATION } from "../toolchain/system/installation.ts";
import { runProgram } from "../toolchain/system/processes/run-program.ts";
import { licencesOf } from "./licences.ts";

/** Fetched when it is needed: it is large, and an install from git would get it with the development dependencies. */
const PACKER = "@vscode/vsce@3.6.2";
const { root } = INSTALLATION;
const staged = mkdtempSync(join(tmpdir(), "sappeur-vsix-"));

try {
  cpSync(join(root, "editors", "vscode"), staged, { recursive: true });
  cpSync(join(root, "LICENSE"), join(staged, "LICENSE"));
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["editors/vscode/extension.mts"],
    outfile: join(staged, "extension.cjs"),
    bundle: true,
    format: "cjs",
    platform: "node",
    external: ["vscode"],
    minify: true,
    metafile: true,
  } as const);
  writeFileSync(join(staged, "LICENSES.txt"), licencesOf(root, Object.keys(metafile.inputs)));
  const flags = ["--no-dependencies", "--allow-missing-repository", "--out", join(root, "sappeur.vsix")];
  process.chdir(staged);
  process.exitCode = await runProgram(["npx", "--yes", PACKER, "package", ...flags]);
} finally {
  process.chdir(root);
  rmSync(staged, { recursive: true });
}
