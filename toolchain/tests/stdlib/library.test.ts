import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, exchange } from "../support/built.ts";
import { execute, sappeur, start } from "../support/commands.ts";
import { testHttpServer } from "../support/http-server-tests.ts";
import { BACK_END, TARGET } from "../support/matrix.ts";
import { has, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";
import { testTextReaders } from "../support/text-reader-tests.ts";

const PROJECT = join(import.meta.dirname, "project");
const peer = await built(PROJECT, IS_THOROUGH && !TARGET ? { sanitize: "address" } : {});
const sample = <Value>(arbitrary: fc.Arbitrary<Value>, numRuns = 500) => fc.sample(arbitrary, { seed: 1, numRuns });
const texts = sample(fc.string({ unit: "binary" }));
const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === "::1"));

async function convert(task: string, inputs: (string | Buffer)[], env = {}) {
  const { stdout, stderr } = await execute(peer, [task], {
    env,
    stdin: inputs.map((one) => `${Buffer.from(one).toString("base64")}\n`).join(""),
  });
  assert.is(stderr, "", stderr);
  return stdout.split("\n").slice(0, -1);
}
const convertTexts = async (task: string, inputs: string[], env = {}) =>
  (await convert(task, inputs, env)).map((code) => String(Buffer.from(code, "base64")));

test("the library's own tests pass", async () => {
  const copy = folderWith({});
  cpSync(PROJECT, copy, { recursive: true });
  writeFileSync(join(copy, "sappeur.config.json"), JSON.stringify({ safety: "strict", backEnd: BACK_END }));
  const { status, stderr } = await sappeur([
    "test",
    copy,
    ...(TARGET ? ["--target", TARGET] : ["--sanitize", "address"]),
  ]);
  assert.is(status, 0, stderr);
});

test("Base64 and percent-coding agree with Node's", async () => {
  const blocks = [0, 1, 2, 3, 4, 5, 100_000].map((size) => randomBytes(size));
  assert.equal(
    await convert("copy", blocks),
    blocks.map((block) => block.toString("base64")),
  );
  const strict = (text: string) =>
    encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  assert.equal(await convertTexts("encode", texts), texts.map(strict));
  assert.equal(await convertTexts("decode", texts.map(encodeURIComponent)), texts);
});

