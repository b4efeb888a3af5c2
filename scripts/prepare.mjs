// Builds dist/ when npm installs a clone. This is JavaScript because the tools that run TypeScript may be missing.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const npm = (...args) => execFileSync("npm", [...args, "--global=false"], { stdio: ["ignore", 2, 2] });

// With --global or --omit=dev, npm runs this script without having installed the build tools.
if (!existsSync("node_modules/esbuild")) npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
npm("run", "build");

// Installing globally from a git URL, npm first links its temporary clone into the package's place. It would then unpack
// the package through that link, and delete it with the clone.
const { npm_config_global, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
if (npm_config_global === "true" && prefix && name && /[\\/]git-clone[^\\/]*$/.test(process.cwd())) {
  const place = join(prefix, "lib", "node_modules", name);
  if (lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(place) === realpathSync(".")) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
