import { test } from "uvu";
import { readRuntime } from "../../build/runtime-files.ts";
import { cppWords } from "../../semantics/model/cpp-words.ts";
import { parseFile } from "../../syntax/parser.ts";
import { IS_THOROUGH } from "../support/peers.ts";
import { runCase } from "../support/run-case.ts";

function isName(word) {
  const text = `class ${word} { ${word}* ${word}; };`;
  return word !== "Main" && parseFile({ path: "A.ad", text, encoding: "utf8", owner: "project" }).problems.length === 0;
}

test("each word of the runtime's headers can name a class, a field and a local, beside inline C++", async () => {
  const headers = [...readRuntime()].filter(([path]) => /^(core\/|foreign\/|sappeur)[\w-]*\.h$/.test(path));
  const words = [...cppWords(headers.map(([, text]) => text).join("\n"))]
    .filter(isName)
    .filter((_, at) => IS_THOROUGH || at % 5 === 0);
  const fields = words.map((word) => `${word}* ${word};`).join("\n");
  const locals = words.map((word) => `{ var ${word}* ${word} = new ${word}; this.${word} = ${word}; theCount++; }`);
  const declarations = `${words.map((word) => `class ${word} { };`).join("\n")}
    interface TheJob multithreaded { int runAll(); };
    class TheTask multithreaded implements TheJob { ${fields} methods: external int runAll(); };`;
  await runCase({
    files: {
      "Main.ad": declarations,
      "Task.ai": `int TheTask::runAll() { var int theCount = 0; ${locals.join("\n")} return theCount; }`,
      "Main.ai": `int Main::main() {
        var TheJob* job = new TheTask;
        var int made = job.runAll();
        inline_cpp[[ printf("%d", made); ]]
        return 0;
      }`,
    },
    stdout: String(words.length),
  });
});

test.run();
