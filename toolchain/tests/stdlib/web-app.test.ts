// Slow: it builds a large program, and runs it against real peers.

import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, exchange, statusesIn } from "../support/built.ts";
import { makeCertificates } from "../support/certificates.ts";
import { execute } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { hasLibrary, hasPosix, hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";
import { startWebApp } from "../support/web-apps.ts";

const PROJECT = join(import.meta.dirname, "web");
const TRAPS = Number(process.env.SAPPEUR_TEST_TRAPS ?? (IS_THOROUGH ? 100_000 : 2000));
const outside = folderWith({
  secret: "secret",
  "www/index.html": "home",
  "www/a b.css": "p {}",
  "www/large.bin": "x".repeat(100_000),
  "www/part/index.html": "part",
  "www/bare/.env": "secret",
  "www/.git/config": "secret",
});
const www = join(outside, "www");
const plain = await built(PROJECT);
const checked = IS_THOROUGH && !TARGET ? await built(PROJECT, { sanitize: "address" }) : plain;
const server = await startWebApp(checked, ["2", www]);
const { ask } = server;
const brief = async (...request: Parameters<typeof ask>) => {
  const { status, body } = await ask(...request);
  return `${status} ${body.trimEnd()}`;
};
const URL_ENCODED = { "content-type": "application/x-www-form-urlencoded" };

async function multipart(form: FormData) {
  const encoded = new Response(form);
  return [{ "content-type": encoded.headers.get("content-type") }, Buffer.from(await encoded.arrayBuffer())] as const;
}

test("the first route that fits is taken, and parameters are decoded after splitting", async () => {
  for (const [path, answer] of Object.entries({
    "/users/me": "200 <p>me",
    "/%75sers/m%65": "200 <p>me",
    "/users/a%2Fb%20%C3%A4+%0Aname%20x?y": "200 a/b ä+\nname x",
    "/tree/-5/a/b%2Fc/": "200 -5|a/b/c/",
    "/tree/5/": "200 5|",
  }))
    assert.is(await brief(`GET ${path}`), answer);
  for (const path of ["/", "/users", "/users/", "/users/a/", "/users/a/b", "/users%2Fme", "/tree/5", "/tree/x/a"])
    assert.is(await brief(`GET ${path}`), "404 404 Not Found", path);
});

test("another method gets 405 or its options, and HEAD gets no body", async () => {
  for (const [line, status, allowed] of [
    ["PUT /users/me", 405, "GET, HEAD, DELETE, OPTIONS"],
    ["OPTIONS /form", 204, "POST, OPTIONS"],
    ["HEAD /form", 405, "POST, OPTIONS"],
    ["POST /static/", 405, "GET, HEAD, OPTIONS"],
    ["POST /static/none", 404, undefined],
    ["DELETE /users/a", 204, undefined],
  ] as const) {
    const answer = await ask(line);
    assert.equal([answer.status, answer.headers.allow], [status, allowed], line);
  }
  assert.match(await exchange(server.port, "HEAD /users/abc HTTP/1.0\r\n\r\n"), /Content-Length: 3\r\n.*\r\n\r\n$/);
});

test("a handler that comes first adds fields and refuses", async () => {
  const { status, headers } = await ask("GET /private/a");
  assert.equal([status, headers["x-seen"]], [401, "yes"]);
  assert.is(await brief("GET /users/admin"), "303 303 See Other");
});

test("queries and forms are decoded, and bad ones refused", async () => {
  assert.is(await brief("GET /query?a=1+%2B&&a&n=-3"), "200 1 +|[1 +, ]|none|-3");
  assert.is(await brief("GET /query?n=x"), "400 n must be a whole number");
  assert.is((await ask("GET /query?a=%4")).status, 400);
  const fields = { "a&b": "=ä\r\n--", empty: "" };
  assert.is(await brief("POST /form", URL_ENCODED, `${new URLSearchParams(fields)}`), "200 a&b|=ä\r\n--|;empty||;");
  assert.is(await brief("POST /form", URL_ENCODED, "a&".repeat(1001)), "400 more than 1000 fields");
  const tooLong = "POST /form HTTP/1.0\r\nContent-Length: 100001\r\n\r\n";
  assert.equal(statusesIn(await exchange(server.port, tooLong)), [413]);
  assert.is((await ask("POST /form", { "content-type": "text/plain" }, "a=b")).status, 415);

  const form = new FormData();
  for (const [name, text] of Object.entries(fields)) form.append(name, text);
  form.append('up"; name="x', new File(["\0\r\n\r\n"], "a;b.txt"));
  assert.is(
    await brief("POST /form", ...(await multipart(form))),
    '200 a&b|=ä\r\n--|;empty||;up"; name="x|\0\r\n\r\n|a;b.txt;',
  );
});

test("JSON goes in and out, and a bad body is the client's fault", async () => {
  const type = { "content-type": "Application/JSON; charset=utf-8" };
  const { status, headers, body } = await ask("POST /json", type, JSON.stringify({ n: 1, text: '"ä\n' }));
  assert.equal([status, headers["content-type"], JSON.parse(body)], [201, "application/json", [2, '"ä\n']]);
  assert.match(await brief("POST /json", type, '{"n":\n1,}'), /^400 invalid JSON at line 2, column 3/);
  assert.is((await ask("POST /json", type, "[".repeat(50_000))).status, 400);
  assert.is((await ask("POST /json", { "content-type": "text/plain" }, '{"n":1}')).status, 415);
  assert.is(await brief("POST /json", type, '{"n":"1"}'), "400 the JSON lacks a value, or has one of the wrong kind");
  assert.match(await server.until("stderr", "\n"), / ERROR POST \/json: Main.ai:\d+: error: expected /);
});

test("no damage to a multipart form causes a trap", async () => {
  const form = new FormData();
  form.append("a", "b");
  form.append("c", new File([""], "d"));
  const [headers, body] = await multipart(form);
  const random = new Random(1);
  for (let at = 0; at < body.length - 4; at++) {
    assert.is((await ask("POST /form", headers, body.subarray(0, at))).status, 400);
    const inserted = Buffer.from(random.pick(['"', ";", "=", "\r\n", "--", ""]));
    const damaged = Buffer.concat([body.subarray(0, at), inserted, body.subarray(at + random.below(30))]);
    assert.ok([200, 400].includes((await ask("POST /form", headers, damaged)).status), String(damaged));
  }
});

test("a part's attributes may lack a value, or have spaces around the sign", async () => {
  const body = '--B\r\nContent-Disposition: form-data; odd; name = "a"\r\n\r\nb\r\n--B--';
  assert.is(await brief("POST /form", { "content-type": "multipart/form-data; boundary=B" }, body), "200 a|b|;");
});

test("any text stays text in a cookie and in a redirection", async () => {
  const text = 'a; Domain=b, "ä"\r\nX: y';
  const [cookie, removal] = (await ask(`GET /cookie?set=${encodeURIComponent(text)}`)).headers["set-cookie"];
  assert.is(cookie, `the%20name=${encodeURIComponent(text)}; Path=/; Max-Age=60; HttpOnly; SameSite=Lax`);
  assert.match(removal, /^old=; Path=\/; Max-Age=0;/);
  assert.is((await ask("GET /cookie", { cookie: `x; not%20the%20name=1; ${cookie.split(";")[0]}` })).body, text);
  const { status, headers } = await ask(`GET /go?to=${encodeURIComponent("/\\\tä\r\nX: y")}`);
  assert.equal([status, headers.location], [303, "/%5C%09%C3%A4%0D%0AX:%20y"]);
});

test("files are served with their type and a tag, and nothing hidden or outside is", async () => {
  assert.is(await brief("GET /static/"), "200 home");
  assert.is((await ask("GET /static/large.bin")).body.length, 100_000);
  assert.is((await ask("GET /static/part?a")).headers.location, "./part/?a");
  assert.is((await ask("GET /static")).headers.location, "./static/");
  const { headers } = await ask("GET /static/a%20b.css");
  assert.is(headers["content-type"], "text/css; charset=utf-8");
  assert.is(await brief("GET /static/a%20b.css", { "if-none-match": headers.etag }), "304 ");
  writeFileSync(join(www, "a b.css"), "p { }");
  assert.is(await brief("GET /static/a%20b.css", { "if-none-match": headers.etag }), "200 p { }");

  if (hasPosix("symbolic links")) symlinkSync("../secret", join(www, "link"));
  const escapes = ["../secret", "%2e%2e%2fsecret", "part/../../secret", "..%5Csecret", `${outside}/secret`, "link"];
  for (const path of [...escapes, ".git/config", "bare/.env", "bare%5C.env", "bare", "bare/", "index.html/"])
    assert.is((await ask(`GET /static/${path}`)).status, 404, path);
});

test("ask answers as the network does", async () => {
  assert.is(await brief("GET /ask?for=/cookie"), "200 200 asked");
  assert.is(await brief("GET /ask?for=/static/part/"), "200 200 part");
  assert.is(await brief("GET /ask?for=no+path"), "200 400 400 Bad Request");
  assert.is(await brief("GET /ask?for=/status/101"), "200 500 500 Internal Server Error");
  assert.is(await brief("GET /ask?for=/status/204"), "200 204");
  assert.is(await brief("GET /ask?for=/static/&by=HEAD"), "200 200");
});

test("an error or a trap is a bare 500 and one line in the log, and a signal stops all threads", async () => {
  for (const path of ["/error?token", "/trap/1", "/unknown"]) {
    const { status, headers, body } = await ask(`GET ${path}`);
    assert.equal([status, headers["set-cookie"], body], [500, undefined, "500 Internal Server Error\n"]);
  }
  assert.is((await ask("GET /trap/0")).status, 200);
  const { status, stderr } = await server.stop();
  assert.is(status, 0);
  assert.equal(
    stderr
      .replace(/^.*? ERROR /gm, "")
      .replace(/ai:\d+/g, "ai")
      .trimEnd()
      .split(/\r?\n/),
    [
      "GET /error: Main.ai: error: secret\\x0aline",
      "GET /trap/1: Main.ai: runtime error: index 1 is out of bounds for length 1",
      'GET /unknown: Main.ai: runtime error: no such key: "id"',
    ],
  );
});

test("a handler stops all threads, and a bad setup ends the program", async () => {
  const own = await startWebApp(plain, ["3", www]);
  assert.is((await own.ask("POST /stop")).status, 200);
  assert.is((await own.ended).status, 0);
  assert.match((await execute(plain, ["2", join(www, "none")])).stderr, /cannot open the folder .*none: not found/);
  assert.match((await execute(plain, ["0", www])).stderr, "1 to 256 threads");
});

test(`each of ${TRAPS} traps gets a 500, and memory stays flat`, async () => {
  const own = await startWebApp(plain, ["1", www]);
  const batch = 100;
  const trap = async (count: number) => {
    for (let sent = 0; sent < count; sent += batch) {
      const answers = await exchange(own.port, "GET /trap/9 HTTP/1.1\r\nHost: h\r\n\r\n".repeat(batch));
      assert.equal(statusesIn(answers), Array(batch).fill(500));
    }
  };
  const isMeasurable = process.platform === "linux" && !TARGET;
  const kibibytes = () =>
    isMeasurable ? Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${own.child.pid}/status`, "utf8"))[1]) : 0;
  await trap(5 * batch);
  const before = kibibytes();
  await trap(TRAPS);
  const after = kibibytes();
  if (process.env.SAPPEUR_TEST_TRAPS) console.log(`From ${before} to ${after} KiB`);
  assert.is((await own.stop()).stderr.split("\n").length - 1, 5 * batch + TRAPS);
  assert.ok(after - before <= 64, `from ${before} to ${after} KiB`);
});

if (!TARGET && hasSlow("openssl", "curl", "readelf") && (await hasLibrary("openssl"))) {
  test("it serves HTTPS with secure cookies, and only then needs OpenSSL", async () => {
    const { authority, good } = await makeCertificates();
    const program = await built(
      folderWith({
        "Main.ad": "class Main { methods: int main() throws; };",
        "Main.ai": `int Main::main() {
          var WebApp app;
          app.tls = TlsServer::open("${good.certificate}", "${good.key}");
          app.listen(0);
          Console::print(app.url());
          app.run(2, (own) => own.get("/", (request, response) => { response.setCookie("a", "b"); response.text(own.url()); }));
          return 0; }`,
      }),
    );
    const own = await startWebApp(program, []);
    const url = `https://127.0.0.1:${own.port}/`;
    const { stdout } = await execute("curl", ["--include", "--noproxy", "*", "--cacert", authority, url]);
    assert.is((await own.stop()).status, 0);
    assert.match(stdout, "Set-Cookie: a=b; Path=/; Secure;");
    assert.ok(stdout.endsWith(url), stdout);
    assert.not.match((await execute("readelf", ["--dynamic", plain])).stdout, "libssl");
  });
}

test.run();
