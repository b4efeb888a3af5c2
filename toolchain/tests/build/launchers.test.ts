import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute, sappeur, start } from "../support/commands.ts";
import { largeProgram } from "../support/large-program.ts";
import { has, hasSlow } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const FILES = { ...MAIN, "Main.ai": "int Main::main() { return 7; }" };

if (has("ccache")) {
  test("ccache, from the setting, serves a second build", async () => {
    const cwd = folderWith({ ...FILES, "sappeur.config.json": '{ "launcher": "ccache" }' });
    const env = { CCACHE_DIR: folderWith({}) };
    await sappeur(["build"], { cwd, env });
    await sappeur(["clean"], { cwd });
    assert.is((await sappeur(["run"], { cwd, env })).status, 7);
    const { stdout } = await execute("ccache", ["--print-stats"], { env });
    assert.is(
      [...stdout.matchAll(/^\w+_cache_hit\t(\d+)/gm)].reduce((hits, [, count]) => hits + Number(count), 0),
      2,
      stdout,
    );
  });
}

if (hasSlow("distccd")) {
  test("distcc has a server compile, with more jobs than cores, and each unit of a large release", async () => {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), "close");
    const flags = `--daemon --no-detach --listen 127.0.0.1 --allow 127.0.0.1 --port ${port} --enable-tcp-insecure --log-stderr --log-level info --lifetime 100`;
    const server = start("setsid", ["distccd", ...flags.split(" ")]);
    try {
      await server.until("stderr", "listening on");
      const env = { DISTCC_HOSTS: `127.0.0.1:${port}/8`, DISTCC_FALLBACK: "0", DISTCC_DIR: folderWith({}) };
      const { status, stderr } = await sappeur(["run", "--launcher", "distcc", "-j", "8"], {
        cwd: folderWith(FILES),
        env,
      });
      assert.is(status, 7, stderr);
      assert.match(server.printed.stderr, /COMPILE_OK.*Main-\w+\.cpp/);

      const large = folderWith(largeProgram(10));
      const flags = ["--release", "--launcher", "distcc", "-j", "4"];
      const released = await sappeur(["run", ...flags], { cwd: large, env: { ...env, CXXFLAGS: "-O1" } });
      assert.match(released.stdout, /^result \d+\n$/, released.stderr);
      assert.is(server.printed.stderr.match(/COMPILE_OK.*Part\d+-\w+\.cpp/g).length, 10);
    } finally {
      process.kill(-(server.child.pid as number));
    }
  });
}

test("a missing launcher is named", async () => {
  const { status, stderr } = await sappeur(["build", "--launcher", "no-such-launcher"], { cwd: folderWith(FILES) });
  assert.is(status, 2);
  assert.match(stderr, "The launcher no-such-launcher was not found.");
});

test.run();
