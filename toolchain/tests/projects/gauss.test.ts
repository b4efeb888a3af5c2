// Needs POSIX: it makes symbolic links and FIFOs, and sends signals.

import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stressGauss } from "../fuzz/requests.ts";
import { built, exchange, GAUSS, startGauss, statusesIn } from "../support/built.ts";
import { pageInChromium } from "../support/chromium.ts";
import { execute } from "../support/commands.ts";
import { IS_FOR_WINDOWS, TARGET } from "../support/matrix.ts";
import { has, hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { testGaussOptions } from "./gauss-options.ts";

/** Windows allows only one of these characters in a name. */
const MARKUP_NAME = IS_FOR_WINDOWS
  ? { raw: "a&b.txt", link: '<a href="a%26b.txt">a&amp;b.txt</a>' }
  : { raw: '<b>"&.txt', link: '<a href="%3Cb%3E%22%26.txt">&lt;b&gt;&quot;&amp;.txt</a>' };
const large = randomBytes(24 << 20);
const top = folderWith({
  secret: "top secret",
  "root/a.txt": "0123456789",
  "root/empty": "",
  "root/v1/app.js": "one",
  "root/v2/app.js": "two",
  "root/v3/app.js": "333",
  "root/v4/app.js": "444",
  "root/huge": "",
  "root/large.bin": large,
  "root/site/index.html": "<p>home",
  "root/d/grüße €.CSS": "x",
  [`root/d/${MARKUP_NAME.raw}`]: "x",
});
const root = join(top, "root");
symlinkSync("../secret", join(root, "out"));
symlinkSync(top, join(root, "d/up"));
symlinkSync("../a.txt", join(root, "d/in"));
symlinkSync("v2", join(root, "current"));
symlinkSync("v1", join(root, "previous"));
symlinkSync("v1", join(root, "stable"));
symlinkSync("v4", join(root, "latest"));
symlinkSync("../latest/app.js", join(root, "site/app.js"));
execFileSync("mkfifo", [join(root, "pipe")]);
truncateSync(join(root, "huge"), 5 * 2 ** 30);
// A date names a version only once its second is over.
const settled = sleep(1100);

const program = await built(GAUSS);
const server = await startGauss([program, "--root", root, "--list", "--threads", "2", "--log", join(top, "log")]);
const stalled = exchange(server.port, "GET / HTTP/1.1\r\nHo", { keepsOpen: true });
const get = (path: string, headers = {}, method = "GET") =>
  fetch(server.url + path, { headers, method, redirect: "manual" });
const request = (target: string, fields = "") => `GET ${target} HTTP/1.1\r\nHost: a\r\n${fields}\r\n`;
const statusOf = async (text: string) => statusesIn(await exchange(server.port, text));
test.after(() => server.stop());

if (has("curl")) {
  test("files come with their type and length, and a changed one comes changed", async () => {
    assert.ok(large.equals(Buffer.from(await (await get("/large.bin")).arrayBuffer())));
    assert.is(await (await get("/empty")).text(), "");
    assert.is((await get("/d/grüße €.CSS")).headers.get("content-type"), "text/css; charset=utf-8");
    const head = await exchange(server.port, "HEAD /huge HTTP/1.0\r\n\r\n");
    assert.match(head, /^HTTP\/1.1 200 OK\r\nDate: .* GMT\r\n.*Content-Length: 5368709120\r\n.*\r\n\r\n$/s);
    for (const text of ["one", "two"]) {
      writeFileSync(join(root, "changing"), text);
      assert.is((await execute("curl", ["-sS", "--noproxy", "*", `${server.url}/changing`])).stdout, text);
    }
  });
}

test("folders get their slash, their index or a listing with escaped names", async () => {
  assert.is((await get("/site?q=1")).headers.get("location"), "/site/?q=1");
  assert.match(await exchange(server.port, request("//site")), "Location: /site/\r\n");
  assert.is(await (await get("/site/")).text(), "<p>home");
  const listing = await (await get("/d/")).text();
  assert.match(listing, MARKUP_NAME.link);
  assert.not.match(listing, "up");
  assert.is((await get("/a.txt/")).status, 404);
});

test("conditions give 304 and 412", async () => {
  await settled;
  const { headers } = await get("/a.txt");
  const [tag, date, old] = [headers.get("etag"), headers.get("last-modified"), "Sun, 06 Nov 1994 08:49:37 GMT"];
  for (const [fields, status] of [
    [{ "if-none-match": `"x", W/${tag}` }, 304],
    [{ "if-none-match": '"x"', "if-modified-since": date }, 200],
    [{ "if-modified-since": date }, 304],
    [{ "if-modified-since": old }, 200],
    [{ "if-match": `W/${tag}` }, 412],
    [{ "if-unmodified-since": old }, 412],
    [{ range: "bytes=0-0", "if-range": tag }, 206],
    [{ range: "bytes=0-0", "if-range": date }, 206],
    [{ range: "bytes=0-0", "if-range": '"x"' }, 200],
  ]) {
    assert.is((await get("/a.txt", fields)).status, status, JSON.stringify(fields));
  }
});

/** Gets a file, changes it, and tries each condition with what the first answer said. */
async function assertChangeShows(path: string, change: () => unknown) {
  const { headers } = await get(path);
  const [tag, date] = [headers.get("etag"), headers.get("last-modified")];
  assert.is((await get(path, { "if-none-match": tag })).status, 304);
  await change();
  for (const [fields, status] of [
    [{ "if-none-match": tag }, 200],
    [{ "if-modified-since": date }, 200],
    [{ "if-match": tag }, 412],
    [{ "if-unmodified-since": date }, 412],
    [{ range: "bytes=0-0", "if-range": tag }, 200],
    [{ range: "bytes=0-0", "if-range": date }, 200],
  ]) {
    assert.is((await get(path, fields)).status, status, JSON.stringify(fields));
  }
}

test("a change shows although it keeps the size and the date, and comes within the same second", async () => {
  const write = (text: string) => {
    writeFileSync(join(root, "packaged"), text);
    utimesSync(join(root, "packaged"), 946_684_800, 946_684_800);
  };
  write("old");
  await assertChangeShows("/packaged", () => write("new"));
  await assertChangeShows("/packaged", async () => {
    write("3rd");
    await sleep(1100);
  });
});

// Wine follows this machine's links, but does not show them to a program.
if (!IS_FOR_WINDOWS) {
  test("a change shows although an older file comes by a link", async () => {
    await settled;
    await assertChangeShows("/current/app.js", () => renameSync(join(root, "previous"), join(root, "current")));
    await assertChangeShows("/site/app.js", () => renameSync(join(root, "stable"), join(root, "latest")));
  });
}

test("a change shows although an older file comes with its folder", async () => {
  await settled;
  await assertChangeShows("/v2/app.js", () => {
    renameSync(join(root, "v2"), join(root, "v0"));
    renameSync(join(root, "v3"), join(root, "v2"));
  });
});

test("requests that arrive together each get their own answer, and a later one gets the change", async () => {
  for (const text of ["one", "two"]) {
    writeFileSync(join(root, "shared"), text);
    const others = request("/shared", "Range: bytes=0-0\r\n") + request("/a.txt") + request("/shared/");
    const answer = await exchange(server.port, request("/shared").repeat(4) + others.repeat(3));
    const bodies = answer.split(/HTTP\/1.1 .*?\r\n\r\n/s).slice(1);
    assert.equal(bodies, [...Array(4).fill(text), ...Array(3).fill([text[0], "0123456789", "404 Not Found\n"]).flat()]);
  }
});

test("common extensions have their media types", async () => {
  for (const [name, type] of Object.entries({
    "a.m4a": "audio/mp4",
    "a.MOV": "video/quicktime",
    "a.xz": "application/x-xz",
  })) {
    writeFileSync(join(root, name), "");
    assert.is((await get(`/${name}`)).headers.get("content-type"), type);
  }
});

test("ranges give 206 and 416", async () => {
  for (const [range, ...wanted] of [
    ["2-4", 206, "bytes 2-4/10", "234"],
    ["7-", 206, "bytes 7-9/10", "789"],
    ["-2", 206, "bytes 8-9/10", "89"],
    ["8-99999999999999999999999", 206, "bytes 8-9/10", "89"],
    ["10-", 416, "bytes */10", "416 Range Not Satisfiable\n"],
    ["-0", 416, "bytes */10", "416 Range Not Satisfiable\n"],
    ["4-2", 200, null, "0123456789"],
    ["0-1,3-4", 200, null, "0123456789"],
  ]) {
    const answer = await get("/a.txt", { range: `bytes=${range}` });
    assert.equal([answer.status, answer.headers.get("content-range"), await answer.text()], wanted);
  }
  assert.is(
    (await get("/huge", { range: "bytes=-1" })).headers.get("content-range"),
    "bytes 5368709119-5368709119/5368709120",
  );
});

test("nothing outside the root is served", async () => {
  for (const target of ["/../secret", "/%2e%2e/secret", "/d/..%2F..%2fsecret", "/a.txt%00", "http://a/../secret"])
    assert.equal(await statusOf(request(target)), [400], target);
  for (const target of ["/out", "/d/up/secret", "/..\\secret", "/%252e%252e/secret", `/${top}/secret`, "/pipe"])
    assert.equal(await statusOf(request(target)), [404], target);
  assert.equal(await statusOf(request("/d/in") + request("/d/../a.txt")), [200, 200]);
});

test("no other spelling of Windows' leads to a file or a device", async () => {
  writeFileSync(join(root, "a long name.html"), "");
  writeFileSync(join(root, "v~1.txt"), "");
  const outside = `Z:${top}/secret`;
  const spellings = [
    ...["..%5Csecret", "d%5C..%5C..%5Csecret", "d%5C..%5Ca.txt", "..%20/secret", ".../secret", "d/..%2e/secret"],
    ...[outside, outside.replaceAll("/", "%5C"), `%5C%5C%3F%5C${outside}`, "Z:secret", "C:", "%5C%5C.%5CNUL"],
    ...["NUL", "con", "d/aux.txt", "COM1", "COM%C2%B9", "CONIN$", "nul/a.txt"],
    ...["a.txt::$DATA", "a.txt:other", "site::$INDEX_ALLOCATION/index.html", "site:$I30:$INDEX_ALLOCATION/"],
    ...["a.txt.", "a.txt%20", "a.txt.%20.", "site./index.html", "a.tx%3F", "a.*", "a.tx%3E", "a.tx%FF"],
    ...(IS_FOR_WINDOWS ? [await shortNameOf(join(root, "a long name.html"))] : []),
  ];
  for (const spelling of spellings) assert.equal(await statusOf(request(`/${spelling}`)), [404], spelling);
  assert.equal(await statusOf(request("/a%20long%20name.html") + request("/v~1.txt")), [200, 200]);
});

async function shortNameOf(path: string) {
  const { stdout } = await execute("wine", ["winepath", "--short", `Z:${path}`]);
  const name = stdout.trim().split(/[\\/]/).at(-1);
  assert.match(name, /~.*\.HTM$/);
  return name;
}

test("pipelined requests are answered in order, past their bodies", async () => {
  const chunked = `${request("/a.txt", "Transfer-Encoding: chunked\r\n")}2\r\nab\r\n0\r\n\r\n`;
  const post = "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nab";
  const last = request("/none", "Connection: close\r\n");
  const answer = await exchange(server.port, chunked + request("/large.bin") + post + last + request("/"), {
    keepsOpen: true,
  });
  assert.equal(statusesIn(answer), [200, 200, 405, 404]);
});

test("a malformed or oversized request gets its status, and ends the connection", async () => {
  for (const [text, status] of [
    ["GET /\r\n\r\n", 400],
    ["GET / HTTP/1.1\r\n\r\n", 400],
    ["GET / HTTP/2.0\r\n\r\n", 505],
    [request("/", "Host: b\r\n"), 400],
    [request("/", "A : b\r\n"), 400],
    [request("/", "A: b\r\n c\r\n"), 400],
    [request("/%zz"), 400],
    [request("/", "Content-Length: 1\r\nContent-Length: 2\r\n"), 400],
    [request("/", "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n"), 400],
    [`${request("/", "Transfer-Encoding: chunked\r\n")}0\r\n`, 400],
    [request("/", "Transfer-Encoding: gzip, chunked\r\n"), 501],
    [request("/", `Content-Length: ${"9".repeat(30)}\r\n`), 413],
    [request(`/${"a".repeat(20_000)}`), 414],
    [request("/", "A: b\r\n".repeat(9000)), 431],
  ] as const) {
    assert.equal(await statusOf(text + request("/")), [status], text.slice(0, 80));
  }
});

test("empty items of a list are ignored, and a trailer is no field of the request", async () => {
  const head = request("/a.txt", "Expect:\r\nTransfer-Encoding: , chunked,\r\n");
  assert.equal(await statusOf(`${head}0\r\nRange: bytes=0-0\r\n\r\n${request("/a.txt")}`), [200, 200]);
});

test("the log is in the common format, with escaped fields", async () => {
  await statusOf(request('/"\xe4\x1b'));
  const line = readFileSync(join(top, "log"), "latin1").trimEnd().split("\n").at(-1);
  assert.match(
    line,
    /^127\.0\.0\.1 - - \[\d\d\/\w{3}\/\d{4}(:\d\d){3} \+0000\] "GET \/\\x22\\xe4\\x1b HTTP\/1\.1" 400 16$/,
  );
});

// Windows has no such signal.
if (!IS_FOR_WINDOWS) {
  test("HUP opens a new log, and the old one goes on while that fails", async () => {
    const log = join(folderWith({}), "log");
    const own = await startGauss([program, "--root", root, "--log", log]);
    renameSync(log, `${log}.1`);
    mkdirSync(log);
    own.child.kill("SIGHUP");
    await own.until("stderr", "the old log goes on");
    await exchange(own.port, request("/first"));
    rmdirSync(log);
    own.child.kill("SIGHUP");
    await exchange(own.port, request("/second"));
    assert.is((await own.stop()).status, 0);
    assert.equal(
      [`${log}.1`, log].map((path) => readFileSync(path, "utf8").match(/first|second/g)),
      [["first"], ["second"]],
    );
  });
}

test("a signal to stop lets a running download end", async () => {
  const own = await startGauss([program, "--root", root, "--threads", "3"]);
  const answer = await fetch(`${own.url}/large.bin`);
  const ended = own.stop();
  await sleep(100);
  assert.is((await answer.arrayBuffer()).byteLength, large.length);
  assert.is((await ended).status, 0);
});

// Windows has no such limit.
if (!IS_FOR_WINDOWS) {
  test("running out of descriptors is survived", async () => {
    const own = await startGauss(["bash", "-c", 'ulimit -n 24; exec "$@"', "-", program, "--root", root]);
    const sockets = Array.from({ length: 60 }, () => connect(own.port, "127.0.0.1"));
    await Promise.all(sockets.map((socket) => once(socket, "connect")));
    const waiting = exchange(own.port, request("/a.txt"));
    await sleep(300);
    for (const socket of sockets) socket.destroy();
    assert.match(await waiting, /^HTTP\/1.1 (200|503) /);
    assert.is((await fetch(`${own.url}/a.txt`)).status, 200);
    assert.is((await fetch(`${own.url}/d/`)).status, 403);
    assert.is((await own.stop()).status, 0);
  });
}

await testGaussOptions(test, program, root, large);

test("a wrong call is explained", async () => {
  for (const [args, status, text] of [
    [["--root", root, "--port", "x"], 2, "--port needs a number"],
    [["--root", "none", "--port", "0"], 1, "cannot open the folder none: not found"],
    [["--root", root, "--port", String(server.port)], 1, "already in use"],
  ] as const) {
    const ended = await execute(program, [...args]);
    assert.is(ended.status, status);
    assert.match(ended.stderr, text);
  }
});

if (hasSlow("chromium")) {
  test("a page with a style sheet, a script and a picture loads in Chromium", async () => {
    const own = await startGauss([program, "--root", join(GAUSS, "www")]);
    const page = await pageInChromium(own.url);
    await own.stop();
    assert.match(page, "the picture have loaded");
  });
}

for (const sanitize of IS_THOROUGH && !TARGET ? (["address", "thread"] as const) : []) {
  test(`it survives load and mutated requests under the ${sanitize} sanitizer`, async () => {
    const statuses = await stressGauss(sanitize, 1500);
    assert.ok(statuses[200] && statuses[400]);
  });
}

test("a stalled request gets 408", async () => assert.equal(statusesIn(await stalled), [408]));

test.run();
