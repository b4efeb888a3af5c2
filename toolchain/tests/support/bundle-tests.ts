/**
 * Loading the toolchain from its TypeScript costs each test file's process about a second, so the runner bundles the files
 * first. A bundled module still has the `import.meta` of its source, and stack traces still name the source.
 */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin, transform } from "esbuild";

const keepLocations: Plugin = {
  name: "keep-locations",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      // From its source the toolchain would keep no records and no memos.
      if (!source.includes("import.meta") || path.endsWith("installation.ts")) return undefined;
      const define = {
        "import.meta.url": JSON.stringify(pathToFileURL(path).href),
        "import.meta.filename": JSON.stringify(path),
        "import.meta.dirname": JSON.stringify(dirname(path)),
      };
      const { code } = await transform(source, { loader: "ts", define, sourcefile: path, sourcemap: "inline" });
      return { contents: code };
    });
  },
};

/** Writes each entry to `NAME.mjs`. The folder must lie inside the repository, where Node finds the packages. */
export async function bundleTests(pathsByName: Record<string, string>, folder: string): Promise<void> {
  await build({
    entryPoints: pathsByName,
    outdir: folder,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    // A test and run-file.ts must share their modules.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    packages: "external",
    external: ["file:*"],
    sourcemap: true,
    sourcesContent: false,
    plugins: [keepLocations],
    logLevel: "error",
  });
}
