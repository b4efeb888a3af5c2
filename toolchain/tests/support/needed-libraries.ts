import * as assert from "uvu/assert";
import { analyse } from "../../project/analyse.ts";
import { needsOf } from "../../semantics/whole-program/needs.ts";
import { folderWith } from "./project-fixture.ts";

export const program = (body: string, classes = "", heading = "") => ({
  "Main.ad": `${classes} class Main ${heading} { methods: int main() throws; };`,
  "Main.ai": `int Main::main() { ${body} return 0; }`,
});

/** What a program without errors needs, each as "Class: library", with a ? if that is optional. */
export async function needs(files: Record<string, string>) {
  const analysis = await analyse(folderWith(files));
  assert.equal(
    analysis.diagnostics.map(({ message }) => message),
    [],
  );
  return needsOf(analysis.program).map(
    ({ user, library, isOptional }) => `${user}: ${library}${isOptional ? "?" : ""}`,
  );
}
