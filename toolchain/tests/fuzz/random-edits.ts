/** Edits that fit any program. Many of them change what the rest of the program may assume about a method or a class. */
import { textOf } from "../../diagnostics/source.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { Random } from "../support/random.ts";
import type { Files } from "../support/recorded-project.ts";

const FILES_OF_EACH_KIND = 30;

const FIELDS = ["int @;", "double @[3];", "String @;", "Vector_String @;", "#* @;", "weak #* @;", "static #* @;"];
const STATEMENTS = [
  "// a remark\n",
  "var int @;",
  'var String @ = $"{1.5}"; @ += "x";',
  "var Vector_int @; @.add(1); @.sort((a, b) => a < b);",
  "var Map_String_int @; var SPHT_String_16_int @2;",
  'var String @ = "a b"; for(var word : @.split(" ")) { Console::print(word); }',
  "var #* @ = this;",
  "var #* @ = new #;",
  "var # @[2];",
  "try { assert(true); } catch(Trap* @) { }",
  "inline_cpp[[ int @ = 0; (void)@; ]]",
];

function treeOf(path: string, text: string) {
  return parseFile({ path, text, encoding: "utf8", owner: "project" });
}

/** The same program in many files, so that most of what a method depends on lies elsewhere. */
export function scattered(program: Files, random: Random): Files {
  const files: Files = {};
  for (const [path, text] of Object.entries(program)) {
    const ending = /^[^/]+\.(ad|ai)$/.exec(path)?.[1];
    const tree = ending && treeOf(path, text);
    const movable = tree && !tree.imports ? tree.declarations.filter(({ kind }) => /class|definition/.test(kind)) : [];
    let rest = text;
    for (const { span } of movable.reverse()) {
      const name = `Part${random.below(FILES_OF_EACH_KIND)}.${ending}`;
      files[name] = `${textOf(span)};\n${files[name] ?? ""}`;
      rest = rest.slice(0, span.start) + rest.slice(span.end);
    }
    files[path] = rest;
  }
  return files;
}

export function editAtRandom(files: Files, random: Random): { files: Files; what: string } {
  const trees = Object.entries(files).flatMap(([path, text]) => (/\.a[di]$/.test(path) ? treeOf(path, text) : []));
  const declarations = trees.flatMap((tree) => tree.declarations);
  const classes = declarations.filter(({ kind }) => kind === "class");
  const definition = random.pick(declarations.filter(({ kind }) => kind === "definition"));
  const subject = random.pick(classes);
  const filled = (text: string, owner = random.pick(classes).name.text) =>
    text.replaceAll("@", `added${random.below(10_000)}`).replaceAll("#", owner);
  const replace = ({ file, start, end }, text: string, others: Files = {}) => ({
    files: { ...files, [file.path]: file.text.slice(0, start) + text + file.text.slice(end), ...others },
    what: `${file.path} at ${start}: '${file.text.slice(start, end).slice(0, 60)}' becomes '${text.slice(0, 90)}'`,
  });
  const inside = ({ span }) => {
    const start = span.file.text.indexOf("{", span.start) + 1;
    return { ...span, start, end: start };
  };
  const before = ({ span }) => ({ ...span, end: span.start });
  const matchIn = ({ span }, pattern: RegExp) => {
    const match = random.pick([...textOf(span).matchAll(pattern)]);
    return match && { ...span, start: span.start + match.index, end: span.start + match.index + match[0].length };
  };
  const statement = random.pick(definition.body.statements);
  const method = random.pick(subject.members.filter(({ kind }) => kind === "method"));
  const constant = random.pick(declarations.filter(({ kind }) => kind === "constant"));
  const number = matchIn(definition.body, /\b\d+\b/g);
  const { text: name } = subject.name;

  const edits = [
    () => statement && replace(statement.span, ""),
    () => statement && replace(statement.span, ""),
    () => replace(definition.body.span, "{ }"),
    () => number && replace(number, String(random.below(9))),
    () => replace(inside(definition.body), filled(random.pick(STATEMENTS), definition.owner.text)),
    () => replace(inside(definition.body), filled(random.pick(STATEMENTS))),
    () => replace(before(definition), "\n"),
    () => replace(definition.span, "", { [`Moved${random.below(10_000)}.ai`]: textOf(definition.span) }),
    () => replace(inside(subject), filled(random.pick(FIELDS))),
    () => replace(before(subject), "\n"),
    () => replace(before(subject), filled(`class @ extends ${name} { methods: };`)),
    () => method?.result && replace(before(method.result), "virtual "),
    () =>
      method &&
      replace(before(method.result ?? method.name), `~${name}(); `, { [`End${name}.ai`]: `${name}::~${name}() { }` }),
    () => constant && replace(before(constant.value), "1 + "),
  ];
  for (;;) {
    const edit = random.pick(edits)();
    if (edit) return edit;
  }
}
