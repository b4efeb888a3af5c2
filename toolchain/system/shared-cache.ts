import { accessSync, constants, mkdirSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { HOST } from "./platform/host.ts";

/** The user's folder for what all projects share. Undefined when it can't be written. */
export function sharedCache(): string | undefined {
  const configured = process.env.XDG_CACHE_HOME;
  try {
    const parent = configured && isAbsolute(configured) ? configured : HOST.files.cacheFolder();
    const folder = resolve(parent, "sappeur");
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}
