// Needs POSIX: it builds with this machine's libcurl.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { createServer as createTcpServer, type Server } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { type KeyPair, makeCertificates } from "../support/certificates.ts";
import { execute } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { needs, program } from "../support/needed-libraries.ts";
import { has, hasLibrary, IS_THOROUGH } from "../support/peers.ts";

const [IO_FAILED, IO_TIMED_OUT, IO_NOT_FOUND, IO_DENIED, IO_EXHAUSTED] = [-1, -2, -3, -4, -5];
const NO_PROXIES = Object.fromEntries(
  Object.keys(process.env).flatMap((name) => (/_proxy$/i.test(name) ? [[name, undefined]] : [])),
);

async function answer(request: IncomingMessage, response: ServerResponse) {
  const { method, url, headers, socket } = request;
  const { pathname, searchParams: query } = new URL(url, "http://127.0.0.1");
  const body = await text(request);
  const bytes = "x".repeat(Number(query.get("size")));
  if (pathname === "/redirect")
    response.writeHead(Number(query.get("status")), { location: query.get("to") }).end("moved");
  else if (pathname === "/loop") response.writeHead(302, { location: "loop" }).end();
  else if (pathname === "/plain") response.writeHead(200, { "content-length": bytes.length }).end(bytes);
  else if (pathname === "/chunked") response.writeHead(200).end(bytes);
  else if (pathname === "/gzip") response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(bytes));
  else if (pathname === "/raw") socket.end(body);
  else if (pathname === "/stall") response.write("never finished");
  else response.end(JSON.stringify({ method, url, headers, body, port: socket.remotePort }));
}

