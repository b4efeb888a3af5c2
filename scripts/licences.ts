import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence texts of the packages that the bundled files, given relative to `root`, come from. */
export function licencesOf(root: string, bundledFiles: readonly string[]): string {
  const folders = new Set(bundledFiles.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const read = (name: string): string => readFileSync(join(root, folder, name), "utf8");
    const { name, version, license }: Record<string, string> = JSON.parse(read("package.json"));
    const texts = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`== ${name} ${version} (${license}) ==`, ...texts.map((file) => read(file).trim())].join("\n\n");
  });
  return `${sections.join("\n\n\n")}\n`;
}
