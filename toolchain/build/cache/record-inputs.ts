import { dirname, join } from "node:path";
import { textOf } from "../../diagnostics/source.ts";
import { isScript } from "../../project/config/formats.ts";
import { GENERATED_FOLDER, isSkippedFolder, OLD_OUTPUT_FOLDER } from "../../project/reading/layout.ts";
import { watchedFolders } from "../../project/watched.ts";
import { filesIn, visibleEntriesIn } from "../../system/files/paths.ts";
import type { Statuses } from "../../system/files/read-file.ts";
import { INSTALLATION } from "../../system/installation.ts";
import type { BuildResult } from "../build.ts";
import { compileCommandsPath } from "../folders.ts";
import { runtimeFiles } from "../runtime-files.ts";
import type { UpToDate } from "./up-to-date.ts";

/** Beyond this many, listing them would cost what the snapshot saves. */
const MOST_FOLDERS = 500;
/** What is missing might appear in a place that no snapshot covers. */
const ABOUT_ABSENCE = ["missing-library", "missing-include-folder", "not-generated"];

/** Records what a successful build has depended on, if all of that is known. */
export function recordSnapshot(
  upToDate: UpToDate,
  result: BuildResult,
  messages: string,
  seen: Statuses = new Map(),
): void {
  const { project, executable, diagnostics, nativeInputs, toolLookups } = result;
  const { root, settings, filesRead } = project;
  const isMissingOutside = diagnostics.some(
    ({ code, span }) => ABOUT_ABSENCE.includes(code) || (code === "missing-import" && /[/\\]/.test(textOf(span))),
  );
  // A script or pkg-config may answer differently at any time.
  const mayVary = filesRead.some(isScript) || settings.pkgConfig.length > 0;
  if (!executable || !toolLookups || isMissingOutside || mayVary) return;

  const { declarations, implementations, templates, runtime } = INSTALLATION;
  const folders = new Set([...watchedFolders(project), declarations, implementations, templates]);
  for (const folder of folders) {
    if (folders.size > MOST_FOLDERS) return;
    for (const { name, path, isFolder } of visibleEntriesIn(folder))
      if (isFolder && !isSkippedFolder(name, folder === root)) folders.add(path);
  }
  for (const folder of [join(root, OLD_OUTPUT_FOLDER), ...filesRead.map(dirname)]) folders.add(folder);
  const read = [
    ...filesRead,
    ...nativeInputs,
    ...toolLookups.places,
    join(root, "package.json"),
    ...runtimeFiles().map((path) => join(runtime, path)),
  ];
  const written = [executable, compileCommandsPath(root), ...filesIn(join(root, GENERATED_FOLDER))];
  upToDate.record(
    { executable, messages },
    { read: [...new Set(read)], written, folders: [...folders], variables: toolLookups.variables },
    seen,
  );
}
