import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyse } from "../../project/analyse.ts";
import { built } from "../support/built.ts";
import { execute, sappeur } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { hasLibrary, hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const PROJECT = join(import.meta.dirname, "database");
const hasSqlite = await hasLibrary("sqlite3");

test("SQL that is put together at run time is refused, with the safe way as the hint", async () => {
  const calls = ['run($"select {name}")', 'query("select " + name, {1})', "runScript(name)"];
  const { diagnostics } = await analyse(
    folderWith({
      "Main.ad": "class Main { Database* db; String name; methods: int main() throws; };",
      "Main.ai": `int Main::main() { ${calls.map((call) => `db.${call};`).join("\n")} return 0; }`,
    }),
  );
  assert.is(diagnostics.length, calls.length);
  for (const { message, hint } of diagnostics) assert.match(`${message} ${hint}`, /must be a literal.*Write \?/);
});

if (hasSqlite && IS_THOROUGH) {
  test("Database's own tests pass", async () => {
    const copy = folderWith({});
    cpSync(PROJECT, copy, { recursive: true });
    const flags = TARGET ? ["--target", TARGET] : ["--sanitize", "address"];
    const { status, stderr } = await sappeur(["test", copy, ...flags]);
    assert.is(status, 0, stderr);
  });
}

if (hasSqlite && hasSlow("sqlite3")) {
  const peer = await built(PROJECT);
  const shell = async (path: string, command: string) => (await execute("sqlite3", [path, command])).stdout;

  test("the sqlite3 shell reads what Database has written", async () => {
    const path = join(folderWith({}), "ä b.db");
    assert.is((await execute(peer, ["write", path])).stderr, "");
    const rows = await shell(path, "select typeof(v), iif(typeof(v) in ('text', 'blob'), hex(v), v) from things");
    const text = (content: string) => `text|${Buffer.from(content).toString("hex").toUpperCase()}`;
    const texts = ["", "'); drop table things; --", "ä😀"].map(text);
    const expected = ["null|", "integer|-9223372036854775808", "real|0.1", ...texts, "integer|1", text("a\0b")];
    assert.equal(rows.trimEnd().split("\n"), [...expected, "blob|FF00", "blob|"]);
    assert.is(await shell(path, "pragma integrity_check"), "ok\n");
  });

  test("Database reads the shell's file, also in UTF-16, leaves its journal mode, and takes its dump", async () => {
    const [path, copy] = ["shell.db", "copy.db"].map((name) => join(folderWith({}), name));
    const values = "(null), (9007199254740993), (1e100), ('ä;😀'), (x'00ff')";
    await shell(path, `pragma encoding = 'UTF-16'; create table things(v); insert into things values ${values}`);
    const expected = "plain NULL\nplain 9007199254740993\nplain 1e%2B100\ntext %C3%A4%3B%F0%9F%98%80\nblob %00%FF\n";
    assert.is((await execute(peer, ["read", path])).stdout, expected);
    assert.is((await execute(peer, ["update things set v = v", path])).status, 0);
    assert.is(await shell(path, "pragma journal_mode"), "delete\n");
    assert.is((await execute(peer, [await shell(path, ".dump"), copy])).stderr, "");
    assert.is((await execute(peer, ["read", copy])).stdout, expected);
  });
}

test.run();
