import { rmSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MAX_SOURCE_BYTES } from "../../diagnostics/source.ts";
import { sappeur, startSappeur } from "../support/commands.ts";
import { hasPosix } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const frame = (body: string) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (fields: object) => frame(JSON.stringify({ jsonrpc: "2.0", ...fields }));
const request = (id: number, method: string, params?: object) => message({ id, method, params });
const initialize = (id: number) => request(id, "initialize", { processId: null, capabilities: {} });
const open = (uri: unknown, text: unknown) =>
  message({
    method: "textDocument/didOpen",
    params: { textDocument: { uri, languageId: "sappeur", version: 1, text } },
  });
const symbols = (id: number, uri: string) => request(id, "textDocument/documentSymbol", { textDocument: { uri } });
const EXIT = message({ method: "exit" });

const messagesIn = (output: string) =>
  output
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((body) => JSON.parse(body));

/** Sends all at once, and sums up each answer as its id and its error code or result. */
async function session(...input: string[]) {
  const { status, stdout } = await sappeur(["lsp", "--stdio"], { stdin: input.join("") });
  const answers = messagesIn(stdout).filter((one) => "id" in one);
  const summary = ({ id, error, result }) =>
    `${id} ${error?.code ?? result?.serverInfo?.name ?? JSON.stringify(result)}`;
  return { status, answers: answers.map(summary).sort() };
}

test("requests are refused, and notifications dropped, before initialize and after shutdown", async () => {
  const outcome = await session(
    open("untitled:early", MAIN["Main.ai"]),
    symbols(1, "untitled:early"),
    request(2, "shutdown"),
    request(3, "initialize"),
    initialize(4),
    initialize(5),
    frame("{ no JSON"),
    frame("[]"),
    symbols(6, "untitled:early"),
    request(7, "shutdown"),
    symbols(8, "untitled:early"),
    request(9, "shutdown"),
    EXIT,
  );
  const answers = [
    "1 -32002",
    "2 -32002",
    "3 -32602",
    "4 sappeur",
    "5 -32600",
    "6 []",
    "7 null",
    "8 -32600",
    "9 -32600",
  ];
  assert.equal(outcome, { status: 0, answers: [...answers, "null -32600", "null -32700"] });
});

test("the exit status is 0 only after shutdown, also when the input just ends", async () => {
  assert.equal(await session(request(1, "shutdown"), EXIT), { status: 1, answers: ["1 -32002"] });
  assert.equal(await session(initialize(1)), { status: 1, answers: ["1 sappeur"] });
  assert.equal(await session(initialize(1), request(2, "shutdown")), { status: 0, answers: ["1 sappeur", "2 null"] });
});

if (hasPosix("a working folder that can be removed")) {
  test("no odd document keeps another from its diagnostics", async () => {
    const [root, vanishing] = [folderWith(MAIN), folderWith(MAIN)];
    const failsLater = folderWith({
      ...MAIN,
      "sappeur.config.mjs": 'Promise.reject(new Error("late")); export default {};',
    });
    const givesUp = folderWith({ ...MAIN, "sappeur.config.mjs": 'process.stdout.write("no!");\nprocess.exit(3);' });
    const server = startSappeur(["lsp", "--stdio"], { cwd: vanishing });
    server.child.stdin.write(initialize(1));
    await server.until("stdout", '"serverInfo"');
    rmSync(vanishing, { recursive: true });
    const broken = "int Main::main() { return 0 }";
    const oddAddresses = [
      ...["file://server/share/X.ai", "file:///a%2Fb.ai", "file:///100%.ai", "file:///%E9.ai", "file:///%00/X.ai"],
      ...["untitled:Untitled-1", "git:/X.ai?{}", "no address", `file:///${"x/".repeat(50_000)}X.ai`],
      ...[`file://${vanishing}/Main.ai`, `file://${root}/Main.ad/X.ai`, `file://${failsLater}/Main.ai`],
    ];
    const oddTexts = [
      "\0\ud800",
      "(".repeat(100_000),
      " ".repeat(MAX_SOURCE_BYTES + 1),
      `int Main::main() { ${"a();\n".repeat(1500)} }`,
      7,
      null,
    ];
    server.child.stdin.write(
      [
        ...oddAddresses.map((uri) => open(uri, broken)),
        ...oddTexts.flatMap((text, at) => [
          open(`untitled:${at}`, text),
          open(`file://${folderWith(MAIN)}/Main.ai`, text),
        ]),
        open(null, ""),
        open(`file://${givesUp}/Main.ai`, MAIN["Main.ai"]),
        ...oddAddresses.map((uri, at) =>
          request(2 + at, "textDocument/hover", { textDocument: { uri }, position: { line: 9, character: 9 } }),
        ),
        open(`file://localhost${root}//Main.ai`, "int Main::main() { return nope; }"),
      ].join(""),
    );
    const before = await server.until("stdout", "nope");
    server.child.stdin.end(request(0, "shutdown"));
    const { status, stdout } = await server.ended;
    const sent = messagesIn(`${before}nope${stdout}`);
    assert.equal([status, sent.filter(({ error }) => error)], [0, []]);
    assert.is(Math.max(...sent.map(({ params }) => params?.diagnostics?.length ?? 0)), 1000);
    const ofScript = sent.find(({ params }) => params?.uri === `file://${givesUp}/sappeur.config.mjs`);
    assert.match(ofScript.params.diagnostics[0].message, "it called process.exit(3)");
    const withErrors = sent.flatMap(({ params }) => (params?.diagnostics?.length ? params.uri : []));
    for (const uri of [...oddAddresses, "untitled:2", `file://localhost${root}//Main.ai`])
      assert.ok(withErrors.includes(uri), uri.slice(0, 80));
  });
}

test.run();
