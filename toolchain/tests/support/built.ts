import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { type BuildOptions, buildAnalysed } from "../../build/build.ts";
import { renderText } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { REPOSITORY, start } from "./commands.ts";
import { BACK_END, IS_FOR_WINDOWS, runnable, TARGET } from "./matrix.ts";
import { folderWith } from "./project-fixture.ts";

/** Builds a project without writing into it, and without a warning. */
export async function built(root: string, options: BuildOptions = {}) {
  const analysis = await analyse(root);
  assert.is(
    analysis.diagnostics.map((found) => renderText(found, { colour: false, displayPath: (path) => path })).join("\n"),
    "",
  );
  const project = {
    ...analysis.project,
    settings: { ...analysis.project.settings, backEnd: BACK_END },
    outputRoot: folderWith({}),
  };
  const { executable, compilerOutput } = await buildAnalysed({ ...analysis, project }, { target: TARGET, ...options });
  assert.is(compilerOutput, "", compilerOutput);
  return runnable(executable as string);
}

/** Windows has no SIGTERM, and Wine turns SIGINT into Ctrl-C. */
export const STOP_SIGNAL = IS_FOR_WINDOWS ? "SIGINT" : "SIGTERM";

export const GAUSS = join(REPOSITORY, "projects/gauss");

/** Starts a command that ends in Gauss, on a free port. */
export async function startGauss([program, ...args]: string[]) {
  const server = start(program, [...args, "--port", "0"], { timeLimit: 1_800_000 });
  const port = Number((await server.until("stdout", "/\n")).split(":").at(-1));
  const stop = () => {
    server.child.kill(STOP_SIGNAL);
    return server.ended;
  };
  return { ...server, port, url: `http://127.0.0.1:${port}`, stop };
}

/** Sends the bytes, one to a character, and returns all that comes back. */
export async function exchange(port: number, bytes: string, { keepsOpen = false, host = "127.0.0.1" } = {}) {
  const socket = connect(port, host);
  let answer = "";
  socket.setEncoding("latin1").on("data", (text) => {
    answer += text;
  });
  socket[keepsOpen ? "write" : "end"](bytes, "latin1");
  await once(socket, "close").catch(() => {});
  return answer;
}

export function statusesIn(answer: string) {
  return [...answer.matchAll(/HTTP\/1\.1 (\d{3}) /g)].map(([, status]) => Number(status));
}
