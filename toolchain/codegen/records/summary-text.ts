/** Summaries and facts as text. Equal ones have equal text, in whatever order their sets were filled. */
import type { Program } from "../../semantics/model/program.ts";
import type { ClassSymbol, FieldSymbol, TypeSymbol } from "../../semantics/model/symbols.ts";

/** Every list starts with a word for what it stands for. */
type Tagged = [tag: "list" | "set" | "map" | "class" | "enum" | "field", ...parts: unknown[]];

export function toText(data: unknown): string {
  if (typeof data !== "object" || data === null) return JSON.stringify(data ?? null);
  const tagged = (tag: Tagged[0], parts: readonly string[]): string => `[${[`"${tag}"`, ...parts].join()}]`;
  if (Array.isArray(data)) return tagged("list", data.map(toText));
  if (data instanceof Set || data instanceof Map)
    return tagged(data instanceof Set ? "set" : "map", [...data].map(toText).sort());
  if (isSymbol(data))
    return tagged(data.kind, (data.kind === "field" ? [data.owner.name, data.name] : [data.name]).map(toText));
  return `{${Object.entries(data)
    .map(([key, value]) => `"${key}":${toText(value)}`)
    .join()}}`;
}

function isSymbol(data: object): data is TypeSymbol | FieldSymbol {
  return "span" in data;
}

export class SummaryReader {
  private readonly known = new Map<string, unknown>();
  private classes: ReadonlyMap<string, ClassSymbol> | undefined;

  constructor(private readonly program: Program) {}

  /** Undefined if it names a symbol that is gone. Nothing may change the result, which equal texts share. */
  read(text: string): unknown {
    if (this.known.has(text)) return this.known.get(text);
    let isWhole = true;
    const data: unknown = JSON.parse(text, (_, value: unknown) => {
      const revived = Array.isArray(value) ? this.revive(value as Tagged) : value;
      isWhole &&= revived !== undefined;
      return revived;
    });
    this.known.set(text, isWhole ? data : undefined);
    return this.known.get(text);
  }

  private revive([tag, ...parts]: Tagged): unknown {
    this.classes ??= new Map(this.program.classes.map((symbol) => [symbol.name, symbol]));
    const [name = "", member] = parts as string[];
    switch (tag) {
      case "list":
        return parts;
      case "set":
        return new Set(parts);
      case "map":
        return new Map(parts as [unknown, unknown][]);
      case "class":
        return this.classes.get(name);
      case "enum":
        return this.program.globals.get(name);
      case "field":
        return this.classes.get(name)?.fields.find((field) => field.name === member);
    }
  }
}
