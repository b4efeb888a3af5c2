import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Problems } from "../../diagnostics/diagnostic.ts";
import { arrange, toRecord } from "../../diagnostics/render.ts";
import { analyse } from "../../project/analyse.ts";
import { listLibrary } from "../../project/inputs/library.ts";
import { findVisibleMember } from "../../semantics/declarations/extensions.ts";
import { failureCodeOf } from "../../semantics/declarations/failure-codes.ts";
import { docComment } from "../../syntax/doc-comments.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const LOCALS = `var OpenFile file; var SPRFile old; var String text; var ByteBuffer bytes; var Map_int_int map;
  var CalendarDate date; var JsonParser parser; var int n = 0; var char c = 0;`.replace("\n", "");

/** The diagnostics of each of these statements. */
async function diagnosticsOf(statements: string[], files = {}) {
  const main = `int Main::main() { ${LOCALS}\n${statements.map((one) => `{ ${one} }`).join("\n")}\nreturn 0; }`;
  const { diagnostics } = await analyse(folderWith({ ...MAIN, "Main.ai": main, ...files }));
  const records = arrange(diagnostics).map((found) => toRecord(found, String));
  return statements.map((_, index) => records.filter(({ line }) => line === index + 2));
}

async function expectCodes(code: string, statements: string[], files = {}) {
  const found = await diagnosticsOf(statements, files);
  assert.equal(
    statements.map((statement, index) => `${statement} ${found[index].map((one) => one.code)}`),
    statements.map((statement) => `${statement} ${code}`),
  );
}

test("a failure that is dropped warns, in every convention, overload and German twin", () =>
  expectCodes("ignored-failure", [
    "file.open(text, FILE_READ);",
    'file.open("a", FILE_READ);',
    'old.oeffne("a", 1, 0);',
    "file.writeNext(text);",
    "Base64::dekodiere(text, text);",
    "date.parseIso(text);",
    "parser.parse(text);",
    "String_64::hexToInt(c, n);",
    "var CsvReader reader(text); var Vector_String row; reader.readRow(row);",
    "for(file.writeNext(text); n < 1; n++) { }",
    "var ThrowingCall* call = () => FileSystem::remove(text);",
  ]));

test("a test by another convention warns", () =>
  expectCodes("misread-failure", [
    "if(file.open(text, FILE_READ)) { }",
    "if(!FileSystem::remove(text)) { }",
    "if(n > 0 && (Base64::decode(text, text))) { }",
    "while(old.readLine(text)) { }",
    "var bool isOpen = file.open(text, FILE_READ);",
    "n = file.writeNext(text) ? 1 : 0;",
    "if(file.open(text, FILE_READ) == 1) { }",
    "if(0 < file.open(text, FILE_READ)) { }",
    "if(old.open(text, SF_Readonly) < 0) { }",
    "if(Base64::decode(text, text) != 0) { }",
  ]));

test("right tests, results that only inform, and a cast to void do not warn", () =>
  expectCodes("", [
    "cast(void, file.open(text, FILE_READ));",
    "cast(void, parser.parse(text));",
    "var ThrowingCall* call = () => cast(void, FileSystem::remove(text));",
    "n = file.open(text, FILE_READ);",
    "if(file.open(text, FILE_READ) < 0 || file.open(text, FILE_READ) == 0) { }",
    "if(0 > file.open(text, FILE_READ) || FileSystem::remove(text) == IO_NOT_FOUND) { }",
    "if(file.readNext(9, bytes) == 9 || file.readNext(9, bytes) > n) { }",
    "if(old.open(text, SF_Readonly) && old.open(text, SF_Readonly) != 1 && old.readLine(text) == 0) { }",
    "if(!date.parseIso(text) || date.parseIso(text) == false || parser.parse(text) == NULL) { }",
    'map.remove(1); map.search(1, n); text.replace("a", "b"); FileSystem::raiseOpenFileLimit();',
    "UrlCoding::encode(text);",
  ]));

test("only a call can be cast to void", () => expectCodes("no-effect", ["cast(void, n);", "cast(void, n + 1);"]));

test("a project's own method is not judged by its comment", () =>
  expectCodes("", ["Own::run();"], {
    "Own.ad": "class Own { methods:\n// Gives 1, or 0 on failure.\nstatic int run(); };",
    "Own.ai": "int Own::run() { return 1; }",
  }));

test("the hint says how the method fails, and what throws instead", async () => {
  const [[ignored], [misread]] = await diagnosticsOf([
    "FileSystem::writeAll(text, text);",
    "if(old.open(text, SF_Readonly) < 0) { }",
  ]);
  assert.match(ignored.hint, /^It gives 0, or an IO_ constant on failure\. .*use Files::write, which throws\..*void/);
  assert.is(misread.message, "This comparison is false whether SPRFile::open fails or not.");
  assert.match(misread.hint, /^It gives 1, or 0 on failure\. Test for a failure with '== 0', or use Files,/);
});

test("each library method whose comment speaks of a failing result has a mark that can be read", async () => {
  const { world } = await analyse(folderWith(MAIN));
  const methods = listLibrary()
    .filter(({ name, section }) => name.endsWith(".ad") && section !== "internal")
    .flatMap(({ path }) => [...readFileSync(path, "utf8").matchAll(/^class (\w+)/gm)])
    .flatMap(([, text]) => world.findType({ text, span: world.input.projectSpan }, new Problems()).methods);
  const described = methods.filter(({ span }) => /\bon (a )?(failure|success)\b/.test(docComment(span)));
  assert.ok(described.length > 50, `${described.length}`);
  assert.equal(
    described.filter((method) => !failureCodeOf(method)).map(({ owner, name }) => `${owner.name}::${name}`),
    [],
  );

  for (const successor of new Set(described.map((method) => failureCodeOf(method).successor))) {
    const [, text, member] = /^([A-Z]\w+)(?:::(\w+))?/.exec(successor ?? "") ?? [];
    if (!text) continue;
    const span = world.input.projectSpan;
    const symbol = world.findType({ text, span }, new Problems());
    assert.ok(symbol && (!member || findVisibleMember(symbol, member, span, world)), successor);
  }
});

test.run();
