import { Agent, type IncomingHttpHeaders, type OutgoingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";
import { STOP_SIGNAL } from "./built.ts";
import { start } from "./commands.ts";

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** Starts a program that prints its WebApp's address. Unlike fetch, `ask` sends a path just as it is written. */
export async function startWebApp(program: string, args: string[]) {
  const server = start(program, args, { timeLimit: 600_000 });
  const port = Number((await server.until("stdout", "/\n")).split(":").at(-1));
  const agent = new Agent({ keepAlive: true });
  const ask = (line: string, headers: OutgoingHttpHeaders = {}, body?: string | Buffer) =>
    new Promise<Answer>((resolve, reject) => {
      const [method, path] = line.split(" ");
      request({ host: "127.0.0.1", port, method, path, headers, agent }, (answer) => {
        text(answer).then((body) => resolve({ status: answer.statusCode, headers: answer.headers, body }), reject);
      })
        .on("error", reject)
        .end(body);
    });
  const stop = (signal: NodeJS.Signals = STOP_SIGNAL) => {
    server.child.kill(signal);
    return server.ended.finally(() => agent.destroy());
  };
  return { ...server, port, url: `http://127.0.0.1:${port}`, ask, stop };
}
