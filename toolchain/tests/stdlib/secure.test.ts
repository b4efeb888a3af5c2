// Slow: it builds a large program, and runs it against real peers.

import { createHash, createHmac, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createPlainServer } from "node:net";
import { join } from "node:path";
import { connect, createServer } from "node:tls";
import { gunzipSync, gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { type KeyPair, makeCertificates } from "../support/certificates.ts";
import { execute, start } from "../support/commands.ts";
import { MATRIX } from "../support/matrix.ts";
import { has, hasLibrary, IS_THOROUGH } from "../support/peers.ts";

const PROJECT = join(import.meta.dirname, "secure");
const isPossible = (await hasLibrary("openssl")) && (await hasLibrary("zlib"));
const sanitize = MATRIX === "thread" ? "thread" : IS_THOROUGH ? "address" : undefined;
const peer = isPossible ? await built(PROJECT, { sanitize }) : "";
const certificates = isPossible && has("openssl") ? await makeCertificates() : undefined;

const echoes = (socket) => socket.on("error", () => {}).pipe(socket);
const tlsServer = ({ certificate, key }: KeyPair, options = {}, serve = echoes) =>
  createServer({ cert: readFileSync(certificate), key: readFileSync(key), allowHalfOpen: true, ...options }, serve);

/** Runs a task of the peer against a server, and gives what it has printed, with PORT for the port. */
async function call(server, [task, host, ...rest]: string[], env = {}) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const port = String(server.address().port);
  const { stdout, stderr } = await execute(peer, [task, host, port, ...rest], { env });
  server.close();
  assert.is(stderr, "");
  return stdout.replace(port, "PORT").trimEnd();
}

async function convert(task: string, inputs: Buffer[]) {
  const { stdout, stderr } = await execute(peer, [task], {
    stdin: inputs.map((one) => `${one.toString("base64")}\n`).join(""),
  });
  assert.is(stderr, "");
  return stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => Buffer.from(line, "base64"));
}

