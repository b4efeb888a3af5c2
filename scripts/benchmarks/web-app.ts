/** `npm run benchmark:web`: JSON routes on WebApp beside Node's http server. docs/web-apps.md has the method. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { INSTALLATION } from "../../toolchain/system/installation.ts";
import { compareRounds, inTurn, median, printRow, run, SAPPEUR } from "./measuring.ts";

interface Route {
  readonly method: string;
  readonly path: string;
  readonly body?: string;
}

const PROJECT = join(INSTALLATION.root, "projects", "benchmarks", "web-app");
const ITEMS = ["pears", "figs", "plums"].map((name, at) => ({ name, count: at + 1, price: 0.75 + at }));
const ROUTES: readonly Route[] = [
  { method: "GET", path: "users/42" },
  { method: "POST", path: "orders", body: JSON.stringify({ customer: "Ada Lovelace", items: ITEMS }) },
];
const ROUNDS = Number(process.argv[2] ?? 11);
const WARM_UP_SECONDS = 2;
const scratch = mkdtempSync(join(tmpdir(), "sappeur-web-"));
const servers: ChildProcess[] = [];

/** Gives the address that the server prints. */
async function startServer(program: string, ...args: string[]): Promise<string> {
  const server = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] });
  servers.push(server);
  return String(await once(server.stdout, "data")).trim();
}

async function answerOf(url: string, { method, path, body }: Route): Promise<string> {
  const answer = await fetch(url + path, {
    method,
    body: body ?? null,
    headers: { "Content-Type": "application/json" },
  });
  return `${answer.status} ${answer.headers.get("Content-Type")} ${await answer.text()}`;
}

function requestsPerSecond(url: string, { method, path, body }: Route, seconds: number): number {
  const script = join(scratch, "request.lua");
  const content = body ? `wrk.body = [==[${body}]==]; wrk.headers["Content-Type"] = "application/json"` : "";
  writeFileSync(script, `wrk.method = "${method}"\n${content}`);
  const { stdout } = run(["wrk", "-t1", "-c64", `-d${seconds}s`, "-s", script, url + path]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return Number(/Requests\/sec: +([\d.]+)/.exec(stdout)?.[1]);
}

try {
  const program = join(scratch, "web-app");
  run([process.execPath, SAPPEUR, "build", "--release", PROJECT, "-o", program]);
  const urls = [await startServer(program), await startServer(process.execPath, join(PROJECT, "baseline.mjs"))];

  printRow("Route", "WebApp", `Node.js ${process.versions.node}`, "Ratio", "Middle half");
  for (const route of ROUTES) {
    const answers = await Promise.all(urls.map((url) => answerOf(url, route)));
    if (new Set(answers).size > 1) throw new Error(`The answers differ:\n${answers.join("\n")}`);
    for (const url of urls) requestsPerSecond(url, route, WARM_UP_SECONDS);
    const [own = [], node = []] = await inTurn(
      ROUNDS,
      urls.map((url) => () => requestsPerSecond(url, route, 1)),
    );
    printRow(`${route.method} /${route.path}`, median(own), median(node), ...compareRounds([own, node]));
  }
} finally {
  await Promise.all(servers.map((server) => server.kill() && once(server, "exit")));
  rmSync(scratch, { recursive: true });
}
