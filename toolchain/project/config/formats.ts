import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, extname } from "node:path";
import { pathToFileURL } from "node:url";
import * as jsonc from "jsonc-parser";
import { lineSpan, type SourceFile, type Span } from "../../diagnostics/source.ts";
import { findMixedEncoding } from "../../syntax/decode.ts";
import { importModule } from "../../system/import-module.ts";
import type { SettingPath } from "./configuration.ts";

export interface ConfigurationDocument {
  readonly value: unknown;
  /** Where a setting's name or value is written, if this file has it. */
  find(path: SettingPath, part: "key" | "value"): Span | undefined;
}

export class ConfigurationError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export const isScript = (path: string): boolean => /\.[cm]?[jt]s$/.test(path);
export const isJson = (path: string, text: string): boolean =>
  extname(path) === ".json" || (extname(path) === "" && /^\s*[{/]/.test(text));

export async function parseDocument(path: string, file: SourceFile): Promise<ConfigurationDocument> {
  if (extname(path) === ".ts") {
    const hint = "Rename it to sappeur.config.mjs, and remove the types.";
    throw new ConfigurationError(lineSpan(file, 1), "A configuration cannot be written in TypeScript.", hint);
  }
  const stray = findMixedEncoding(file);
  if (stray !== undefined) {
    const message = "This character is not UTF-8, but others in the file are.";
    throw new ConfigurationError({ file, start: stray, end: stray + 1 }, message, "Type it again, and save as UTF-8.");
  }
  if (isJson(path, file.text)) return parseJson(file);
  const value = isScript(path) ? await runScript(path, file) : await parseYaml(file);
  return { value, find: (setting, part) => findByText(file, value, setting, part) };
}

/** Comments and trailing commas are allowed. */
function parseJson(file: SourceFile): ConfigurationDocument {
  const spanOf = (node: { offset: number; length: number }): Span => ({
    file,
    start: node.offset,
    end: node.offset + node.length,
  });
  const errors: jsonc.ParseError[] = [];
  const tree = jsonc.parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const cause = jsonc.printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, " $&");
    throw new ConfigurationError(spanOf(error), `This is not valid JSON: ${cause.toLowerCase()}.`);
  }
  const repeated = tree && repeatedKey(tree);
  if (repeated)
    throw new ConfigurationError(spanOf(repeated), `'${repeated.value}' is set twice.`, "Keep one of them.");
  return {
    value: tree && structuredClone(jsonc.getNodeValue(tree)),
    find(path, part) {
      const node = tree && jsonc.findNodeAtLocation(tree, [...path]);
      const key = part === "key" && node?.parent?.type === "property" ? node.parent.children?.[0] : undefined;
      return node && spanOf(key ?? node);
    },
  };
}

function repeatedKey(node: jsonc.Node): jsonc.Node | undefined {
  const keys = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === "property" ? child.children?.[0] : undefined;
    if (key && keys.has(key.value)) return key;
    if (key) keys.add(key.value);
    const inner = repeatedKey(child);
    if (inner) return inner;
  }
  return undefined;
}

async function parseYaml(file: SourceFile): Promise<unknown> {
  const { FAILSAFE_SCHEMA, load, Type, YAMLException } = await import("js-yaml");
  const scalar = (name: string, pattern: RegExp, construct: (text: string) => unknown) =>
    new Type(`tag:yaml.org,2002:${name}`, { kind: "scalar", resolve: (text) => pattern.test(text ?? ""), construct });
  // YAML's own rules would turn the version 1.10 into 1.1, and the name 2024-01-02 into a date.
  const schema = FAILSAFE_SCHEMA.extend({
    implicit: [
      scalar("null", /^(null|~|)$/, () => null),
      scalar("bool", /^(true|false)$/, (text) => text === "true"),
      scalar("int", /^(0|-?[1-9]\d{0,14})$/, Number),
    ],
  });
  try {
    return load(file.text, { schema });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw new ConfigurationError(
      lineSpan(file, (error.mark?.line ?? 0) + 1),
      `This is not valid YAML: ${error.reason}.`,
    );
  }
}

async function runScript(path: string, file: SourceFile): Promise<unknown> {
  const real = realpathSync(path);
  // Node keeps every module that it has loaded, so a watch would not see an edit.
  delete createRequire(import.meta.url).cache[real];
  const version = createHash("sha256").update(file.text).digest("hex");
  let exported: { default?: unknown };
  try {
    exported = await importWithoutExit(`${pathToFileURL(real).href}?${version}`);
  } catch (error) {
    const afterName = error instanceof Error ? error.stack?.split(basename(real))[1] : undefined;
    const line = Number(/^(?:\?\w+)?:(\d+)/.exec(afterName ?? "")?.[1] ?? 1);
    const cause = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    throw new ConfigurationError(lineSpan(file, line), `The configuration script failed: ${cause}`);
  }
  if (exported.default !== undefined) return exported.default;
  throw new ConfigurationError(lineSpan(file, 1), "The script exports no settings.", "Write 'export default { … };'.");
}

let scriptsRunning = 0;
let realExit = process.exit;

/** A script that gives up with process.exit must not end a watch or the language server with it. */
async function importWithoutExit(url: string): Promise<{ default?: unknown }> {
  if (scriptsRunning++ === 0) realExit = process.exit;
  process.exit = (status) => {
    throw new Error(`it called process.exit(${status ?? ""}).`);
  };
  try {
    return await importModule(url);
  } finally {
    if (--scriptsRunning === 0) process.exit = realExit;
  }
}

/** YAML and JavaScript yield values without places, so this looks for the keys and the value, in turn. */
function findByText(file: SourceFile, root: unknown, path: SettingPath, part: "key" | "value"): Span | undefined {
  const code = file.text.replace(/^[ \t]*(#|\/\/).*/gm, (comment) => " ".repeat(comment.length));
  let span: Span | undefined;
  const advanceTo = (word: string, suffix: string): void => {
    const pattern = new RegExp(`(?<!\\w)${word.replace(/[^\w\s]/g, "\\$&")}${suffix}`, "g");
    pattern.lastIndex = span?.end ?? 0;
    const match = pattern.exec(code);
    if (match) span = { file, start: match.index, end: match.index + word.length };
  };
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
    if (typeof key === "string") advanceTo(key, `["']?\\s*:`);
  }
  if (part === "value" && typeof value !== "object") advanceTo(String(value), "(?!\\w)");
  return span;
}
