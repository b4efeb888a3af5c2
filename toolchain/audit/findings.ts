import { LINE_END, type SourceFile, type Span, textOf, writtenAt } from "../diagnostics/source.ts";
import { compareTexts } from "../diagnostics/text-order.ts";
import type { Program } from "../semantics/model/program.ts";
import { type ClassSymbol, isLibrary, type MethodSymbol, qualifiedName } from "../semantics/model/symbols.ts";
import type { Body } from "../semantics/model/typed.ts";
import { walkStatement } from "../semantics/model/walk.ts";
import { digestOf } from "../system/digest.ts";

import { wholeOf } from "./line-counts.ts";

export const KINDS = {
  "inline-cpp": "inline C++",
  "unsafe-block": "unsafe block",
  "unsafe-method": "unsafe method",
  "cpp-file": "C++ file",
} as const;

export type Kind = keyof typeof KINDS;

/** One piece of code that the language's guarantee does not cover. */
export interface Finding {
  readonly kind: Kind;
  readonly span: Span;
  /** The method or class that holds it. */
  readonly owner: string | undefined;
  readonly isReachable: boolean;
  /** The shortest chain of calls to it. It starts with "C++" where only the project's C++ names the first method. */
  readonly chain: readonly string[];
  /** Of its text alone, so that a review outlasts a move, a new indentation and other line ends. */
  readonly digest: string;
}

export function findOwnUnsafeCode(program: Program, cppFiles: readonly SourceFile[]): Finding[] {
  const files = cppFiles.map((file) => finding("cpp-file", wholeOf(file), undefined, []));
  return distinct([...inBodies(program.ownBodies, program), ...inClasses(program.ownClasses, program), ...files]);
}

/** Only as far as the program reaches it. */
export function findLibraryUnsafeCode(program: Program): Finding[] {
  const bodies = [...program.bodies.values()].filter(isLibrary);
  return distinct([...inBodies(bodies, program), ...inClasses(program.classes.filter(isLibrary), program)]);
}

function finding(kind: Kind, span: Span, owner: string | undefined, chain: readonly string[] | undefined): Finding {
  const lines = textOf(span).split(LINE_END);
  const content = lines.flatMap((line) => line.trim() || []).join("\n");
  return {
    kind,
    span,
    owner,
    isReachable: chain !== undefined,
    chain: chain ?? [],
    digest: digestOf(`${kind}\n${content}`),
  };
}

function inBodies(bodies: readonly Body[], program: Program): Finding[] {
  return bodies.flatMap(({ method, block, span }) => {
    const found: Finding[] = [];
    const add = (kind: Kind, at: Span): void =>
      void found.push(finding(kind, at, qualifiedName(method), chainTo(method, program)));
    if (method.unsafePromise !== undefined) add("unsafe-method", span);
    walkStatement(block, {
      statement: (statement) => {
        if (statement.kind === "inline") add("inline-cpp", statement.span);
        else if (statement.kind === "unsafe") add("unsafe-block", statement.span);
      },
    });
    return found;
  });
}

function inClasses(classes: readonly ClassSymbol[], program: Program): Finding[] {
  return classes.flatMap((symbol) =>
    symbol.layout.flatMap((item) => {
      if (item.kind !== "inline") return [];
      const construction = symbol.methods.find((method) => method.role === "constructor" && program.bodies.has(method));
      const chain = construction ? chainTo(construction, program) : program.classes.includes(symbol) ? [] : undefined;
      return finding("inline-cpp", item.span, symbol.name, chain);
    }),
  );
}

function chainTo(method: MethodSymbol, { callers, entry }: Program): string[] | undefined {
  if (!callers.has(method)) return undefined;
  const chain = [method];
  for (let caller = callers.get(method); caller; caller = callers.get(caller)) chain.unshift(caller);
  const [root = method] = chain;
  const isStartUp = root === entry?.main || (root.owner === entry?.mainClass && root.role !== "method");
  return [...(isStartUp ? [] : ["C++"]), ...chain.map(qualifiedName)];
}

/** Sorted by place. The instances of a template count once where they have the same text. */
function distinct(findings: readonly Finding[]): Finding[] {
  const placed = findings.map((one) => ({ one, ...writtenAt(one.span) }));
  placed.sort((a, b) => compareTexts(a.file.path, b.file.path) || a.line - b.line);
  const firstFiles = new Map<string, SourceFile>();
  const reachableFirst = placed.toSorted((a, b) => Number(b.one.isReachable) - Number(a.one.isReachable));
  const kept = new Set(
    reachableFirst.filter(({ one, file, line }) => {
      const key = `${file.path}:${line}:${one.digest}`;
      if (!firstFiles.has(key)) firstFiles.set(key, one.span.file);
      return firstFiles.get(key) === one.span.file;
    }),
  );
  return placed.filter((entry) => kept.has(entry)).map(({ one }) => one);
}
