// Builds dist/ when npm installs a clone. This is JavaScript because the tools that run TypeScript may be missing.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

const npm = (...args) => execFileSync("npm", [...args, "--global=false"], { stdio: ["ignore", 2, 2] });

// From a git URL, a global install would end as a link to npm's temporary clone, which npm then deletes.
const { npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: gitUrl } = process.env;
if (gitUrl && npm_config_global === "true" && npm_config_install_links !== "true") {
  console.error("To install sappeur globally from a git URL, add --install-links to the npm command.");
  process.exit(1);
}

// With --global or --omit=dev, npm runs this script without having installed the build tools.
if (!existsSync("node_modules/esbuild")) npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
npm("run", "build");
