import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { BUILD_FOLDER, filesUnder, GENERATED_FOLDER } from "../../project/reading/layout.ts";
import { isFolder } from "../../system/files/paths.ts";
import { writeUserFile } from "../../system/files/write-file.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { HOST } from "../../system/platform/host.ts";
import { UsageError } from "../../system/usage-error.ts";
import { EXIT } from "../exit-status.ts";
import { say } from "../output/terminal.ts";

export function createProject(folder: string): number {
  if (folder.trim() === "") throw new UsageError("The project needs a name.", "For example: sappeur new demo");
  const root = resolve(folder);
  // A freshly cloned, empty repository is a fair place to start.
  if (existsSync(root) && (!isFolder(root) || readdirSync(root).some((name) => name !== ".git"))) {
    throw new UsageError(`'${folder}' exists already and is not an empty folder.`, "Choose another name.");
  }
  const write = (path: string, content: string | Buffer): void =>
    writeUserFile(join(root, path), content, { mustBeNew: true });
  write("sappeur.config.json", `${JSON.stringify({ name: basename(root).replaceAll("\\", "_") }, null, 2)}\n`);
  // npm leaves every .gitignore out of a package, so the scaffold cannot hold this one.
  write(".gitignore", `/${BUILD_FOLDER}/\n/${GENERATED_FOLDER}/\n`);
  for (const path of filesUnder(INSTALLATION.scaffold))
    write(relative(INSTALLATION.scaffold, path), readFileSync(path));
  say(`Created ${folder}. To run it:\n\n  cd ${HOST.commands.quote(folder)}\n  sappeur run`);
  return EXIT.success;
}
