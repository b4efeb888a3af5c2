// Needs POSIX: its peers are libraries and programs of this machine.

import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { TARGET } from "../support/matrix.ts";
import { needs, program } from "../support/needed-libraries.ts";
import { has, hasLibrary, IS_THOROUGH } from "../support/peers.ts";
import { testImageFormats } from "./images/format-tests.ts";
import { testWindows } from "./images/window-tests.ts";

test("a program needs only the libraries for what it does, also beside classes of its own with these names", async () => {
  const own = "class Image { }; enum Color { RED }; enum MouseButton { MOUSE_LEFT };";
  const needed = async (body: string) =>
    (await needs(program(`var std::Image image; ${body}`, own))).map((need) => need.split(" ")[1]);
  assert.equal(await needed('image.savePng("a"); std::Image::loadPng("a");'), ["png"]);
  assert.equal(await needed('Console::print(Window::open("a", image).waitEvent());'), ["sdl2"]);
  assert.equal(await needed('std::Image::fromJpeg("");'), ["jpeg"]);
});

// A quick run has the manual's examples, and the tests of drawing.
if (IS_THOROUGH && !TARGET && (await hasLibrary("png")) && (await hasLibrary("jpeg")) && (await hasLibrary("sdl2"))) {
  const peer = await built(join(import.meta.dirname, "images/peer"), { sanitize: "address" });
  testImageFormats(test, peer);
  if (has("Xvfb", "xdotool")) await testWindows(test, peer);
}

test.run();
