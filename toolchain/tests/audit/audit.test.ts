import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sappeur } from "../support/commands.ts";
import { hasPosix } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";

const FILES = {
  "Main.ad": `class Main {
   inline_cpp[[ int raw; ]]
methods: int main(); void far(); void near(); void never(); void callback(); unsafe("trust me") int peek(); };`,
  "Main.ai": `int Main::main() { var PrintfClass out; far(); near(); out.pr("ran"); return 0; }
void Main::far() { near(); }
void Main::near() { if(false) { unsafe { peek(); } } }
int Main::peek() { inline_cpp[[ return raw; ]] }
void Main::never() { inline_cpp[[ raw = 1; ]] }
void Main::callback() { inline_cpp[[ raw = 2; ]] }
`,
  "ProjektIncludes.h": '#include "my header.h"\n',
  "my header.h": "#define CALL(object) object.callback()\n",
  "ProjektCPP.cpp": '#include "header.h"\nvoid poke(Main& object) { object.callback(); }\n',
};

test("each piece is listed with its shortest chain, and the library is counted apart", async () => {
  const { stdout, status } = await sappeur(["audit"], { cwd: folderWith(FILES) });
  assert.is(status, 0);
  const lines = stdout.trimEnd().split("\n");
  assert.match(lines.pop() as string, /^Bundled library, .*: [1-9]\d* found/);
  assert.equal(lines, [
    "Main.ad:2: inline C++ in Main, reachable by Main::Main",
    "Main.ai:3: unsafe block in Main::near, reachable by Main::main -> Main::near",
    "Main.ai:4: unsafe method in Main::peek, reachable by Main::main -> Main::near -> Main::peek",
    "Main.ai:4: inline C++ in Main::peek, reachable by Main::main -> Main::near -> Main::peek",
    "Main.ai:5: inline C++ in Main::never, not reachable",
    "Main.ai:6: inline C++ in Main::callback, reachable by C++ -> Main::callback",
    "ProjektCPP.cpp:1: C++ file, part of the program",
    "ProjektIncludes.h:1: C++ file, part of the program",
    "my header.h:1: C++ file, part of the program",
    "Project: 9 found, 8 reachable; 9 of 13 lines are unsafe (69.2%).",
  ]);
});

test("unsafe code in a closure is listed under the method around it", async () => {
  const cwd = folderWith({
    "Main.ad": `interface Action { void run(); };
class Main { methods: int main(); void call(&Action action); void never(); };`,
    "Main.ai": `void Main::call(&Action action) { action.run(); }
int Main::main() { call(() => { call(() => { inline_cpp[[ ]] }); }); return 0; }
void Main::never() { var Action* kept = () => { unsafe { } }; }`,
  });
  const { stdout } = await sappeur(["audit"], { cwd });
  assert.equal(stdout.split("\n").slice(0, 2), [
    "Main.ai:2: inline C++ in a closure in Main::main, reachable by Main::main -> Main::call -> a closure in Main::main",
    "Main.ai:3: unsafe block in a closure in Main::never, not reachable",
  ]);
});

test("calls by operators, loops and interpolations are followed, also into extensions", async () => {
  const cwd = folderWith({
    "Main.ad": `class Raw { methods: int plus(int n); bool next(&int n); String toString(); unsafe int get(int i); };
extend String { methods: void poke(); };
class Main { methods: int main(); };`,
    "Main.ai": `int Raw::plus(int n) { inline_cpp[[ n++; ]] return n; }
bool Raw::next(&int n) { inline_cpp[[ n++; ]] return false; }
String Raw::toString() { inline_cpp[[ ]] return ""; }
int Raw::get(int i) { return i; }
void String::poke() { inline_cpp[[ ]] }
int Main::main() { var Raw raw; for(var n : raw) { $"{raw} {raw + n}".poke(); } unsafe { return raw[0]; } }`,
  });
  const { findings } = JSON.parse((await sappeur(["audit", "--format", "json"], { cwd })).stdout);
  const called = ["Raw::plus", "Raw::next", "Raw::toString", "Raw::get", "String_16::poke"];
  assert.equal(
    findings.map(({ chain }) => chain),
    [...called.map((method) => ["Main::main", method]), ["Main::main"]],
  );
});

test("a review outlasts moves and line ends, but not a change or a copy", async () => {
  const cwd = folderWith(FILES);
  const unreviewed = async () => {
    const { stdout, status } = await sappeur(["audit", "--check", "--format", "json"], { cwd });
    const owners = JSON.parse(stdout).findings.flatMap(({ accepted, owner }) => (accepted ? [] : [owner]));
    assert.is(status, owners.length > 0 ? 1 : 0);
    return owners;
  };
  assert.is((await unreviewed()).length, 9);
  await sappeur(["audit", "--accept"], { cwd });
  writeFileSync(join(cwd, "Main.ai"), `\n\n${FILES["Main.ai"]}`.replaceAll("\n", "\r\n   "));
  assert.equal(await unreviewed(), []);
  const edited = FILES["Main.ai"].replace("raw = 2", "raw = 3").replace("{ near(); }", "{ inline_cpp[[ raw = 1; ]] }");
  writeFileSync(join(cwd, "Main.ai"), edited);
  assert.equal(await unreviewed(), ["Main::far", "Main::callback"]);
});