test("JSON agrees with Node's on what is valid, and on what it means", async () => {
  const random = new Random(1);
  const valid = sample(fc.json({ stringUnit: "binary" }));
  const escaped = valid.map((text) =>
    text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
  const damaged = sample(fc.json(), 3000).map((text) => {
    const at = random.below(text.length);
    return text.slice(0, at) + random.pick([...'"\\,:[]{}0-+.eE \t\n\0/u', ""]) + text.slice(at + random.below(2));
  });
  // Every length, with an escape in every place of a word.
  const texts = Array.from(
    { length: 600 },
    (_, at) => `${"é".repeat(at % 3)}${"x".repeat(at >> 1)}${at % 2 ? '"\nz' : ""}`,
  );
  const inputs = [
    ...valid,
    ...escaped,
    ...damaged,
    "",
    "01",
    "-",
    "1.",
    "[1,]",
    '"\\/\\b\\f"',
    '{"a":1,"a":2}',
    "[".repeat(1e6),
    `[${[...valid, ...escaped]}]`,
    JSON.stringify(texts, undefined, 9),
    JSON.stringify(Object.fromEntries(texts.map((text, at) => [text, { [`key ${at % 50}`]: text }]))),
  ];
  const meaning = (text: string) => {
    try {
      return JSON.stringify(JSON.parse(text));
    } catch {
      return undefined;
    }
  };
  assert.equal((await convertTexts("json", inputs)).map(meaning), inputs.map(meaning));
  // Json refuses a number that Node reads as an infinity.
  const finite = inputs.filter((text) => !damaged.includes(text) || !/e\+?\d{3}/i.test(text));
  assert.equal((await convertTexts("json-value", finite)).map(meaning), finite.map(meaning));
  const numbers = sample(fc.double({ noNaN: true, noDefaultInfinity: true })).filter((number) => number !== 0);
  assert.equal((await convertTexts("double", numbers.map(String))).map(Number), numbers);
});

// Only this machine's C library reads what its localedef writes.
if (!TARGET && has("localedef")) {
  test("numbers are read and written alike in a locale with a decimal comma", async () => {
    // With its own map of characters, localedef needs no installed locales.
    const codes = Array.from({ length: 128 }, (_, code) => code.toString(16).padStart(2, "0"));
    const LOCPATH = folderWith({
      map: `<code_set_name> ASCII\nCHARMAP\n${codes.map((code) => `<U00${code}> \\x${code}\n`).join("")}END CHARMAP\n`,
      source: 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n',
    });
    await execute("localedef", ["--force", "-f", "./map", "-i", "./source", "./comma"], { cwd: LOCPATH });
    const env = { LOCPATH, LANG: "C", LC_ALL: "", LC_NUMERIC: "comma" };
    assert.is((await execute("locale", ["decimal_point"], { env })).stdout, ",\n");
    assert.equal(await convertTexts("double", ["3.141592653589793", "1.5e3", "1,5"], env), [
      "3.141592653589793",
      "1500",
      "1",
    ]);
    assert.equal(await convertTexts("formats", ["2.5e0"], env), ["2.5 2.50000000e+00 2.5000000000"]);
  });
}

test("dates agree with Node's", async () => {
  const seconds = sample(fc.integer({ min: -719_528, max: 2_932_896 }), 3000).map(
    (day, at) => day * 86_400 + ((at * 997) % 86_400),
  );
  const dates = seconds.map((one) => new Date(one * 1000));
  assert.equal(
    await convertTexts("date", seconds.map(String)),
    dates.map((date) => date.toISOString().replace(".000", "") + date.toUTCString()),
  );
});

test("CSV keeps every field, whatever the line ends and quoting", async () => {
  const rows = sample(fc.array(fc.string({ unit: fc.constantFrom(...'a ä,"\r\n') }), { minLength: 2 }));
  const quoted = (field: string) => `"${field.replaceAll('"', '""')}"`;
  const wanted = rows
    .map((row) => `${row.map((field) => (/[,"\r\n]/.test(field) ? quoted(field) : field))}\r\n`)
    .join("");
  for (const text of [wanted, `\ufeff${rows.map((row) => row.map(quoted)).join("\n")}`])
    assert.is((await execute(peer, ["csv", join(folderWith({ rows: text }), "rows")])).stdout, wanted);
});

test("in the form for spreadsheets, no text can become a formula", async () => {
  const formulas = [
    "=1+1",
    "+1",
    "-1+2",
    "-",
    "@SUM(A1)",
    "  =1",
    "\0=1",
    "\ufeff=1",
    "\u00a0+A1",
    "＝1",
    "-1e",
    "-.5x",
  ];
  assert.equal(
    await convertTexts("cell", formulas),
    formulas.map((text) => `'${text}\r\n`),
  );
  const others = { "-3": "-3", "-2.5e-7": "-2.5e-7", "-2,5": '"-2,5"', "a=1": "a=1", "": '""', "a;=1": '"a;=1"' };
  const cells = Object.entries({ ...others, '="a"': `"'=""a"""`, "\tx": `"'\tx"`, "sep=|": `"'sep=|"` });
  assert.equal(
    await convertTexts(
      "cell",
      cells.map(([text]) => text),
    ),
    cells.map(([, cell]) => `${cell}\r\n`),
  );
});

testTextReaders(test, peer);
testHttpServer(test, peer);

for (const host of ["127.0.0.1", ...(hasIpv6 ? ["::1"] : [])]) {
  test(`TCP on ${host} talks to Node, as server and as client`, async () => {
    const echo = start(peer, ["echo", host]);
    const bytes = randomBytes(300_000).toString("latin1");
    assert.ok((await exchange(Number(await echo.until("stdout", ";")), bytes, { host })) === bytes);
    assert.is((await echo.ended).status, 0);

    const server = createServer(({ url }, response) => response.end(`asked for ${url}`)).listen(0, host);
    await once(server, "listening");
    const { stdout } = await execute(peer, ["call", host, String(server.address().port)]);
    server.close();
    assert.match(stdout, /^HTTP\/1.1 200 OK\n.*\n\nasked for \/x\n$/s);
  });
}

if (has("curl")) {
  test("a handler gets curl's body and query, can't be made to add a field, and stops on a signal", async () => {
    const server = start(peer, ["serve"]);
    const url = `http://127.0.0.1:${await server.until("stdout", ";")}/?a&name=x+y%0D%0AEvil:1`;
    const stdin = "line\n".repeat(50_000);
    const flags = ["-si", "--noproxy", "*", "-H", "Expect: 100-continue", "-T", "-"];
    const { stdout } = await execute("curl", [...flags, url], { stdin });
    server.child.kill("SIGINT");
    assert.match(stdout.slice(0, 300), /^HTTP\/1.1 100 Continue.*\r\nX-Name: x y {2}Evil:1\r\n/s);
    assert.ok(stdout.endsWith(`\r\n\r\n${stdin}`));
    assert.equal(await server.ended, { stdout: "\n1 signal\n", stderr: "", status: 0 });
  });
}

test.run();
