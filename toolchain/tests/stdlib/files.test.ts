import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built } from "../support/built.ts";
import { execute, sappeur, start } from "../support/commands.ts";
import { loweredOf, programOf, unbalancedCounts } from "../support/compiled.ts";
import { BACK_END, IS_FOR_WINDOWS, TARGET } from "../support/matrix.ts";
import { hasPosix, IS_THOROUGH } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";

const PROJECT = join(import.meta.dirname, "files-project");
const sanitize = !TARGET ? "address" : undefined;
test("parsing, reading and visiting a Json copy neither it nor its text", async () => {
  const program = await programOf(
    "class Main { Json _json; methods: int main() throws; static int read(Json json) throws; };",
    `int Main::read(Json json)
     {
        var total = json["name"].asString().length() + json[0]["absent"].asInt(0) + json.toString().length();
        for(var key, value : json) { total += value == json[key] ? read(value) : 0; }
        return total;
     }
     int Main::main() { var text = "{}"; _json = Json::parse(text); _json["list"].add({1, "a"}); return read(_json); }`,
  );
  assert.equal(unbalancedCounts(program), []);
  assert.not.match(loweredOf(program, "development"), ".assign(");
});

/** Each build takes seconds, so a quick run has only the manual's examples and the cases. */
const testSlowly = IS_THOROUGH ? test : () => {};

testSlowly("the tests of Json, Files and Flags pass", async () => {
  const copy = folderWith({ "sappeur.config.json": JSON.stringify({ safety: "forbid", backEnd: BACK_END }) });
  cpSync(join(PROJECT, "tests"), join(copy, "tests"), { recursive: true });
  const options = [...(TARGET ? ["--target", TARGET] : []), ...(sanitize ? ["--sanitize", sanitize] : [])];
  const { status, stdout, stderr } = await sappeur(["test", copy, ...options]);
  assert.is(status, 0, stdout + stderr);
});

const peer = IS_THOROUGH ? await built(PROJECT, { sanitize }) : "";
const testOnPosix = IS_THOROUGH && !IS_FOR_WINDOWS && hasPosix("modes, links and a shell") ? test : () => {};
const sample = <Value>(arbitrary: fc.Arbitrary<Value>, numRuns: number) => fc.sample(arbitrary, { seed: 1, numRuns });

async function ask(args: string[], cwd?: string, env = {}) {
  const { stdout, stderr, status } = await execute(peer, args, { cwd, env });
  assert.equal([stderr, status], ["", 0]);
  return stdout;
}

const askWith = (task: string, request: unknown, env = {}) =>
  ask([task, "request.json"], folderWith({ "request.json": JSON.stringify(request) }), env);

