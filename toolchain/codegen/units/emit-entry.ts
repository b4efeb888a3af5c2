import { ARGUMENTS, THREAD_STARTER_PREFIX, THREAD_STORAGE } from "../../semantics/model/foreign-names.ts";
import { METHODS } from "../../semantics/model/known-names.ts";
import type { Entry } from "../../semantics/model/program.ts";
import {
  type ClassSymbol,
  constructorsOf,
  findMember,
  lineage,
  type MethodSymbol,
} from "../../semantics/model/symbols.ts";
import { embeddedClass } from "../../semantics/model/types.ts";
import type { Context } from "../scopes/context.ts";
import { CppScope } from "../scopes/cpp-scope.ts";
import { type Chunk, References } from "../scopes/references.ts";
import { argumentClass } from "./emit-declarations.ts";

/** Definitions outside main, and the statements that main runs for them. */
interface Feature {
  readonly definitions: readonly string[];
  readonly startUp: readonly string[];
}

/** C++'s main, with whatever the project's inline C++ expects to have been set up. */
export function emitEntry({ main, mainClass, errorReport }: Entry, context: Context): Chunk {
  const scope = new CppScope(context, new References());
  scope.references.addMethod(main);
  const construction = constructorsOf(mainClass).find(takesNothing);
  if (construction) scope.references.addMethod(construction);
  const features = [commandLine(scope), threadStorage(scope), ...threadStarters(scope)].filter(
    (one) => one !== undefined,
  );
  scope.references.isForeign = features.length > 0;
  if (errorReport) scope.references.addMethod(errorReport);
  const runner = [
    scope.typeName(mainClass),
    holdsSharedObject(mainClass),
    ...(errorReport ? [scope.typeName(errorReport.owner)] : []),
  ];
  const texts = [
    ...features.flatMap(({ definitions }) => [...definitions, ""]),
    "int main(int argc, char** argv) {",
    "  spr::startProcess(argc, argv);",
    ...features.flatMap(({ startUp }) => startUp.map((text) => `  ${text}`)),
    `  spr::runMain<${runner.join(", ")}>();`,
    "}",
  ];
  return { lines: texts.map((text) => ({ text, origin: "generated" })), references: scope.references };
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

function commandLine(scope: CppScope): Feature | undefined {
  const symbol = argumentClass(scope.context);
  if (!symbol) return undefined;
  const { word, method } = ARGUMENTS;
  const type = `SPRSmartPtr<SPRArray<${scope.typeName(symbol)}>>`;
  return {
    // Never destroyed, since a thread may outlive main.
    definitions: [`${type}& ${word} = *new ${type};`],
    startUp: [
      `${word} = spr::newArray<${scope.typeName(symbol)}>(argc, nullptr);`,
      "for (int i = 0; i < argc; i++) {",
      `  for (const char* c = argv[i]; *c; c++) ${word}._theObject->_array[i].${method}(char(*c));`,
      "}",
    ],
  };
}

function threadStorage(scope: CppScope): Feature | undefined {
  const { foreignWords, globals } = scope.context.program;
  const { word, className } = THREAD_STORAGE;
  const symbol = globals.get(className);
  if (!foreignWords.has(word) || symbol?.kind !== "class") return undefined;
  const list = scope.typeName(symbol);
  return {
    definitions: [
      "static void spr_createThreadStorage() {",
      `  spr::setThreadStorage(new (SPR_HERE) ${list}());`,
      `  spr::atThreadEnd([] { spr::release(static_cast<${list}*>(spr::threadStorage())); });`,
      "}",
    ],
    startUp: [
      "spr::createThreadStorageKey();",
      "spr_createThreadStorage();",
      "spr::onThreadStart = spr_createThreadStorage;",
    ],
  };
}

function threadStarters(scope: CppScope): Feature[] {
  const { foreignWords, classes, bodies } = scope.context.program;
  return classes.flatMap((symbol) => {
    const starter = THREAD_STARTER_PREFIX + symbol.name;
    const member = foreignWords.has(starter) ? findMember(symbol, METHODS.threadMain) : undefined;
    if (!Array.isArray(member) || !member.some((method) => takesNothing(method) && bodies.has(method))) return [];
    const definitions = [
      `void* ${starter}(void* object) {`,
      `  static_cast<${scope.typeName(symbol)}*>(object)->${METHODS.threadMain}();`,
      "  return nullptr;",
      "}",
    ];
    return { definitions, startUp: [] };
  });
}
