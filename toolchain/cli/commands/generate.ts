import { analyse } from "../../project/analyse.ts";
import { GENERATED_FOLDER } from "../../project/project.ts";
import { findProjectRoot } from "../../project/root.ts";
import { EXIT } from "../exit-status.ts";
import { displayPathsFor, showDiagnostics, summarise } from "../report.ts";
import { counted, say } from "../terminal.ts";

export async function generate(folder: string | undefined): Promise<number> {
  const root = await findProjectRoot(folder);
  const { diagnostics, program, instances } = await analyse(root, { writeInstances: true });
  showDiagnostics(root, diagnostics);
  // A build can do without these files, so it only warns; here they are the whole task.
  if (!program || diagnostics.some(({ code }) => code === "not-generated")) {
    say(`${summarise(diagnostics)}; ${GENERATED_FOLDER}/ is not up to date.`);
    return EXIT.programErrors;
  }
  const names = instances.map(({ name }) => name).sort();
  const place = displayPathsFor(root)(GENERATED_FOLDER);
  say(
    names.length > 0
      ? `${place}/ holds ${counted(names.length, "instance")}: ${names.join(", ")}`
      : "The program uses no generic class.",
  );
  return EXIT.success;
}