testSlowly("Json agrees with Node on what is valid, and writes the same text", async () => {
  const random = new Random(1);
  const valid = sample(fc.json({ stringUnit: "binary" }), 500);
  const escaped = valid.map((text) =>
    text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
  const damaged = sample(fc.json(), 3000).map((text) => {
    const at = random.below(text.length);
    return text.slice(0, at) + random.pick([...'"\\,:[]{}0-+.eE \t\n\0/u', ""]) + text.slice(at + random.below(2));
  });
  const records = JSON.stringify(
    sample(fc.dictionary(fc.constantFrom("", "a", "b", "\n", "\\n", "ab"), fc.string()), 9000),
  );
  const texts = [...valid, ...escaped, ...damaged, records, "01", "-", "1.", "[1,]", '"\\', '"\\u12', "tru", "{,}"];
  const meaning = (text: string) => {
    try {
      return JSON.stringify(JSON.parse(text), (_, value) =>
        Math.abs(value) === Infinity && typeof value === "number" ? assert.unreachable() : value,
      );
    } catch {
      return "invalid";
    }
  };
  const lines = (await askWith("json", texts)).split("\n").slice(0, -1);
  assert.equal(lines.map(meaning), texts.map(meaning));
  assert.is(
    lines.filter((line) => line === "invalid").length,
    texts.filter((text) => meaning(text) === "invalid").length,
  );
  assert.ok(lines.includes(records));
});

testSlowly("Json rounds each number as Node does", async () => {
  const random = new Random(2);
  const digits = (count: number) => Array.from({ length: count }, () => random.below(10)).join("");
  const numbers = Array.from({ length: 50_000 }, () => {
    const exponent = random.below(3) === 0 ? `e${random.below(70) - 35}` : "";
    return `${random.pick(["", "-"])}${Number(digits(1 + random.below(9)))}.${digits(1 + random.below(20))}${exponent}`;
  });
  const halfway = ["9007199254740993.0", "9007199254740995.00", "4503599627370497.5", "4503599627370496.501"];
  const text = `[${[...numbers, ...halfway, ...sample(fc.double({ noNaN: true, noDefaultInfinity: true }), 2000)]}]`;
  assert.equal((await askWith("json", [text])).trim().split(","), JSON.stringify(JSON.parse(text)).split(","));
});

testSlowly("lines and documents may be UTF-16", async () => {
  const cwd = folderWith({});
  writeFileSync(join(cwd, "wide"), Buffer.from('\uFEFF["ä",\r\n"😀"]\r\n', "utf16le"));
  assert.equal(JSON.parse(await ask(["lines", "wide"], cwd)), ['["ä",', '"😀"]']);
  assert.equal(JSON.parse(await ask(["document", "wide"], cwd)), ["ä", "😀"]);
});

testSlowly("a mistake in the command line gives status 2, and --help gives 0", async () => {
  const { status, stderr } = await execute(peer, ["--hepl"]);
  assert.equal([status, stderr], [2, "peer: --hepl is not an option. Did you mean --help?\nTry 'peer --help'.\n"]);
  assert.match(await ask(["--help"]), /^Usage: peer \[OPTIONS\] TASK \[WORD\.\.\.\]\n/);
});

testOnPosix("a file that is being rewritten is whole at any moment, and after a kill", async () => {
  const path = join(folderWith({}), "file");
  const writer = start(peer, ["rewrite", path]);
  const checkWhole = () => {
    const text = readFileSync(path, "latin1");
    assert.ok(text === text[0].repeat(300_000));
  };
  await writer.until("stderr", "written");
  for (let round = 0; round < 300; round++) checkWhole();
  writer.child.kill("SIGKILL");
  await writer.ended;
  checkWhole();
});

testOnPosix("a write that fails leaves the old file, and no draft", async () => {
  const cwd = folderWith({ file: "old" });
  const { stderr } = await execute("sh", ["-c", 'trap "" XFSZ; ulimit -f 1; exec "$0" rewrite file', peer], { cwd });
  assert.match(stderr, "cannot write file");
  assert.equal([readdirSync(cwd), readFileSync(join(cwd, "file"), "utf8")], [["file"], "old"]);
});

testOnPosix("write keeps the mode and follows links, and copy passes the mode on", async () => {
  const cwd = folderWith({ "inner/file": "old" });
  chmodSync(join(cwd, "inner/file"), 0o710);
  for (const [target, link] of [
    ["file", "inner/near"],
    ["inner/near", "far"],
    ["new", "inner/dangling"],
    ["loop", "loop"],
  ])
    symlinkSync(target, join(cwd, link));
  await ask(["write", "far", "one"], cwd);
  await ask(["copy", "far", "inner/dangling"], cwd);
  assert.ok(["far", "inner/near", "inner/dangling"].every((link) => lstatSync(join(cwd, link)).isSymbolicLink()));
  for (const path of ["inner/file", "inner/new"].map((name) => join(cwd, name)))
    assert.equal([readFileSync(path, "utf8"), statSync(path).mode & 0o777], ["one", 0o710]);
  assert.match((await execute(peer, ["write", "loop", ""], { cwd })).stderr, "too many links");
});

testOnPosix("write goes straight into a named pipe and into stdout", async () => {
  const cwd = folderWith({});
  execFileSync("mkfifo", [join(cwd, "pipe")]);
  const [lines] = await Promise.all([ask(["lines", "pipe"], cwd), ask(["write", "pipe", "x".repeat(100_000)], cwd)]);
  assert.equal(JSON.parse(lines), ["x".repeat(100_000)]);
  assert.ok(statSync(join(cwd, "pipe")).isFIFO());
  await execute("sh", ["-c", '{ echo a; "$0" write /dev/stdout b; echo c; } >> log', peer], { cwd });
  assert.is(readFileSync(join(cwd, "log"), "utf8"), "a\nbc\n");
});

testOnPosix("walk and removeAll follow no link", async () => {
  const cwd = folderWith({ "kept/file": "", "tree/a/file": "" });
  for (const link of ["tree/a/link", "link"]) symlinkSync(join(cwd, "kept"), join(cwd, link));
  assert.equal(JSON.parse(await ask(["walk", "tree"], cwd)), ["tree/a/file"]);
  await ask(["removeAll", "tree"], cwd);
  await ask(["removeAll", "link/"], cwd);
  assert.equal(readdirSync(cwd, { recursive: true }), ["kept", "kept/file"]);
});

/** A Windows program can't start the script that runs it through Wine, so it gets the file that the script names. */
const self =
  IS_FOR_WINDOWS && peer && !peer.endsWith(".exe") ? /(\S+) "\$@"/.exec(readFileSync(peer, "utf8"))[1] : peer;
const run = async (request: object, env = {}) => JSON.parse(await askWith("run", request, env));

testSlowly("a program gets its arguments, variables and folder as they are", async () => {
  const odd = ["", " ", "a b", '"', '\\"', "a\\", "a b\\", "\\\\", "*", "%PATH%", "$(x); & |", "ä😀\n", "'"];
  const words = [...odd, ...sample(fc.string({ unit: fc.constantFrom(...'\\" a\t') }), 200)];
  const folder = folderWith({});
  const show = async (request: object) =>
    JSON.parse(
      (await run({ command: [self, "show", "--", ...words], folder, ...request }, { ONE: "old", TWO: "2" }))[1],
    );
  assert.equal(await show({ environment: { ONE: "ä=1" } }), [words, "ä=1", true, basename(folder)]);
  assert.equal(await show({ inheritsEnvironment: false }), [words, "", false, basename(folder)]);
});

testSlowly("large input and output block neither side, even if the input is not read", async () => {
  const input = `${"x".repeat(999)}\n`.repeat(2000);
  assert.equal(await run({ command: [self, "echo"], input }), [0, input, input]);
  assert.equal(await run({ command: [self, "exit", "3"], input }), [3, "", ""]);
  assert.is(await ask(["threads", self, "echo"]), "x\n".repeat(20));
  assert.match(await askWith("run", { command: [self, "--help"], sharesStreams: true }), /^Usage.*\[0,"",""\]\n$/s);
});

testSlowly("a program that passes a limit is ended", async () => {
  assert.match(await run({ command: [self, "sleep"], timeout: 200 }), "timed out after 200 ms");
  assert.match(await run({ command: [self, "sleep"], timeout: 200, sharesStreams: true }), "timed out");
  assert.match(await run({ command: [self, "echo"], input: "12345\n", outputLimit: 5 }), "wrote more than 5 bytes");
});

testSlowly("a name is looked for in PATH, and never in the current folder", async () => {
  const [name, folder] = [basename(self, ".exe"), dirname(self)];
  const PATH = IS_FOR_WINDOWS && TARGET ? `Z:${folder}` : folder;
  assert.is((await run({ command: [name, "exit", "4"], environment: { PATH } }))[0], 4);
  assert.is((await run({ command: [`./${name}`, "exit", "5"], folder }))[0], 5);
  assert.is(await run({ command: [name], folder, environment: { PATH: "." } }), `cannot run ${name}: not found`);
});

testSlowly("what can't start is named", async () => {
  assert.is(await run({ command: ["./absent"] }), "cannot run ./absent: not found");
  assert.match(await run({ command: [] }), "the command is empty");
  assert.match(await run({ command: [self, "a\0b"] }), "holds NUL");
  assert.match(await run({ command: [self], folder: "absent" }), "in the folder absent: not found");
  assert.match(await run({ command: [self, "x".repeat(3_000_000)] }), IS_FOR_WINDOWS ? "cannot run" : "too long");
  if (!IS_FOR_WINDOWS) return;
  const folder = folderWith({ "script.bat": "echo ran > ran" });
  assert.match(await run({ command: ["./script.BAT"], folder }), "a batch file");
  assert.match(await run({ command: ["./script.bat. "], folder }), "not found");
  assert.not(existsSync(join(folder, "ran")));
});

testOnPosix("a program inherits no ignored signal, and a signal that ends it is reported", async () => {
  const cwd = folderWith({ "request.json": JSON.stringify({ command: ["sh", "-c", "kill -TERM $$; echo survived"] }) });
  const { stdout } = await execute("bash", ["-c", 'trap "" TERM CHLD; exec "$0" run request.json', peer], { cwd });
  assert.equal(JSON.parse(stdout), [143, "", ""]);
});

testOnPosix("a program inherits no descriptor, and none is left behind", async () => {
  const script = "for n in 3 4 5 6 7 8 9; do (: <&$n) 2>/dev/null && echo $n; done; echo end";
  const { stdout, stderr } = await execute("sh", ["-c", 'ulimit -n 48; exec "$0" threads -- sh -c "$1"', peer, script]);
  assert.equal([stdout, stderr], ["end\n".repeat(20), ""]);
});

test.run();
