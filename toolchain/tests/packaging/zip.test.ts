import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { targetOf } from "../../build/tools/targets.ts";
import { destinationOf, formatFor } from "../../packaging/formats.ts";
import { zip } from "../../packaging/zip.ts";
import { withVariables } from "../support/environment.ts";
import { has } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const entries = (...paths: string[]) => paths.map((path) => ({ path, content: Buffer.from(`<${path}>`) }));

test("a zip is the same in any order and time zone, also for an hour that a zone skips", async () => {
  const zipIn = (TZ: string, ...paths: string[]) =>
    withVariables({ TZ, SOURCE_DATE_EPOCH: String(Date.UTC(2021, 2, 28, 2, 30) / 1000) }, async () =>
      zip("top", entries(...paths)),
    );
  const first = await zipIn("UTC", "a.exe", "www/b");
  for (const zone of ["Europe/Berlin", "Pacific/Auckland"])
    assert.ok(first.equals(await zipIn(zone, "www/b", "a.exe")));
});

if (has("unzip")) {
  test("unzip reads it, also with a date from before the format", async () => {
    const archive = await withVariables({ SOURCE_DATE_EPOCH: "0" }, async () => zip("top", entries("a.exe", "www/ü")));
    const cwd = folderWith({ "a.zip": archive });
    assert.is(execFileSync("unzip", ["-p", "a.zip"], { cwd, encoding: "utf8" }), "<a.exe><www/ü>");
  });
}

test("names that Windows can't unpack are refused", () => {
  for (const path of ["a:b", "www/a\\b", "aux.txt", "nul/a", "dot.", "what?"])
    assert.throws(() => zip("top", entries(path)), /allows no file/);
  assert.throws(() => zip("top", entries("Read.me", "read.me")), /for the same file/);
  assert.not.throws(() => zip("top", entries("auxiliary.txt", "console/a.b")));
});

test("each system gets its usual format, and none that makes no sense there", () => {
  const triples = ["x86_64-w64-mingw32", "arm64-apple-darwin24.1.0", "x86_64-alpine-linux-musl", "x86_64-linux-gnu"];
  const [windows, macos, musl, linux] = triples.map(targetOf).map(destinationOf);
  assert.equal(
    [windows, macos, musl, linux].map((one) => formatFor(one, undefined)),
    ["zip", "tar", "tar", "tar"],
  );
  for (const one of [windows, macos, musl]) assert.throws(() => formatFor(one, "deb"), /only a program for Linux/);
  assert.throws(() => formatFor(linux, "zip"), /only for a Windows program/);
  assert.is(formatFor(linux, "deb"), "deb");
});

test.run();