test("a baseline of version 1 keeps its meaning and its notes, also in SARIF", async () => {
  const entry = { digest: "79a4fe7713655bee8a1308c1", note: "reviewed with care" };
  const cwd = folderWith({
    ...FILES,
    "sappeur.audit.json": `\ufeff${JSON.stringify({ version: 1, accepted: [entry] })}`,
  });
  const { results } = JSON.parse((await sappeur(["audit", "--format", "sarif"], { cwd })).stdout).runs[0];
  const suppressed = results.filter(({ suppressions }) => suppressions.length > 0);
  assert.equal(
    suppressed.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri),
    ["my%20header.h"],
  );
  await sappeur(["audit", "--accept"], { cwd });
  assert.match(readFileSync(join(cwd, "sappeur.audit.json"), "utf8"), entry.note);
});

if (hasPosix("symbolic links")) {
  test("SARIF has real paths from the repository's root, whole regions, and a fingerprint for each copy", async () => {
    const top = folderWith({
      "repository/.git": "gitdir: elsewhere",
      "repository/a b/sappeur.config.json": "{}",
      "repository/a b/Main.ad": "class Main { methods: int main(); };",
      "repository/real#.ai":
        "int Main::main() { var Box_int box;\r/*😀*/ inline_cpp[[\n; ]] inline_cpp[[\n; ]] return 0; }",
      "repository/a b/templates/Box.ad.njk":
        "{# params: T: type #}\nclass {{ name }} {\n{{ T }} x; inline_cpp[[ int y; ]]\nmethods: };",
      "outside.h": "// one line\n",
    });
    const root = join(top, "repository/a b");
    symlinkSync("../real#.ai", join(root, "Main.ai"));
    symlinkSync("../../outside.h", join(root, "ProjektIncludes.h"));
    const { stdout, stderr } = await sappeur(["audit", root, "--format", "sarif"]);
    assert.is(stderr, "");
    const [{ tool, results, columnKind, originalUriBaseIds }] = JSON.parse(stdout).runs;
    const places = results.map(({ locations: [{ physicalLocation }] }) =>
      [physicalLocation.artifactLocation.uri, ...Object.values(physicalLocation.region)].join(" "),
    );
    assert.equal(places, [
      "real%23.ai 2 8 3 5",
      "real%23.ai 3 6 4 5",
      `file://${top}/outside.h 1 1 1 12`,
      "a%20b/templates/Box.ad.njk 3 1 3 34",
    ]);
    assert.equal(
      [columnKind, Object.values(originalUriBaseIds)],
      ["utf16CodeUnits", [{ uri: `file://${top}/repository/` }]],
    );
    assert.is(
      new Set(results.map((result) => result.partialFingerprints.primaryLocationLineHash)).size,
      results.length,
    );
    for (const { ruleId, ruleIndex } of results) assert.is(tool.driver.rules[ruleIndex].id, ruleId);
    for (const rule of tool.driver.rules)
      assert.ok(rule.shortDescription.text && rule.fullDescription.text && rule.help.text);
  });
}

test("a damaged or newer baseline is refused, and not overwritten", async () => {
  for (const [text, words] of [
    ['{\n"version": 1,\n<<<<<<<', ":3:1: error: This is not valid JSON"],
    ['{ "version": 2 }', "has version 2"],
  ]) {
    const cwd = folderWith({ ...FILES, "sappeur.audit.json": text });
    const { status, stderr } = await sappeur(["audit", "--accept"], { cwd });
    assert.equal([status, readFileSync(join(cwd, "sappeur.audit.json"), "utf8")], [1, text]);
    assert.match(stderr, words);
  }
});

test("--trap-unsafe traps only where a run needs the project's inline C++", async () => {
  const main = `int Main::main() { var CommandlineArgs args; var PrintfClass out; out.pr("safe");
if(args.numberOfArguments() > 1) { inline_cpp[[ puts("unsafe"); ]] } return 0; }`;
  const cwd = folderWith({ "Main.ad": "class Main { methods: int main(); };", "Main.ai": main });
  assert.equal(await sappeur(["run", "--trap-unsafe"], { cwd }), { stdout: "safe\n", stderr: "", status: 0 });
  const { status, stderr } = await sappeur(["run", "--trap-unsafe", "--", "x"], { cwd });
  assert.is(status, 70);
  assert.match(stderr, "Main.ai:2: runtime error: inline C++ is reached");
});

test.run();
