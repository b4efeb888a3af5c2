/** `npm run benchmark:server`: Gauss beside nginx. docs/gauss.md has the method. */
import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { INSTALLATION } from "../../toolchain/system/installation.ts";
import { findProgram } from "../../toolchain/system/processes/tools.ts";
import { compareRounds, inTurn, median, printRow, run, SAPPEUR } from "./measuring.ts";

const SMALL = 4096;
const LARGE = 2 ** 20;
const FILE_COUNT = 1000;
const ROUNDS = 21;
const IDLE_CONNECTIONS = 10_000;
const scratch = mkdtempSync(join(tmpdir(), "sappeur-server-"));
const CERTIFICATE = join(scratch, "certificate.pem");
const KEY = join(scratch, "key.pem");
const servers: ChildProcess[] = [];

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

async function startServer(commandFor: (port: number) => string[]): Promise<number> {
  const port = await freePort();
  const [program = "", ...args] = commandFor(port);
  servers.push(spawn(program, args, { stdio: ["ignore", "ignore", "inherit"] }));
  await sleep(500);
  return port;
}

/** Which of sendfile and plain writes is faster depends on the size, so nginx runs both ways. */
function nginx(port: number, sendfile: "on" | "off", isSecure = false): string[] {
  const tls = `ssl; ssl_protocols TLSv1.3; ssl_certificate ${CERTIFICATE}; ssl_certificate_key ${KEY}`;
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${scratch}/temp;`,
  );
  const settings = `daemon off; worker_processes 1; pid ${scratch}/${port}.pid; events { worker_connections 1024; }
http { access_log off; sendfile ${sendfile}; tcp_nopush on; keepalive_requests 100000000; ${paths.join(" ")}
server { listen 127.0.0.1:${port} ${isSecure ? tls : ""}; root ${scratch}; } }`;
  writeFileSync(join(scratch, `${port}.conf`), settings);
  return [findProgram("nginx") ?? "/usr/sbin/nginx", "-e", "stderr", "-c", join(scratch, `${port}.conf`)];
}

/** wrk's arguments for a server's port. */
type Requests = (port: number) => string[];

function oneFile(size: number, scheme = "http"): Requests {
  return (port) => [`${scheme}://127.0.0.1:${port}/${size}`];
}

/** In turn, so that no two requests that arrive together are for the same file. */
function manyFiles(): Requests {
  for (let at = 0; at < FILE_COUNT; at++) writeFileSync(join(scratch, `file-${at}`), randomBytes(SMALL));
  const script = join(scratch, "many.lua");
  writeFileSync(
    script,
    `local all, at = {}, 0
function init() for i = 0, ${FILE_COUNT - 1} do all[i] = wrk.format(nil, "/file-" .. i) end end
function request() at = (at + 1) % ${FILE_COUNT}; return all[at] end`,
  );
  return (port) => ["--script", script, `http://127.0.0.1:${port}/`];
}

function load(target: readonly string[], seconds: number): { perSecond: number; count: number } {
  const { stdout } = run(["wrk", "-t1", "-c64", `-d${seconds}s`, ...target]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return {
    perSecond: Number(/Requests\/sec: +([\d.]+)/.exec(stdout)?.[1]),
    count: Number(/(\d+) requests in/.exec(stdout)?.[1]),
  };
}

async function compare(name: string, ports: readonly number[], requests: Requests): Promise<void> {
  const runs = await inTurn(
    ROUNDS,
    ports.map((port) => () => load(requests(port), 1).perSecond),
  );
  printRow(name, ...runs.map(median), ...compareRounds(runs));
}

function gaussMebibytes(): string {
  return (Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${servers[0]?.pid}/status`, "utf8"))?.[1]) / 1024).toFixed(
    2,
  );
}

async function holdIdle(port: number): Promise<void> {
  const sockets: Socket[] = [];
  while (sockets.length < IDLE_CONNECTIONS) {
    const socket = connect(port, "127.0.0.1");
    sockets.push(socket);
    socket.write("GET /4096 HTTP/1.1\r\nHost: a\r\n\r\n");
    await once(socket, "data");
  }
  console.log(`${sockets.filter(({ destroyed }) => !destroyed).length} idle connections: ${gaussMebibytes()} MiB`);
  for (const socket of sockets) socket.destroy();
}

try {
  chmodSync(scratch, 0o755);
  for (const size of [SMALL, LARGE]) writeFileSync(join(scratch, String(size)), randomBytes(size));
  const gauss = join(scratch, "gauss");
  run([process.execPath, SAPPEUR, "build", "--release", join(INSTALLATION.root, "projects", "gauss"), "-o", gauss]);
  const startGauss = (...options: string[]): Promise<number> =>
    startServer((port) => [gauss, "--root", scratch, "--port", String(port), ...options]);
  const own = await startGauss();
  const ports = [own, await startServer((port) => nginx(port, "on")), await startServer((port) => nginx(port, "off"))];

  printRow("File", "Gauss", "nginx with sendfile", "nginx without", "Ratio to the better", "Middle half");
  await compare("4 KiB", ports, oneFile(SMALL));
  await compare(`${FILE_COUNT} of 4 KiB`, ports, manyFiles());
  await compare("1 MiB", ports, oneFile(LARGE));
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", KEY];
  run(["openssl", "req", "-x509", ...key, "-subj", "/CN=localhost", "-out", CERTIFICATE]);
  const securePorts = [
    await startGauss("--certificate", CERTIFICATE, "--key", KEY),
    await startServer((port) => nginx(port, "on", true)),
    await startServer((port) => nginx(port, "off", true)),
  ];
  await compare("4 KiB over TLS", securePorts, oneFile(SMALL, "https"));
  const before = gaussMebibytes();
  let count = 0;
  while (count < 1_000_000) count += load(oneFile(SMALL)(own), 5).count;
  console.log(`Over ${count} more requests: from ${before} to ${gaussMebibytes()} MiB`);
  await holdIdle(own);
} finally {
  await Promise.all(servers.map((server) => server.kill() && once(server, "exit")));
  rmSync(scratch, { recursive: true });
}
