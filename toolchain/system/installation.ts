import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { stampOf } from "./files/stamps.ts";
import { HOST } from "./platform/host.ts";

/** This file runs from toolchain/system/ in a checkout, and from dist/ in the bundle. */
const ownPath = fileURLToPath(import.meta.url);

function findPackageRoot(): string {
  let folder = dirname(ownPath);
  while (!existsSync(join(folder, "stdlib-ad")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const root = HOST.files.resolve(findPackageRoot(), ".");

/** The installed package. Nothing is ever written into it. */
export const INSTALLATION = {
  root,
  version: manifest.version,
  /** Undefined when the toolchain runs from its source, where no one stamp tells that it has changed. */
  bundle: ownPath.endsWith(".ts") ? undefined : { path: ownPath, stamp: stampOf(ownPath) },
  runtime: join(root, "toolchain", "runtime"),
  declarations: join(root, "stdlib-ad"),
  implementations: join(root, "stdlib-ai"),
  templates: join(root, "templates"),
  explanations: join(root, "docs", "errors.md"),
  /** The files that a new project starts with. */
  scaffold: join(root, "toolchain", "cli", "scaffold"),
} as const;