if (certificates) {
  const { authority, good, expired, selfSigned, wrongName } = certificates;

  test("one thread reads while another writes, in TLS 1.2 and 1.3, by name and by address", async () => {
    for (const [maxVersion, host] of [
      ["TLSv1.2", "localhost"],
      ["TLSv1.3", "127.0.0.1"],
    ])
      assert.is(await call(tlsServer(good, { maxVersion }), ["converse", host, authority]), "3000");
  });

  test("an expired, self-signed or wrongly named certificate is refused", async () => {
    for (const [pair, host, cause] of [
      [expired, "localhost", "certificate has expired"],
      [selfSigned, "localhost", "self.signed certificate"],
      [wrongName, "localhost", "[Hh]ostname mismatch"],
      [wrongName, "127.0.0.1", "IP address mismatch"],
    ]) {
      const printed = await call(tlsServer(pair), ["converse", host, authority]);
      assert.match(printed, new RegExp(`^-4 cannot start TLS with ${host}:PORT: ${cause}$`));
    }
  });

  test("the system's authorities count unless others are named, also for the old Socket", async () => {
    const env = { SSL_CERT_FILE: authority };
    assert.match(await call(tlsServer(good), ["converse", "localhost"]), /^-4 /);
    assert.match(await call(tlsServer(good), ["converse", "localhost", selfSigned.certificate], env), /^-4 /);
    assert.is(await call(tlsServer(good), ["old", "localhost"], env), "hello");
    assert.is(await call(tlsServer(wrongName), ["old", "localhost"], env), "unconnected");
  });

  test("a peer that speaks no TLS, or breaks off without ending it, is an error", async () => {
    const plain = createPlainServer((socket) =>
      socket
        .on("error", () => {})
        .resume()
        .end("HTTP/1.1 400 Bad Request\r\n\r\n"),
    );
    assert.match(
      await call(plain, ["converse", "localhost", authority]),
      /^-1 cannot start TLS with localhost:PORT: \w/,
    );
    const breaking = tlsServer(good, {}, (socket) => socket.once("data", () => socket.destroy()));
    assert.is(
      await call(breaking, ["converse", "localhost", authority]),
      "-1 cannot read from localhost:PORT: the connection was broken off",
    );
  });

  test("all arrives from a client that writes and closes without reading", async () => {
    const server = tlsServer(good, {}, () => {});
    const arrived = once(server, "secureConnection").then(([socket]) => socket.toArray());
    const [printed, pieces] = await Promise.all([call(server, ["upload", "localhost", authority]), arrived]);
    assert.equal([printed, Buffer.concat(pieces).length], ["", 8e6]);
  });

  test("a waiting thread gets the line that another has received", async () => {
    assert.is((await execute(peer, ["share"])).stdout, "aa\n");
  });

  test("a write throws if another thread closes the connection before all is sent", async () => {
    assert.is((await execute(peer, ["interrupt"])).stdout, "cannot write to 127.0.0.1: the connection is closed\n");
  });

  test("a TlsServer talks to Node's client", async () => {
    const server = start(peer, ["echo", good.certificate, good.key]);
    const port = Number(await server.until("stdout", ";"));
    const bytes = randomBytes(3 << 20);
    const socket = connect({ host: "127.0.0.1", port, ca: readFileSync(authority), allowHalfOpen: true });
    const answer = Buffer.concat(await socket.end(bytes).toArray());
    assert.ok(answer.equals(Buffer.concat([Buffer.from("ready "), bytes])));
    assert.equal(await server.ended, { stdout: "\n", stderr: "", status: 0 });
  });

  test("files that are no certificate and its key are named", async () => {
    for (const [certificate, key, message] of [
      ["none.pem", good.key, /^-3 cannot read none.pem: not found/],
      [good.key, good.key, /good.key: there is no certificate in the PEM format/],
      [good.certificate, good.certificate, /there is no key in the PEM format/],
      [good.certificate, expired.key, /the key does not belong to the certificate/],
    ]) {
      assert.match((await execute(peer, ["echo", certificate, key])).stdout, message);
    }
  });

  const blocks = [0, 1, 55, 56, 64, 65, 100_000].map((size) =>
    Buffer.from(randomBytes(size).map((byte) => byte & 0x9f)),
  );

  test("SHA-256 and HMAC agree with Node's", async () => {
    const all = createHash("sha256");
    const wanted = blocks.map((block) =>
      [createHash("sha256").update(block), createHmac("sha256", block).update(block), all.update(block).copy()]
        .map((hash) => hash.digest("hex"))
        .join(" "),
    );
    assert.equal((await convert("digest", blocks)).map(String), wanted);
  });

  test("gzip agrees with Node's, and refuses what is damaged, cut short or too large", async () => {
    assert.equal(
      (await convert("gzip", blocks)).map((data) => gunzipSync(data)),
      blocks,
    );
    assert.equal(
      await convert(
        "gunzip",
        blocks.map((block) => gzipSync(block)),
      ),
      blocks,
    );
    const data = gzipSync("text");
    const inputs = [
      Buffer.concat([data, data]),
      data.with(data.length - 5, 0),
      data.subarray(0, -1),
      Buffer.alloc(0),
      gzipSync(Buffer.alloc(50e6)),
    ];
    assert.equal(
      (
        await convert(
          "gunzip",
          inputs.map((one) => Buffer.from(one)),
        )
      ).map(String),
      [
        "texttext",
        "the gzip data is damaged",
        "the gzip data is cut short",
        "the gzip data is cut short",
        "the gzip data holds more than 1000000 bytes",
      ],
    );
  });
} else if (!isPossible) {
  test("where a library is missing, the build names it", async () => {
    assert.match(await built(PROJECT).catch(String), /needs the library (?:OpenSSL|zlib)/);
  });
}

test.run();
