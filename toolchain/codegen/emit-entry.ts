import { ARGUMENTS, THREAD_STARTER_PREFIX, THREAD_STORAGE } from "../semantics/foreign-names.ts";
import type { Entry } from "../semantics/program.ts";
import { type ClassSymbol, constructorsOf, findMember, lineage, type MethodSymbol } from "../semantics/symbols.ts";
import { embeddedClass } from "../semantics/types.ts";
import { argumentClass } from "./emit-declarations.ts";
import { type Chunk, Needs } from "./needs.ts";
import { Speller } from "./speller.ts";
import type { Target } from "./target.ts";

/** Definitions outside main, and the statements that main runs for them. */
interface Feature {
  readonly definitions: readonly string[];
  readonly startUp: readonly string[];
}

/** C++'s main, with whatever the project's inline C++ expects to have been set up. */
export function emitEntry({ main, mainClass }: Entry, target: Target): Chunk {
  const spell = new Speller(target, new Needs());
  spell.needs.addMethod(main);
  const construction = constructorsOf(mainClass).find(takesNothing);
  if (construction) spell.needs.addMethod(construction);
  const features = [commandLine(spell), threadStorage(spell), ...threadStarters(spell)].filter(
    (one) => one !== undefined,
  );
  spell.needs.isForeign = features.length > 0;
  const texts = [
    ...features.flatMap(({ definitions }) => [...definitions, ""]),
    "int main(int argc, char** argv) {",
    "  spr::startProcess(argc, argv);",
    ...features.flatMap(({ startUp }) => startUp.map((text) => `  ${text}`)),
    `  spr::runMain<${spell.typeName(mainClass)}, ${holdsSharedObject(mainClass)}>();`,
    "}",
  ];
  return { lines: texts.map((text) => ({ text, origin: "generated" })), needs: spell.needs };
}

function takesNothing({ parameters }: MethodSymbol): boolean {
  return parameters.length === 0;
}

/** Whether another thread can point into an object of the class. */
function holdsSharedObject(symbol: ClassSymbol): boolean {
  const found = new Set(lineage(symbol));
  for (const { multithreaded, fields } of found) {
    if (multithreaded) return true;
    for (const embedded of fields.map(({ type }) => embeddedClass(type)))
      if (embedded) for (const part of lineage(embedded)) found.add(part);
  }
  return false;
}

function commandLine(spell: Speller): Feature | undefined {
  const symbol = argumentClass(spell.target);
  if (!symbol) return undefined;
  const { word, method } = ARGUMENTS;
  const type = `SPRSmartPtr<SPRArray<${spell.typeName(symbol)}>>`;
  return {
    // Never destroyed, since a thread may outlive main.
    definitions: [`${type}& ${word} = *new ${type};`],
    startUp: [
      `${word} = spr::newArray<${spell.typeName(symbol)}>(argc, nullptr);`,
      "for (int i = 0; i < argc; i++) {",
      `  for (const char* c = argv[i]; *c; c++) ${word}.at(i, nullptr).${method}(char(*c));`,
      "}",
    ],
  };
}

function threadStorage(spell: Speller): Feature | undefined {
  const { foreignWords, globals } = spell.target.program;
  const { word, className } = THREAD_STORAGE;
  const symbol = globals.get(className);
  if (!foreignWords.has(word) || symbol?.kind !== "class") return undefined;
  const list = spell.typeName(symbol);
  return {
    definitions: [
      "static void spr_createThreadStorage() {",
      `  pthread_setspecific(${word}, new (SPR_HERE) ${list}());`,
      `  spr::atThreadEnd([] { spr::release(static_cast<${list}*>(pthread_getspecific(${word}))); });`,
      "}",
    ],
    startUp: [
      `pthread_key_create(&${word}, nullptr);`,
      "spr_createThreadStorage();",
      "spr::onThreadStart = spr_createThreadStorage;",
    ],
  };
}

function threadStarters(spell: Speller): Feature[] {
  const { foreignWords, classes, bodies } = spell.target.program;
  return classes.flatMap((symbol) => {
    const starter = THREAD_STARTER_PREFIX + symbol.name;
    const member = foreignWords.has(starter) ? findMember(symbol, "threadMain") : undefined;
    if (!Array.isArray(member) || !member.some((method) => takesNothing(method) && bodies.has(method))) return [];
    const definitions = [
      `void* ${starter}(void* object) {`,
      `  static_cast<${spell.typeName(symbol)}*>(object)->threadMain();`,
      "  return nullptr;",
      "}",
    ];
    return { definitions, startUp: [] };
  });
}
