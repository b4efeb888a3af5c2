/** docs/reference.md, from the comments in the library's declarations. */
import { basename, join } from "node:path";
import { INSTALLATION } from "../toolchain/project/installation.ts";
import { filesIn } from "../toolchain/project/listing.ts";
import { Reader } from "../toolchain/project/reader.ts";
import { SourceCache } from "../toolchain/project/source-cache.ts";
import { docComment } from "../toolchain/syntax/doc-comments.ts";
import { parseFile } from "../toolchain/syntax/parser.ts";
import { lineSpan, positionAt, type Span, textOf } from "../toolchain/syntax/source.ts";
import type { ClassNode, Declaration, ParsedFile } from "../toolchain/syntax/tree.ts";
import { stockInstances } from "./stock-instances.ts";

export const REFERENCE_FOLDER = join(INSTALLATION.root, "docs", "reference");
/** One instance stands for each template. */
const INSTANCES = [
  "String_16",
  "SPHT_String_16_int",
  "Vector_int",
  "Deque_int",
  "HashSet_int",
  "SortedMap_int_double",
  "PriorityQueue_int",
  "LinkedList_int",
  "Sorter_int",
  "Channel_int",
];

export async function referencePages(): Promise<Map<string, string>> {
  const reader = new Reader(INSTALLATION.root, new SourceCache());
  const instances = (await stockInstances(INSTANCES)).filter(({ name, aliases }) =>
    [name, ...aliases].some((one) => INSTANCES.includes(one)),
  );
  const files = [
    ...reader.trees(filesIn(INSTALLATION.declarations)),
    ...instances.map(({ declaration }) => parseFile(declaration)),
  ].filter(({ declarations }) => declarations.some(isPublic));
  const pageOf = ({ file }: ParsedFile): string => `${basename(file.path, ".ad")}.md`;
  const namesIn = ({ declarations }: ParsedFile): string[] =>
    declarations.flatMap((node) => (node.kind === "class" && isPublic(node) ? `\`${node.name.text}\`` : []));
  const index = [
    ...[
      "# Library reference",
      "",
      "`npm run generate` makes these pages from the comments in the library's `.ad` files.",
    ],
    ...["Each [container](../containers.md) is shown for one choice of types.", "", "| File | Classes |", "|---|---|"],
    ...files.map((parsed) => `| [${basename(parsed.file.path)}](${pageOf(parsed)}) | ${namesIn(parsed).join(", ")} |`),
  ];
  const pages = files.map((parsed) => [pageOf(parsed), page(parsed)] as const);
  return new Map([["README.md", `${index.join("\n")}\n`], ...pages]);
}

function isPublic({ name }: Declaration): boolean {
  return !/^SPR(?!File(_Mode)?$)/.test(name.text);
}

function page({ file, declarations }: ParsedFile): string {
  const shown = declarations.filter(isPublic);
  const constants = shown.filter(({ kind }) => kind === "constant").map(({ name }) => row(name.span));
  const sections = shown.flatMap((node) => {
    const heading = [`## ${node.name.text}`, prose(node.name.span)];
    if (node.kind === "enum") return [...heading, node.values.map(({ text }) => `\`${text}\``).join(", ")];
    return node.kind === "class" ? [...heading, ...classBody(node)] : [];
  });
  return `${[`# ${basename(file.path)}`, table("Constant", constants), ...sections].filter(Boolean).join("\n\n")}\n`;
}

/** A member without a comment is a destructor, or overrides one that has it. */
function classBody({ base, multithreaded, members }: ClassNode): string[] {
  const described = members.flatMap((member) =>
    member.kind === "inline" || member.modifiers.some(({ word }) => word === "private") || !docComment(member.name.span)
      ? []
      : row(member.name.span),
  );
  const facts = [base && `It extends \`${base.text}\`.`, multithreaded && "It is multithreaded."];
  return [facts.filter(Boolean).join(" "), table("Member", described)];
}

function table(title: string, rows: readonly string[]): string {
  return rows.length === 0 ? "" : [`| ${title} | Meaning |`, "|---|---|", ...rows].join("\n");
}

function row(name: Span): string {
  const line = textOf(lineSpan(name.file, positionAt(name.file, name.start).line));
  return `| \`${line.trim().replace(/;$/, "")}\` | ${prose(name)} |`;
}

function prose(name: Span): string {
  return docComment(name)
    .replace(/[\\|*<~]/g, "\\$&")
    .replaceAll("\n", " ");
}
