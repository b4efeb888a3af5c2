import { execute } from "./commands.ts";
import { folderWith } from "./project-fixture.ts";

const QUIET = [
  "disable-gpu",
  "disable-quic",
  "no-first-run",
  "disable-background-networking",
  "disable-component-update",
  "disable-sync",
];

/** The page's HTML once its scripts have run and their requests have been answered. */
export async function pageInChromium(url: string) {
  const flags = [
    "headless",
    "dump-dom",
    "virtual-time-budget=5000",
    "no-proxy-server",
    `user-data-dir=${folderWith({})}`,
    ...QUIET,
    ...(process.getuid?.() === 0 ? ["no-sandbox"] : []),
  ];
  return (await execute("chromium", [...flags.map((flag) => `--${flag}`), url])).stdout;
}
