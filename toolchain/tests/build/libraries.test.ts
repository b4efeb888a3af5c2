// Needs Linux: it makes a static library with that system's tools, and reads what a program is linked with.
// Slow: it builds and packs programs with libraries.

import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyse } from "../../project/analyse.ts";
import { execute, sappeur } from "../support/commands.ts";
import { needs, program } from "../support/needed-libraries.ts";
import { has, hasLibrary, hasSlow } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

test("a program needs the libraries of the classes that it reaches, and no other", async () => {
  const server = 'var HttpServer server(TcpListener::open("::1", 0), NULL); server.reloadCertificateOnHangUp();';
  const run = "return server.run();";
  assert.equal(await needs(program(server + run, 'class Unused needs "other" { };')), []);
  assert.equal(await needs(program(`${server} server.tls = TlsServer::open("a", "b");`)), ["TlsServer: openssl"]);
  assert.equal(await needs(program("var String host; var socket = new Socket(host, 1, 1);")), ["Socket: openssl?"]);
  assert.equal(await needs(program('Gzip::compress("");', "", 'needs optional "zlib"')), ["Main: zlib?"]);
  const own = 'class needs needs "zlib", "b" { int optional; };';
  assert.equal(await needs(program("var needs one;", own, 'needs optional "zlib"')), ["needs: b", "needs: zlib"]);
});

test("a name that could be an option or a path is refused at its place", async () => {
  for (const name of ['"-Wl,x"', '"../a"', '"a b"', '""', "zlib"]) {
    const { diagnostics } = await analyse(folderWith(program("", "", `needs ${name}`)));
    assert.equal(diagnostics.length, 1, name);
    assert.match(diagnostics[0].message, "a library's name in double quotes");
  }
});

if (has("g++", "ar", "pkg-config")) {
  test("a dependency's library is found by pkg-config, and is named when it has gone", async () => {
    const library = folderWith({
      "answer.h": "int answer();",
      "answer.cpp": "int answer() { return 42; }",
      "answer-1.pc": `Name: a\nDescription: a\nVersion: 1\nCflags: -I\${pcfiledir}\nLibs: -L\${pcfiledir} -lthe-answer\n`,
    });
    await execute("g++", ["-c", "answer.cpp"], { cwd: library });
    await execute("ar", ["rc", "libthe-answer.a", "answer.o"], { cwd: library });
    const cwd = folderWith({
      ...program("Console::print(Oracle::ask());"),
      "sappeur.config.json": '{ "dependencies": ["./oracle"] }',
      "oracle/Oracle.ad": 'class Oracle needs "answer-1" { methods: static int ask(); };',
      "oracle/Oracle.ai": "int Oracle::ask() { var int n; inline_cpp[[ n = answer(); ]] return n; }",
      "oracle/ProjektIncludes.h": "#ifdef SPR_WITH_ANSWER_1\n#include <answer.h>\n#endif\n",
    });
    const env = { PKG_CONFIG_PATH: library };
    assert.equal(await sappeur(["run"], { cwd, env }), { stdout: "42\n", stderr: "", status: 0 });
    rmSync(join(library, "libthe-answer.a"));
    const { stderr } = await sappeur(["run"], { cwd, env });
    assert.match(
      stderr,
      /^sappeur: error: Oracle needs the library answer-1, which is not installed\.\n.*answer-1\.pc.*\n$/,
    );
  });
}

if (hasSlow("g++")) {
  test("a library that has only a shared form is not called missing", async () => {
    const cwd = folderWith({ ...program("", "", 'needs "only-shared"'), "empty.txt": "" });
    await execute("g++", ["-shared", "-x", "c++", "empty.txt", "-o", "libonly-shared.so"], { cwd });
    const { stderr } = await sappeur(["build", "--static"], { cwd, env: { LDFLAGS: `-L${cwd}` } });
    assert.match(stderr, /only-shared, which can't be linked statically here\.\n.*Build without --static/);
  });
}

if (hasSlow("dpkg-deb", "dpkg-shlibdeps", "make") && (await hasLibrary("zlib"))) {
  const zipping = program('Console::print(Gzip::decompress(Gzip::compress("text")));');

  test("missing libraries are named in one message, with their packages", async () => {
    const cwd = folderWith(program('Gzip::compress(Sha256::hex(""));'));
    const { stderr } = await sappeur(["build"], { cwd, env: { CXXFLAGS: "-nostdinc", PKG_CONFIG_LIBDIR: cwd } });
    assert.match(stderr, "Sha256 needs the library OpenSSL and Gzip needs the library zlib, which are not installed.");
    assert.match(stderr, "libssl-dev zlib1g-dev");
  });

  test("a Debian package depends on the library, and a source package links it", async () => {
    const settings = { name: "zipper", package: { maintainer: "A B <a@example.com>" } };
    const cwd = folderWith({ ...zipping, "sappeur.config.json": JSON.stringify(settings) });
    await sappeur(["package", "--format", "deb", "-o", "a.deb"], { cwd });
    assert.match((await execute("dpkg-deb", ["--field", "a.deb", "Depends"], { cwd })).stdout, "zlib1g");
    await sappeur(["package", "--format", "source", "-o", "a.tar.gz"], { cwd });
    await execute("tar", ["xf", "a.tar.gz"], { cwd });
    const source = join(cwd, "zipper-0.1.0");
    await execute("make", ["CXXFLAGS=-O0"], { cwd: source });
    assert.is((await execute(join(source, "zipper"), [])).stdout, "text\n");
    assert.not.ok(readFileSync(join(source, "zipper")).includes("libssl"));
  });
}

test.run();
