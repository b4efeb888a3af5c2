import { darwin } from "./darwin/darwin.ts";
import { linux } from "./linux/linux.ts";
import type { Platform } from "./platform.ts";
import { posix } from "./posix/posix.ts";
import { windows } from "./windows/windows.ts";

const PLATFORMS: Partial<Record<NodeJS.Platform, () => Platform>> = { linux, android: linux, darwin, win32: windows };

/** The system that the toolchain runs on. */
export const HOST: Platform = (PLATFORMS[process.platform] ?? posix)();
