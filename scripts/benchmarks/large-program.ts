/** One large program, in Sappeur and in plain C++. The C++ has raw arrays and pointers, and no header that is slow to compile. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export type Language = "sappeur" | "c++";

/** With their declarations and `run`, 29 methods make just over 500 lines. */
const METHODS = 29;
const numbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function method(language: Language, part: number, index: number, edits: number): string {
  const [declare, arrow, nothing] = language === "sappeur" ? ["var ", ".", "NULL"] : ["", "->", "nullptr"];
  const inserted = numbers(edits).map((edit) => `   total = (total * 3 + ${edit}) % 9973;\n`);
  return `int Part${part}::step${index}(int seed)
{
   ${declare}int total = seed + ${part * METHODS + index};
   for(${declare}int i = 0; i < 16; i++)
   {
      _cells[i] = (_cells[(i + ${index}) % 16] + total) % 1000;
      total = total + _cells[i];
   }
   if(_next != ${nothing} && total % ${index + 2} == 0)
   {
      total = total + _next${arrow}_cells[${index % 16}];
   }
${inserted.join("")}   _calls++;
   return total % 9973;
}

`;
}

/** The edits are lines inserted into its fourth method. Only the last few stay, so that the program keeps its size. */
export function partSource(language: Language, part: number, edits = 0): string {
  const heading = language === "sappeur" ? "" : `#include "Part${part}.h"\n`;
  const methods = numbers(METHODS).map((index) => method(language, part, index, index === 3 ? edits % 16 : 0));
  const calls = numbers(METHODS).map((index) => `step${index}(`);
  const runAll = `int Part${part}::run(int seed)\n{\n   return ${calls.join("")}seed${")".repeat(METHODS)};\n}\n`;
  return heading + methods.join("").replace("seed + ", `seed + ${Math.floor(edits / 16)} + `) + runAll;
}

export function partPath(language: Language, folder: string, part: number): string {
  return join(folder, `Part${part}.${language === "sappeur" ? "ai" : "cpp"}`);
}

export function writeProgram(language: Language, folder: string, parts: number): void {
  mkdirSync(folder, { recursive: true });
  const write = (name: string, text: string): void => writeFileSync(join(folder, name), text);
  const signatures = [...numbers(METHODS).map((index) => `step${index}`), "run"]
    .map((name) => `   int ${name}(int seed);\n`)
    .join("");
  for (const part of numbers(parts)) {
    const name = `Part${part}`;
    writeFileSync(partPath(language, folder, part), partSource(language, part));
    if (language === "sappeur")
      write(
        `${name}.ad`,
        `class ${name}\n{\n   int _cells[16];\n   int _calls;\n   ${name}* _next;\nmethods:\n${signatures}};\n`,
      );
    else
      write(
        `${name}.h`,
        `#pragma once\nstruct ${name}\n{\n   int _cells[16] = {};\n   int _calls = 0;\n   ${name}* _next = nullptr;\n${signatures}};\n`,
      );
  }
  const steps = (declare: string, arrow: string): string =>
    numbers(parts)
      .map(
        (part) =>
          `   { ${declare}Part${part} part; part._next = new Part${part}; sum = part._next${arrow}run(part.run(sum)); }\n`,
      )
      .join("");
  if (language === "sappeur") {
    write("Main.ad", "class Main { methods: int main(); };\n");
    write(
      "Main.ai",
      `int Main::main()\n{\n   var int sum = 1;\n${steps("var ", ".")}   var PrintfClass out;\n   out.fstr("result $").sa(sum).pr();\n   return 0;\n}\n`,
    );
    return;
  }
  const includes = numbers(parts)
    .map((part) => `#include "Part${part}.h"\n`)
    .join("");
  write(
    "Main.cpp",
    `#include <cstdio>\n${includes}int main()\n{\n   int sum = 1;\n${steps("", "->")}   printf("result %d\\n", sum);\n}\n`,
  );
  const units = ["Main", ...numbers(parts).map((part) => `Part${part}`)];
  write(
    "build.ninja",
    `rule compile
  command = g++ -O0 -g -MMD -MF $out.d -c $in -o $out
  depfile = $out.d
  deps = gcc
rule link
  command = g++ $in -o $out
${units.map((unit) => `build ${unit}.o: compile ${unit}.cpp\n`).join("")}build program: link ${units.map((unit) => `${unit}.o`).join(" ")}
`,
  );
}
