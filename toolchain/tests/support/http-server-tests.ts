import { once } from "node:events";
import { STATUS_CODES } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { exchange, STOP_SIGNAL, statusesIn } from "./built.ts";
import { start } from "./commands.ts";

const request = (query: Record<string, string>, method = "POST") =>
  `${method} /?${new URLSearchParams(query)} HTTP/1.1\r\nHost: h\r\nContent-Length: 2\r\n\r\nab`;
const withoutDate = (answer: string) => answer.replace(/^Date: .* GMT\r\n/m, "");

/** Adds the tests of HttpServer. `peer` is the program in ../library, whose handler answers as the query says. */
export function testHttpServer(test: Test, peer: string): void {
  function testServing(name: string, check: (port: number) => Promise<void>, args: string[] = []): void {
    test(name, async () => {
      const server = start(peer, ["serve", ...args]);
      try {
        await check(Number(await server.until("stdout", ";")));
      } finally {
        server.child.kill(STOP_SIGNAL);
      }
      assert.is((await server.ended).stderr, "");
    });
  }

  testServing("a handler's fields can't contradict the server's, or each other", async (port) => {
    for (const [fields, sent] of [
      ["content-length: 9\r\n", "Content-Length: 2\r\n"],
      ["Transfer-Encoding: chunked\r\nConnection: keep-alive\r\n", "Content-Length: 2\r\n"],
      ["Content-Type: a/b\r\nX: 1\r\ncontent-type: c/d\r\n", "X: 1\r\ncontent-type: c/d\r\nContent-Length: 2\r\n"],
      ["Set-Cookie: a\r\nSet-Cookie: b\r\n", "Set-Cookie: a\r\nSet-Cookie: b\r\nContent-Length: 2\r\n"],
      ["Connection: Upgrade,, CLOSE\r\n", "Content-Length: 2\r\nConnection: upgrade, close\r\n"],
    ]) {
      assert.is(withoutDate(await exchange(port, request({ fields }))), `HTTP/1.1 200 OK\r\n${sent}\r\nab`);
    }
    assert.equal((await exchange(port, request({ fields: "date: own\r\n" }))).match(/^date: .*/gim), ["date: own"]);
    assert.match(await exchange(port, "GET /odd-name HTTP/1.0\r\n\r\n"), "\r\n-a--b: c\r\n");
    const head = await exchange(port, "HEAD /?fields=Content-Length:+77%0D%0A HTTP/1.1\r\nHost: h\r\n\r\n");
    assert.is(withoutDate(head), "HTTP/1.1 200 OK\r\nContent-Length: 77\r\n\r\n");
  });

  testServing("nothing is served after a handler's Connection: close", async (port) => {
    const requests = request({ fields: "Connection: close\r\n" }) + request({});
    assert.equal(statusesIn(await exchange(port, requests, { keepsOpen: true })), [200]);
  });

  testServing("an absolute target names the host, and a malformed host is refused", async (port) => {
    for (const [head, host] of [
      ["HTTP://real.test:81/host HTTP/1.1\r\nA: b\r\nHost: other\r\nC: d", "real.test:81"],
      ["http://[::1]/host?x HTTP/1.1\r\nHost: other", "[::1]"],
      ["http://real.test/host HTTP/1.0", "real.test"],
    ]) {
      assert.is((await exchange(port, `GET ${head}\r\n\r\n`)).split("\r\n\r\n")[1], host);
    }
    for (const head of ["http://u@a/ HTTP/1.0", "http:///a HTTP/1.0", "http://a/ HTTP/1.1", "/ HTTP/1.1\r\nHost: a:b"])
      assert.equal(statusesIn(await exchange(port, `GET ${head}\r\n\r\n`)), [400], head);
    assert.equal(statusesIn(await exchange(port, "CONNECT / HTTP/1.0\r\n\r\n")), [501]);
  });

  testServing("each registered status has its reason, and only a body that it may have", async (port) => {
    const unregistered = ["418", "509"];
    const renamed = { 413: "Content Too Large", 422: "Unprocessable Content" };
    const final = Object.entries({ ...STATUS_CODES, ...renamed, 299: "" }).filter(([status]) => Number(status) >= 200);
    for (const [status, reason] of final.filter(([status]) => !unregistered.includes(status))) {
      const rest =
        { 204: "\r\n", 205: "Content-Length: 0\r\n\r\n", 304: "\r\n" }[status] ?? "Content-Length: 2\r\n\r\nab";
      assert.is(withoutDate(await exchange(port, request({ status }))), `HTTP/1.1 ${status} ${reason}\r\n${rest}`);
    }
    for (const status of ["0", "100", "1000"])
      assert.equal(statusesIn(await exchange(port, request({ status }))), [500]);
  });

  const idleTime = 1500;
  testServing(
    "a client that reads slowly is kept, and one that stops reading is dropped",
    async (port) => {
      const kibibytes = 8000;
      const download = async () => {
        const socket = connect(port, "127.0.0.1").on("error", () => {});
        socket.write(`GET /?kibibytes=${kibibytes} HTTP/1.0\r\n\r\n`);
        await once(socket, "readable");
        return socket;
      };
      // The slow client starts first, so a server that overlooks its reading drops it first.
      const slow = await download();
      const stalled = await download();
      let taken = 0;
      while (!stalled.destroyed) {
        await sleep(100);
        // This frees too little of the system's buffer for the server to be told that it can write.
        taken += slow.read(32_768)?.length ?? 0;
        // Only a write shows a client that does not read that it was dropped.
        stalled.write(" ");
      }
      assert.ok(taken + Buffer.concat(await slow.toArray()).length > kibibytes * 1024);
    },
    [String(idleTime)],
  );
}
