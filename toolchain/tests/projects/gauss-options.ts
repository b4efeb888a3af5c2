import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { connect } from "node:tls";
import { gunzipSync } from "node:zlib";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { exchange, startGauss, statusesIn } from "../support/built.ts";
import { makeCertificates } from "../support/certificates.ts";
import { execute } from "../support/commands.ts";
import { has, hasLibrary } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const PAGE = "<p>A line of the page.\n".repeat(500);

/** Unlike fetch, it sends no Accept-Encoding of its own, and leaves the body as it is. */
async function ask(url: string, headers = {}) {
  const [answer] = await once(get(url, { headers, agent: false }), "response");
  return { status: answer.statusCode, headers: answer.headers, body: Buffer.concat(await answer.toArray()) };
}

/** Adds the tests of TLS, compression and Cache-Control. `large` is the content of large.bin in the root. */
export async function testGaussOptions(test: Test, program: string, root: string, large: Buffer) {
  writeFileSync(join(root, "page.html"), PAGE);
  writeFileSync(join(root, "page.png"), PAGE);
  const serving = (name: string, args: string[], check) =>
    test(name, async () => {
      const server = await startGauss([program, "--root", root, ...args]);
      try {
        await check(server);
      } finally {
        await server.stop();
      }
    });

  serving(
    "Cache-Control is the one chosen, and compression can be left out",
    ["--cache-control", "max-age=60\r\nX: y", "--no-compression"],
    async ({ url }) => {
      const { headers } = await ask(`${url}/page.html`, { "accept-encoding": "gzip" });
      assert.equal(
        [headers["cache-control"], headers["content-encoding"], headers.vary],
        ["max-age=60  X: y", undefined, undefined],
      );
      assert.is(
        (await ask(`${url}/page.html`, { "if-none-match": headers.etag })).headers["cache-control"],
        "max-age=60  X: y",
      );
      assert.is((await ask(`${url}/none`)).headers["cache-control"], undefined);
    },
  );

  if (await hasLibrary("zlib")) {
    serving("text is compressed for a client that accepts gzip, under a tag of its own", [], async ({ url }) => {
      const page = `${url}/page.html`;
      const gzip = { "accept-encoding": "br, GZip;q=0.5" };
      const [plain, packed] = [await ask(page), await ask(page, gzip)];
      assert.equal([String(plain.body), String(gunzipSync(packed.body))], [PAGE, PAGE]);
      assert.equal([plain.headers.vary, packed.headers.vary], ["Accept-Encoding", "Accept-Encoding"]);
      assert.is((await ask(page, { ...gzip, "if-none-match": packed.headers.etag })).status, 304);
      assert.is((await ask(page, { ...gzip, "if-none-match": plain.headers.etag })).status, 200);
      assert.is((await ask(page, { "if-none-match": packed.headers.etag })).status, 200);
      assert.is(String((await ask(page, { ...gzip, range: "bytes=0-2" })).body), "<p>");
      assert.is((await ask(`${url}/page.png`, gzip)).headers["content-encoding"], undefined);
      for (const [codings, wanted] of [
        ["*", "gzip"],
        ["gzip; q=0.000, *"],
        ["*;q=0"],
        [""],
        ["br,,;"],
        ["gzip;q=1.0", "gzip"],
      ])
        assert.is((await ask(page, { "accept-encoding": codings })).headers["content-encoding"], wanted, codings);
      writeFileSync(join(root, "page.html"), PAGE.toUpperCase());
      assert.is(String(gunzipSync((await ask(page, gzip)).body)), PAGE.toUpperCase());
    });
  }

  if (!(await hasLibrary("openssl"))) {
    test("built without OpenSSL, it says so", async () => {
      const { status, stderr } = await execute(program, [
        "--root",
        root,
        "--port",
        "0",
        "--certificate",
        "a",
        "--key",
        "b",
      ]);
      assert.equal([status, stderr], [1, "gauss: this program was built without OpenSSL\n"]);
    });
    return;
  }
  if (!has("openssl", "curl")) return;
  const { authority, good, renewed } = await makeCertificates();
  const folder = folderWith({ certificate: readFileSync(good.certificate), key: readFileSync(good.key) });
  const tls = ["--certificate", join(folder, "certificate"), "--key", join(folder, "key"), "--threads", "2"];
  const secure = async (port: number, options = {}) => {
    const socket = connect({ host: "127.0.0.1", port, ca: readFileSync(authority), ...options });
    await once(socket, "secureConnect");
    return socket;
  };

  serving("it serves curl over TLS 1.2 and 1.3, and nothing older or plain", tls, async ({ port }) => {
    for (const version of [["--tls-max", "1.2"], ["--tlsv1.3"]]) {
      const flags = ["-sS", "--noproxy", "*", "--cacert", authority, ...version];
      assert.is((await execute("curl", [...flags, `https://127.0.0.1:${port}/a.txt`])).stdout, "0123456789");
    }
    const old = { minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "ALL:@SECLEVEL=0" };
    assert.match(await secure(port, old).catch(({ code }) => code), "PROTOCOL_VERSION");
    assert.equal(statusesIn(await exchange(port, "GET /a.txt HTTP/1.0\r\n\r\n", { keepsOpen: true })), []);
  });

  serving("many requests in one record, and a large file, come through TLS whole", tls, async ({ port }) => {
    const socket = await secure(port);
    socket.write(`${"GET /a.txt HTTP/1.1\r\nHost: a\r\n\r\n".repeat(2000)}GET /large.bin HTTP/1.0\r\n\r\n`);
    const answer = Buffer.concat(await socket.toArray());
    assert.is(statusesIn(answer.toString("latin1", 0, answer.length - large.length)).length, 2001);
    assert.ok(answer.subarray(-large.length).equals(large));
  });

  serving("HUP reloads the certificate, and the old one goes on while that fails", tls, async (server) => {
    const shownName = async () => {
      const socket = await secure(server.port);
      const { CN } = socket.getPeerCertificate().subject;
      socket.destroy();
      return CN;
    };
    const open = await secure(server.port);
    copyFileSync(renewed.certificate, join(folder, "certificate"));
    server.child.kill("SIGHUP");
    await server.until("stderr", "the key does not belong to the certificate");
    assert.is(await shownName(), "good");
    copyFileSync(renewed.key, join(folder, "key"));
    server.child.kill("SIGHUP");
    for (let tries = 0; (await shownName()) !== "renewed"; tries++) assert.ok(tries < 1000);
    open.write("GET /a.txt HTTP/1.0\r\n\r\n");
    assert.match(String(Buffer.concat(await open.toArray())), /0123456789$/);
  });
}
