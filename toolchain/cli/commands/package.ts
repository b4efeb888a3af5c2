import { sep } from "node:path";
import { makePackage, type PackageOptions } from "../../packaging/package.ts";
import { findProjectRoot } from "../../project/root.ts";
import { withSlashes } from "../../system/files/paths.ts";
import { isStream } from "../../system/files/write-file.ts";
import { type BuildFlags, toBuildOptions } from "../build-flags.ts";
import { EXIT } from "../exit-status.ts";
import { describeFailedBuild, showBuild } from "../output/build-result.ts";
import { displayPathsFor } from "../output/paths.ts";
import { say, sayWarning } from "../output/terminal.ts";

export async function pack(
  folder: string | undefined,
  flags: BuildFlags & Pick<PackageOptions, "format">,
): Promise<number> {
  const root = await findProjectRoot(folder);
  const options = toBuildOptions(flags);
  const { built, path } = await makePackage(root, {
    ...options,
    // A last slash names a folder, even one that is yet to be made.
    output: withSlashes(flags.output ?? "").endsWith("/") ? `${options.output}${sep}` : options.output,
    format: flags.format,
    onWarning: sayWarning,
  });
  showBuild(built, flags);
  if (!path) {
    say(describeFailedBuild(built));
    return EXIT.programErrors;
  }
  say(`Packed ${displayPathsFor(root)(path)}${isStream(path) ? "" : ", with its checksum beside it"}.`);
  return EXIT.success;
}
