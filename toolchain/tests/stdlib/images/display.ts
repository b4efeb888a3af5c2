/** An X server of the tests' own, with no window manager. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { execute, start } from "../../support/commands.ts";
import { folderWith } from "../../support/project-fixture.ts";

/** Keeps SDL away from the desktop and the message buses of whoever runs the tests. */
export function withoutDesktop() {
  const folder = folderWith({});
  const bus = `unix:path=${join(folder, "bus")}`;
  const unset = { DISPLAY: undefined, WAYLAND_DISPLAY: undefined, SDL_VIDEODRIVER: undefined, XMODIFIERS: undefined };
  return { ...unset, XDG_RUNTIME_DIR: folder, DBUS_SESSION_BUS_ADDRESS: bus, DBUS_SYSTEM_BUS_ADDRESS: bus };
}

const words = (...numbers: number[]) => Buffer.from(new Uint32Array(numbers).buffer);

/** Sends what a window manager sends when its close button is pressed. xdotool can only ask a window manager to. */
async function askToClose(display: string, window: number) {
  const [INTERN_ATOM, SEND_EVENT, CLIENT_MESSAGE] = [16, 25, 33];
  const socket = connect(`/tmp/.X11-unix/X${display}`);
  const receive = async (count: number): Promise<Buffer> => {
    for (;;) {
      const bytes = socket.read(count);
      if (bytes) return bytes;
      await once(socket, "readable");
    }
  };
  // Each name has a multiple of four letters, so it needs no padding.
  const atom = async (name: string) => {
    socket.write(Buffer.concat([words(INTERN_ATOM | ((2 + name.length / 4) << 16), name.length), Buffer.from(name)]));
    return (await receive(32)).readUInt32LE(8);
  };
  socket.write(words("l".charCodeAt(0) | (11 << 16), 0, 0));
  await receive(4 * (await receive(8)).readUInt16LE(6));
  const message = [
    CLIENT_MESSAGE | (32 << 8),
    window,
    await atom("WM_PROTOCOLS"),
    await atom("WM_DELETE_WINDOW"),
    0,
    0,
    0,
    0,
  ];
  socket.write(words(SEND_EVENT | (11 << 16), window, 0, ...message));
  // Its answer shows that the server has sent the event.
  await atom("WM_PROTOCOLS");
  socket.destroy();
}

export async function startDisplay() {
  const folder = folderWith({});
  const server = start("Xvfb", [
    "-displayfd",
    "1",
    "-nolisten",
    "tcp",
    "-noreset",
    "-screen",
    "0",
    "320x240x24",
    "-fbdir",
    folder,
  ]);
  const number = await server.until("stdout", "\n");
  const env = { ...withoutDesktop(), DISPLAY: `:${number}`, LC_ALL: "C.UTF-8" };
  const xdotool = async (...args: string[]) => {
    const { status, stdout, stderr } = await execute("xdotool", args, { env });
    assert.is(status, 0, stderr);
    return stdout.trim();
  };
  /** The screen is a file in the format of xwd: a header, a table of colours, and four bytes for each pixel. */
  const pixelAt = (x: number, y: number) => {
    const screen = readFileSync(join(folder, "Xvfb_screen0"));
    const first = screen.readUInt32BE(0) + 12 * screen.readUInt32BE(76);
    return screen.readUInt32LE(first + y * screen.readUInt32BE(48) + 4 * x) & 0xffffff;
  };
  const stop = () => {
    server.child.kill();
    return server.ended;
  };
  return { env, xdotool, pixelAt, stop, askToClose: (window: string) => askToClose(number, Number(window)) };
}
