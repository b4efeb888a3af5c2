import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { INSTALLATION } from "../toolchain/system/installation.ts";

const MODULE_URL = 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;';

/** Node.js starts CommonJS sooner than ES modules, and can cache only its code. A module runs at its first import. */
const COMMON: BuildOptions = {
  absWorkingDir: INSTALLATION.root,
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20.19",
  // The CommonJS form of jsonc-parser hides its imports from the bundler.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  // cosmiconfig names it for a loader that we never call.
  external: ["typescript"],
  define: { "import.meta.url": "moduleUrl" },
  logLevel: "warning",
};

const importThroughLauncher: Plugin = {
  name: "import-through-launcher",
  setup({ onLoad }) {
    onLoad({ filter: /system[\\/]import-module\.ts$/ }, () => ({
      contents: "export const importModule = launcherImport;",
    }));
  },
};

/** Most runs find all their instances in the cache, and need no Nunjucks. The checker can't wait for an `import()`. */
const loadNunjucksLate: Plugin = {
  name: "load-nunjucks-late",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /nunjucks\/engine\.ts$/, namespace: "file" }, () => ({ path: "engine", namespace: "late" }));
    onLoad({ filter: /^engine$/, namespace: "late" }, () => ({
      contents: 'export const renderTemplate = (rendering) => require("./engine.ts").renderTemplate(rendering);',
      resolveDir: join(INSTALLATION.root, "toolchain", "generics", "nunjucks"),
    }));
  },
};

/**
 * Writes the command sappeur.js, the commands.js that it runs, and api.js. Returns the files that went into them.
 * The folder must lie inside the package, since they look upwards for the library.
 */
export async function bundle(folder: string): Promise<string[]> {
  const bundleOne = (entry: string, name: string, options: BuildOptions) =>
    build({ ...COMMON, ...options, entryPoints: [entry], outfile: join(folder, name), metafile: true });
  const results = await Promise.all([
    bundleOne("toolchain/cli/launcher.ts", "sappeur.js", {}),
    bundleOne("toolchain/cli/main.ts", "commands.js", {
      banner: { js: `(function (require, __filename, launcherImport) { "use strict"; ${MODULE_URL}` },
      // Each run reads it whole. The names stay, for stack traces.
      minifyWhitespace: true,
      lineLimit: 200,
      legalComments: "none",
      footer: { js: "})" },
      plugins: [importThroughLauncher, loadNunjucksLate],
    }),
    bundleOne("toolchain/api.ts", "api.js", { banner: { js: `"use strict"; ${MODULE_URL}` } }),
  ]);
  escapeNonAscii(join(folder, "commands.js"));
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** esbuild leaves such characters in regular expressions. Without any, the file needs no decoding. */
function escapeNonAscii(path: string): void {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(path, readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}