async function listen(server: Server, scheme = "http") {
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

const listenSecurely = ({ certificate, key }: KeyPair) =>
  listen(createSecureServer({ cert: readFileSync(certificate), key: readFileSync(key) }, answer), "https");

test("a client needs libcurl alone, also beside a Json of the project's", async () => {
  assert.equal(await needs(program('HttpClient().get("").json();', "class Json { };")), ["HttpClient: curl"]);
});

// A quick run has the manual's example.
if (IS_THOROUGH && !TARGET && (await hasLibrary("curl"))) {
  const peer = await built(join(import.meta.dirname, "http-client"), { sanitize: "address" });
  const [home, other] = [await listen(createServer(answer)), await listen(createServer(answer))];
  const redirect = (to: string, status = 302, from = home) =>
    `${from}/redirect?${new URLSearchParams({ to, status: String(status) })}`;
  const withPassword = (url: string) => url.replace("://", "://user:secret@");
  const echoed = (reply: { body: string }) => JSON.parse(reply.body);

  /** Makes the calls on one client, and gives the results of those that have one. */
  async function run(calls: string[][], env = {}) {
    const stdin = calls.map((call) => `${JSON.stringify(call)}\n`).join("");
    const { status, stdout, stderr } = await execute(peer, [], { stdin, env: { ...NO_PROXIES, ...env } });
    assert.equal([status, stderr], [0, ""]);
    return stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter((result) => result !== null);
  }

  test("each method sends its own body and type, over one connection", async () => {
    const large = "a\0b".repeat(500_000);
    const replies = await run([
      ["post", home, large],
      ["get", `${home}/a b/ü?q=1%202#part`],
      ["send", "PUT", home, "", "a/b"],
      ["send", "DELETE", home, "", ""],
      ["send", "HEAD", `${home}/plain?size=5`, "", ""],
    ]);
    const head = replies.pop();
    assert.equal([head.body, head.headers["content-length"]], ["", "5"]);
    const seen = replies.map(echoed);
    assert.equal(
      seen.map(({ method, url, headers }) => [
        method,
        url.toUpperCase(),
        headers["content-type"],
        headers["content-length"],
      ]),
      [
        ["POST", "/", "text/plain; charset=utf-8", "1500000"],
        ["GET", "/A%20B/%C3%BC?Q=1%202", undefined, undefined],
        ["PUT", "/", "a/b", "0"],
        ["DELETE", "/", undefined, undefined],
      ],
    );
    assert.ok(seen[0].body === large);
    assert.is(new Set(seen.map(({ port }) => port)).size, 1);
  });

  test("JSON and forms are sent with their types", async () => {
    const seen = await run([
      ["postJson", home, '{"a": [1]}'],
      ["postForm", home, "a&b", "c=d", "e", "ü "],
    ]);
    assert.equal(
      seen.map(({ body, headers }) => [body, headers["content-type"]]),
      [
        ['{"a":[1]}', "application/json"],
        ["a%26b=c%3Dd&e=%C3%BC%20", "application/x-www-form-urlencoded"],
      ],
    );
  });

  test("a reply has the headers of the final answer alone, and a damaged one throws", async () => {
    const lines = [
      "HTTP/1.1 103 Early Hints",
      "Link: x",
      "",
      "HTTP/1.1 404 Gone",
      "A: 1",
      "a:2 ",
      "Set-Cookie: b",
      "Set-Cookie: c",
    ];
    const whole = [...lines, "D: e", " f", "Transfer-Encoding: chunked", "", "2", "hi", "0", "A: late", "", ""].join(
      "\r\n",
    );
    const huge = `HTTP/1.1 200 OK\r\n${`A: ${"b".repeat(1000)}\r\n`.repeat(280)}\r\n`;
    const answers = [whole, "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nshort", "no HTTP", "", huge];
    const [reply, ...failures] = await run(answers.map((bytes) => ["post", `${home}/raw`, bytes]));
    const headers = { a: "1, 2", "set-cookie": "b\nc", d: "e f", "transfer-encoding": "chunked" };
    assert.equal(reply, { status: 404, isOk: false, url: `${home}/raw`, body: "hi", headers });
    assert.equal(
      failures.map(({ code }) => code),
      [IO_FAILED, IO_FAILED, IO_FAILED, IO_EXHAUSTED],
    );
  });

  test("no text can add a header, or change where a request ends", async () => {
    const calls = [
      ...["a\r\nB: c", "a\nB: c", "a\0"].map((value) => ["setHeader", "A", value]),
      ...["A: b\r\nC", "", "A B", "content-Length", "Transfer-Encoding"].map((name) => ["setHeader", name, "1"]),
      ["setHeader", "A", "b".repeat(70_000)],
      ["send", "GET / HTTP/1.1\r\nA:", home, "", ""],
      ["send", "POST", home, "", "a\r\nB: c"],
      ["send", "HEAD", home, "body", ""],
      ...["/\r\nA: b", "/\0", `/${"a".repeat(70_000)}`].map((path) => ["get", home + path]),
    ];
    const allowed = [
      ["setHeader", "x-one", "old"],
      ["setHeader", "X-One", "ü\t1"],
      ["setHeader", "X-Empty", ""],
      ["setHeader", "X-Gone", "1"],
    ];
    const results = await run([...calls, ...allowed, ["removeHeader", "x-gone"], ["get", home]]);
    const { host, accept, "accept-encoding": codings, ...headers } = echoed(results.pop()).headers;
    assert.is(results.filter(({ error }) => error).length, calls.length);
    assert.equal(headers, { "x-one": Buffer.from("ü\t1").toString("latin1"), "x-empty": "", "user-agent": "Sappeur" });
  });

  test("only http and https are spoken, also after a redirect", async () => {
    const urls = [`file://${import.meta.filename}`, home.replace("http", "gopher"), home.replace("http", "ftp")];
    const calls = [...urls, ...urls.map((url) => redirect(url)), "", home.slice("http://".length)].map((url) => [
      "get",
      url,
    ]);
    const results = await run(calls);
    assert.is(results.filter(({ error }) => error?.endsWith("is no valid http or https URL")).length, calls.length);
  });

  test("a redirect keeps or drops the method as in a browser, up to a limit", async () => {
    const posts = [301, 302, 303, 307, 308].map((status) => ["send", "POST", redirect("end", status), "data", "a/b"]);
    const replies = await run(posts);
    assert.equal(
      replies.map(echoed).map(({ method, body, headers }) => [method, body, headers["content-type"]]),
      [...Array(3).fill(["GET", "", undefined]), ...Array(2).fill(["POST", "data", "a/b"])],
    );
    assert.is(replies[0].url, `${home}/end`);
    const [once, twice] = [redirect("/"), redirect(redirect("/"))];
    const limited = await run([
      ["get", `${home}/loop`],
      ["maxRedirects", "1"],
      ["get", once],
      ["get", twice],
      ["maxRedirects", "0"],
      ["get", once],
    ]);
    assert.equal(
      limited.map(({ status, code }) => status ?? code),
      [IO_FAILED, 200, IO_FAILED, 302],
    );
    assert.is(limited[0].error, `cannot GET ${home}/loop: too many redirects`);
  });

  test("credentials follow a redirect only within their origin", async () => {
    const elsewhere = [
      other,
      other.slice("http:".length),
      home.replace("127.0.0.1", "localhost"),
      redirect(home, 302, other),
    ];
    const replies = await run([
      ["setHeader", "X-Key", "secret"],
      ["setHeader", "Cookie", "secret"],
      ["setHeader", "Accept", "a/b"],
      ...["/", ...elsewhere].map((to) => ["get", withPassword(redirect(to))]),
      ["get", home],
    ]);
    const seen = replies
      .map(echoed)
      .map(({ headers }) => [headers.authorization, headers["x-key"], headers.cookie, headers.accept]);
    assert.equal(seen, [
      [`Basic ${btoa("user:secret")}`, "secret", "secret", "a/b"],
      ...elsewhere.map(() => [undefined, undefined, undefined, "a/b"]),
      [undefined, "secret", "secret", "a/b"],
    ]);
    assert.is(replies[0].url, `${home}/`);
  });

  test("a body may fill its limit but not pass it, however it is sent", async () => {
    const gets = ["plain", "chunked", "gzip"].flatMap((path) =>
      [1000, 1001].map((size) => ["get", `${home}/${path}?size=${size}`]),
    );
    const results = await run([["maxBodyBytes", "1000"], ...gets, ["send", "HEAD", `${home}/plain?size=5000`, "", ""]]);
    assert.equal(
      results.map(({ body, code }) => code ?? body.length),
      [...Array(3).fill([1000, IO_EXHAUSTED]).flat(), 0],
    );
  });

  test("a failure has its code, and names the URL without its password", async () => {
    const silent = await listen(
      createTcpServer((socket) => socket.resume().on("error", () => {})),
      "https",
    );
    const stopped = createTcpServer();
    const closed = await listen(stopped);
    await once(stopped.close(), "close");
    const results = await run([
      ["get", withPassword(closed)],
      ["get", "http://user:se/cret@127.0.0.1:x/"],
      ["connectTimeout", "50"],
      ["get", silent],
      ["timeout", "50"],
      ["get", withPassword(`${home}/stall`)],
    ]);
    assert.equal(results, [
      { code: IO_DENIED, error: `cannot GET ${closed}/: no connection could be made` },
      { code: IO_FAILED, error: "cannot GET ...@127.0.0.1:x/: it is no valid http or https URL" },
      { code: IO_TIMED_OUT, error: `cannot GET ${silent}/: timed out` },
      { code: IO_TIMED_OUT, error: `cannot GET ${home}/stall: timed out` },
    ]);
  });

  test("proxy variables count for all but this machine, until setProxy is called", async () => {
    // libcurl takes this name to be 127.0.0.1, without a look-up. A proxy is asked for the whole URL.
    const named = `${home.replace("127.0.0.1", "service.localhost")}/`;
    const targets = async (calls: string[][], env: object) => (await run(calls, env)).map((reply) => echoed(reply).url);
    assert.equal(
      await targets(
        [
          ["get", named],
          ["get", home],
          ["setProxy", ""],
          ["get", named],
        ],
        { http_proxy: other },
      ),
      [named, "/", "/"],
    );
    const excepted = { http_proxy: other, no_proxy: "service.localhost" };
    assert.equal(
      await targets(
        [
          ["get", named],
          ["setProxy", other],
          ["get", named],
          ["get", home],
        ],
        excepted,
      ),
      ["/", named, `${home}/`],
    );
  });

  test("threads can make their first requests at once", async () => {
    assert.equal(await run([["threads", `${home}/plain?size=1`]]), ["x".repeat(8)]);
  });

  if (has("openssl")) {
    test("a certificate must be trusted, valid and for the host", async () => {
      const { authority, good, expired, selfSigned, wrongName } = await makeCertificates();
      const [url, ...bad] = await Promise.all([good, expired, selfSigned, wrongName].map(listenSecurely));
      const results = await run([
        ["get", url],
        ["trustOnly", `${authority}.gone`],
        ["trustOnly", authority],
        ...[url, redirect(url), ...bad, redirect(bad[0])].map((one) => ["get", one]),
        // The open connection was checked against the earlier file.
        ["trustOnly", selfSigned.certificate],
        ["get", url],
      ]);
      assert.equal(
        results.map(({ status, code }) => status ?? code),
        [IO_DENIED, IO_NOT_FOUND, 200, 200, ...Array(5).fill(IO_DENIED)],
      );
      for (const [index, reason] of [/expired/, /self.signed/, /subject name/].entries())
        assert.match(results[4 + index].error, reason);
    });
  }
}

test.run();
