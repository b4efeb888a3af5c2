/** No code of the project's may run while a variant is half made, so a field whose copying could run some lies on the heap. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { programOf } from "../support/compiled.ts";

const DECLARATIONS = "variant Token { Words(Vector_String all) }; class Main { methods: int main(); };";

async function isBoxedWith(body: string) {
  const program = await programOf(DECLARATIONS, `${body} int Main::main() { var Token token; return 0; }`);
  return program.globals.get("Token").fields.some(({ isBoxed }) => isBoxed);
}

test("a field is boxed if the project gives its class a body, however it spells the class", async () => {
  assert.not(await isBoxedWith(""));
  for (const owner of ["String_16", "String", "std::String", "Vector_String_16", "Vector_String"])
    assert.ok(await isBoxedWith(`void ${owner}::clear() { }`), owner);
  for (const owner of ["SPRChars", "std::SPRChars"])
    assert.ok(await isBoxedWith(`int ${owner}::length(&char text[]) { return 0; }`), owner);
});

test.run();
