/** Classes that only compute, and know nothing of one another. The C++ has raw arrays and pointers, and no slow header. */
import { type Additions, type Files, type GeneratedProgram, type Language, repeat } from "./generated-program.ts";

/** With their declarations and `run`, 29 methods make just over 500 lines. */
const METHODS = 29;
const EDITED_METHOD = 3;

const SPELLINGS = {
  sappeur: { declare: "var ", arrow: ".", nothing: "NULL" },
  "c++": { declare: "", arrow: "->", nothing: "nullptr" },
} as const;

function method(language: Language, part: number, index: number, statements: string): string {
  const { declare, arrow, nothing } = SPELLINGS[language];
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
${index === EDITED_METHOD ? statements : ""}   _calls++;
   return total % 9973;
}

`;
}

/** The statements go into the fourth method. */
export function partBodies(language: Language, part: number, statements = ""): string {
  const methods = repeat(METHODS, (index) => method(language, part, index, statements));
  const calls = `${repeat(METHODS, (index) => `step${index}(`)}seed${")".repeat(METHODS)}`;
  return `${methods}int Part${part}::run(int seed)\n{\n   return ${calls};\n}\n`;
}

const SIGNATURES = `${repeat(METHODS, (index) => `   int step${index}(int seed);\n`)}   int run(int seed);\n`;

function runAll(language: Language, parts: number): string {
  const { declare, arrow } = SPELLINGS[language];
  const runOne = (part: number): string =>
    `   { ${declare}Part${part} part; part._next = new Part${part}; sum = part._next${arrow}run(part.run(sum)); }\n`;
  return `   ${declare}int sum = 1;\n${repeat(parts, runOne)}`;
}

const call = (nth: number, argument: number): string => `step${EDITED_METHOD + 1 + (nth % 16)}(${argument})`;

export const ARITHMETIC: GeneratedProgram = {
  sappeur: {
    common: (parts: number): Files => ({
      "Main.ad": "class Main { methods: int main(); };\n",
      "Main.ai": `int Main::main()
{
${runAll("sappeur", parts)}   var PrintfClass out;
   out.fstr("result $").sa(sum).pr();
   return 0;
}
`,
    }),
    part: (part: number, { statements, fields }: Additions): Files => ({
      [`Part${part}.ad`]: `class Part${part}
{
   int _cells[16];
${fields}   int _calls;
   Part${part}* _next;
methods:
${SIGNATURES}};
`,
      [`Part${part}.ai`]: partBodies("sappeur", part, statements),
    }),
    call,
  },
  "c++": {
    common: (parts: number): Files => ({
      "Main.cpp": `#include <cstdio>
${repeat(parts, (part) => `#include "Part${part}.h"\n`)}int main()
{
${runAll("c++", parts)}   printf("result %d\\n", sum);
}
`,
    }),
    part: (part: number, { statements, fields }: Additions): Files => ({
      [`Part${part}.h`]: `#pragma once
struct Part${part}
{
   int _cells[16] = {};
${fields}   int _calls = 0;
   Part${part}* _next = nullptr;
${SIGNATURES}};
`,
      [`Part${part}.cpp`]: `#include "Part${part}.h"\n${partBodies("c++", part, statements)}`,
    }),
    call,
  },
};
