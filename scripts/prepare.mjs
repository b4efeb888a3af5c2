// Builds dist/ when npm installs a clone. This is JavaScript because the tools that run TypeScript may be missing.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

// On Windows the command npm is a batch file, which only a shell can start. It names its own script to those that it runs.
const script = process.env.npm_execpath ?? "";
const [program, ...first] = /npm-cli\.js$/.test(script) ? [process.execPath, script] : ["npm"];
const npm = (...args) => execFileSync(program, [...first, ...args, "--global=false"], { stdio: ["ignore", 2, 2] });

// With --global or --omit=dev, npm runs this script without having installed the build tools.
if (!existsSync("node_modules/esbuild")) npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
npm("run", "build");

// Installing globally from a git URL, npm first links its temporary clone into the package's place. It would then unpack
// the package through that link, and delete it with the clone.
const { npm_config_global, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
if (npm_config_global === "true" && prefix && name && /[\\/]git-clone[^\\/]*$/.test(process.cwd())) {
  // Windows has no lib.
  const places = [join(prefix, "lib", "node_modules", name), join(prefix, "node_modules", name)];
  const isLinkHere = (path) =>
    lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(path) === realpathSync(".");
  for (const place of places.filter(isLinkHere)) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
