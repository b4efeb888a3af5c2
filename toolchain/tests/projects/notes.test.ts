// Slow: it builds a large program, and runs it against real peers.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { pageInChromium } from "../support/chromium.ts";
import { execute, REPOSITORY, sappeur } from "../support/commands.ts";
import { TARGET } from "../support/matrix.ts";
import { has, hasLibrary, hasSlow, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";
import { startWebApp } from "../support/web-apps.ts";

const NOTES = join(REPOSITORY, "projects/notes");
const KILLS = Number(process.env.SAPPEUR_TEST_KILLS ?? (IS_THOROUGH ? 100 : 3));
const WRITERS = 8;

if (await hasLibrary("sqlite3")) {
  const program = await built(NOTES);
  const startNotes = async (database: string) => {
    const server = await startWebApp(program, ["--port", "0", "--database", database, "--www", join(NOTES, "www")]);
    const add = (text: string) =>
      server.ask("POST /notes", { "content-type": "application/json" }, JSON.stringify({ text }));
    return { ...server, add };
  };

  test(`every acknowledged note is there after ${KILLS} kills under load`, async () => {
    const database = join(folderWith({}), "notes.db");
    const random = new Random(1);
    const acknowledged: { id: number; text: string }[] = [];
    for (let round = 0; round < KILLS; round++) {
      const server = await startNotes(database);
      const killAt = acknowledged.length + 1 + random.below(100);
      const write = async () => {
        for (;;) {
          const text = `${round} ${"x".repeat(random.below(6000))}`;
          const answer = await server.add(text).catch(() => {});
          if (!answer) return;
          assert.is(answer.status, 201, answer.body);
          acknowledged.push({ id: JSON.parse(answer.body).id, text });
          if (acknowledged.length === killAt) server.child.kill("SIGKILL");
        }
      };
      await Promise.all(Array.from({ length: WRITERS }, write));
      assert.equal(await server.stop("SIGKILL"), { stdout: "", stderr: "", status: "SIGKILL" });
      assert.ok(acknowledged.length >= killAt);
    }
    const server = await startNotes(database);
    const kept = new Map(JSON.parse((await server.ask("GET /notes")).body).map(({ id, text }) => [id, text]));
    await server.stop();
    if (process.env.SAPPEUR_TEST_KILLS) console.log(`${acknowledged.length} acknowledged, ${kept.size} kept`);
    assert.is(new Set(acknowledged.map(({ id }) => id)).size, acknowledged.length);
    for (const { id, text } of acknowledged) assert.ok(kept.get(id) === text, `note ${id} is lost`);
    if (has("sqlite3")) assert.is((await execute("sqlite3", [database, "pragma integrity_check"])).stdout, "ok\n");
  });

  if (hasSlow("chromium")) {
    test("its page shows a note's markup as text", async () => {
      const server = await startNotes(":memory:");
      await server.add("<img src=x onerror=alert(1)> &amp;");
      const page = await pageInChromium(server.url);
      await server.stop();
      assert.match(page, "<p>&lt;img src=x onerror=alert(1)&gt; &amp;amp;</p>");
    });
  }

  if (IS_THOROUGH && !TARGET) {
    test("its own tests pass", async () => {
      const cwd = folderWith({});
      cpSync(NOTES, cwd, { recursive: true });
      const { status, stderr } = await sappeur(["test"], { cwd });
      assert.is(status, 0, stderr);
    });
  }
}

test.run();
