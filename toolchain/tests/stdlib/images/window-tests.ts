import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { execute, start } from "../../support/commands.ts";
import { folderWith } from "../../support/project-fixture.ts";
import { startDisplay, withoutDesktop } from "./display.ts";
import { encodePng } from "./encoders.ts";

export async function testWindows(test: Test, peer: string) {
  const { env, xdotool, pixelAt, askToClose, stop } = await startDisplay();
  test.after(async () => void (await stop()));
  const picture = join(folderWith({}), "picture.png");
  const row = Array.from({ length: 40 }, (_, x) => (x < 20 ? [255, 128, 0, 255] : [255, 255, 255, 0]));
  writeFileSync(picture, encodePng(Array(30).fill(row), 8, 6));

  async function open(...args: string[]) {
    await xdotool("mousemove", "319", "239");
    const program = start(peer, args, { env });
    await program.until("stdout", "open\n");
    return program;
  }
  async function expectPixel(x: number, y: number, colour: number) {
    for (let tries = 0; tries < 1000 && pixelAt(x, y) !== colour; tries++) await sleep(10);
    assert.is(pixelAt(x, y), colour);
  }

  test("a window shows its image, and reports the mouse, keys, text, a resize and its closing", async () => {
    const { until, ended } = await open("show", picture);
    const window = await xdotool("search", "--name", "^caf");
    assert.is(await xdotool("getwindowname", window), "café!");
    await xdotool("windowmove", window, "10", "20", "windowfocus", "--sync", window);
    await expectPixel(29, 49, 0xff8000);
    await expectPixel(30, 49, 0);
    for (const [command, ...events] of [
      ["mousemove 15 27", "MouseMoved(5, 7) in 40 x 30"],
      ["click 3", "MouseDown(5, 7, MOUSE_RIGHT)", "MouseUp(5, 7, MOUSE_RIGHT)"],
      ["click 4", "Scrolled(0, 1)"],
      ["key shift+a", "KeyDown(Left Shift) shifted", "KeyDown(A) shifted", "Typed(A) shifted", "KeyUp(Left Shift) in"],
      ["key Escape", "KeyDown(Escape) in", "KeyUp(Escape)"],
      [`windowsize ${window} 100 60`, "Resized(100, 60) in 100 x 60"],
    ]) {
      await xdotool(...command.split(" "));
      for (const event of events) await until("stdout", event);
    }
    await expectPixel(29, 49, 0xff8000);
    await askToClose(window);
    const { status, stdout, stderr } = await ended;
    assert.equal([status, stderr], [0, ""]);
    assert.match(stdout, /false Closed\n$/);
  });

  test("each of two windows gets its own events, and outlives the other", async () => {
    const { until, ended } = await open("both");
    const [first, second] = [
      await xdotool("search", "--name", "^first$"),
      await xdotool("search", "--name", "^second$"),
    ];
    await xdotool("windowmove", first, "0", "0", "windowmove", second, "100", "0", "mousemove", "3", "4", "click", "1");
    await until("stdout", "0 MouseDown(3, 4, MOUSE_LEFT)");
    await askToClose(first);
    await until("stdout", "0 Closed");
    await xdotool("mousemove", "105", "6", "click", "2");
    await until("stdout", "1 MouseDown(5, 6, MOUSE_MIDDLE)");
    await askToClose(second);
    assert.is((await ended).status, 0);
  });

  test("SIGINT and SIGTERM still end a program that waits for a window", async () => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      const { child, ended } = await open("show", picture);
      child.kill(signal);
      assert.is((await ended).status, signal);
    }
  });

  test("a window takes any order of calls, and refuses impossible sizes and other threads", async () => {
    await xdotool("mousemove", "319", "239");
    const lines = [
      ...Array(3).fill("cannot open a window: its width and height must be from 1 to 16384"),
      "None None false Closed",
      ...Array(2).fill("only the main thread can use a window"),
      "Closed false\n",
    ];
    assert.equal(await execute(peer, ["misuse"], { env }), { status: 0, stdout: lines.join("\n"), stderr: "" });
  });

  test("without a display, opening a window throws", async () => {
    const { status, stderr } = await execute(peer, ["show", picture], { env: withoutDesktop() });
    assert.is(status, 1);
    assert.match(stderr, "error: cannot open a window: there is no display");
  });
}
