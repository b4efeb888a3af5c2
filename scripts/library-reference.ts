/** docs/reference/, from the comments in the library's declarations. */
import { basename, join } from "node:path";
import {
  type LibrarySection,
  lineSpan,
  positionAt,
  type SourceFile,
  type Span,
  textOf,
  writtenLine,
} from "../toolchain/diagnostics/source.ts";
import { filesUnder } from "../toolchain/project/reading/layout.ts";
import { Reader } from "../toolchain/project/reading/reader.ts";
import { SourceCache } from "../toolchain/project/reading/source-cache.ts";
import { isInternal } from "../toolchain/semantics/model/symbols.ts";
import { docComment } from "../toolchain/syntax/doc-comments.ts";
import { parseFile } from "../toolchain/syntax/parser.ts";
import type { ClassNode, Declaration, FieldNode, MethodNode, ParsedFile } from "../toolchain/syntax/tree.ts";
import { INSTALLATION } from "../toolchain/system/installation.ts";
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
  "Order_int",
  "Descending_int",
  "Hash_int",
  "Compare_int",
  "Assigner_int",
  "GrowingList_Complex",
  "Queue_Complex",
  "WachsendesFeld_Complex",
  "Hashtable4_Hashable4_KeyType4",
  "ValHashtable_Hashable4_KeyType4",
];

type Classes = ReadonlyMap<string, ClassNode>;
type NamedMember = FieldNode | MethodNode;

/** The library's files that declare something public, and an instance of each template. */
export async function documentedFiles(): Promise<ParsedFile[]> {
  const reader = new Reader(INSTALLATION.root, new SourceCache());
  const instances = (await stockInstances(INSTANCES)).filter(({ name, aliases }) =>
    [name, ...aliases].some((one) => INSTANCES.includes(one)),
  );
  return [
    ...reader.trees(filesUnder(INSTALLATION.declarations), "library"),
    ...instances.map(({ declaration }) => parseFile(declaration)),
  ]
    .filter(({ declarations }) => declarations.some(isPublic))
    .map(withExtensionsMerged);
}

/** To a reader, the methods of a class's own `extend` block are members like any other. */
function withExtensionsMerged(parsed: ParsedFile): ParsedFile {
  const extensions = parsed.declarations.filter((node) => node.kind === "extension");
  const merged = (node: ClassNode): ClassNode => {
    const added = extensions.filter(({ name }) => name.text === node.name.text).flatMap(({ members }) => members);
    return { ...node, members: [...node.members, ...added] };
  };
  return { ...parsed, declarations: parsed.declarations.map((node) => (node.kind === "class" ? merged(node) : node)) };
}

export async function referencePages(): Promise<Map<string, string>> {
  const files = await documentedFiles();
  const declared = files.flatMap(({ declarations }) => declarations).filter(isPublic);
  const classes = new Map(declared.flatMap((node) => (node.kind === "class" ? [[node.name.text, node] as const] : [])));
  const pages = files.map((parsed) => [pageOf(parsed.file), page(parsed, classes)] as const);
  return new Map([["README.md", indexPage(files)], ...pages]);
}

function indexPage(files: readonly ParsedFile[]): string {
  const namesIn = ({ declarations }: ParsedFile): string[] =>
    declarations.flatMap((node) => (node.kind === "class" && isPublic(node) ? `\`${node.name.text}\`` : []));
  const rowOf = (parsed: ParsedFile): string =>
    `| [${basename(parsed.file.path)}](${pageOf(parsed.file)}) | ${namesIn(parsed).join(", ")} |`;
  const tableOf = (section: LibrarySection): string =>
    ["| File | Classes |", "|---|---|", ...files.filter((one) => sectionOf(one) === section).map(rowOf)].join("\n");
  const paragraphs = [
    "# Library reference",
    "`npm run generate` makes these pages from the comments in the library's `.ad` files.\n" +
      "Each [generic class](../generics.md) is shown for one choice of types.",
    "## Public classes",
    tableOf("public"),
    "## Kept for old programs",
    "These work as before, without a warning. [Old programs](../old-programs.md#classes-with-successors) says what new programs use instead.",
    tableOf("compatibility"),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

function isPublic({ name }: Declaration): boolean {
  return !isInternal(name);
}

function sectionOf({ file }: ParsedFile): LibrarySection | undefined {
  return writtenLine(file, 1).file.library?.section;
}

function pageOf(file: SourceFile): string {
  return `${basename(file.path, ".ad")}.md`;
}

function page({ file, declarations }: ParsedFile, classes: Classes): string {
  const shown = declarations.filter(isPublic);
  const constants = shown.filter(({ kind }) => kind === "constant").map(({ name }) => row(name.span, prose(name.span)));
  const sections = shown.flatMap((node) => {
    const heading = [`## ${node.name.text}`, prose(node.name.span)];
    if (node.kind === "enum") return [...heading, node.values.map(({ text }) => `\`${text}\``).join(", ")];
    return node.kind === "class" ? [...heading, ...classBody(node, classes)] : [];
  });
  return `${[`# ${basename(file.path)}`, table("Constant", constants), ...sections].filter(Boolean).join("\n\n")}\n`;
}

function classBody(owner: ClassNode, classes: Classes): string[] {
  const rows = publicMembers(owner).map((member) => row(member.name.span, meaningOf(member, owner, classes)));
  const base = baseOf(owner, classes)?.name;
  const baseLink = base && `[\`${base.text}\`](${pageOf(base.span.file)}#${base.text.toLowerCase()})`;
  const facts = [
    baseLink && `It has the members of its base ${baseLink}.`,
    owner.multithreaded && "It is multithreaded.",
  ];
  const alternatives = (owner.alternatives ?? []).map(({ name }) => row(name.span, prose(name.span)));
  return [facts.filter(Boolean).join(" "), table("Alternative", alternatives), table("Member", rows)];
}

function publicMembers({ members }: ClassNode): NamedMember[] {
  return members.flatMap((member) => (member.kind === "inline" || isHidden(member) ? [] : member));
}

/** A member whose name starts with SPR is only for other classes of the library. */
function isHidden(member: NamedMember): boolean {
  const isConstructor = member.kind === "method" && member.role !== "method";
  return (
    member.modifiers.some(({ word }) => word === "private") || (!isConstructor && member.name.text.startsWith("SPR"))
  );
}

/** Only a destructor, a further overload or an override may go without a comment of its own. */
function meaningOf(member: NamedMember, owner: ClassNode, classes: Classes): string {
  const { text: name, span } = member.name;
  if (docComment(span)) return prose(span);
  if (member.kind === "method" && member.role === "destructor") return "Releases what the object holds.";

  const isDescribed = (other: NamedMember): boolean => other.name.text === name && docComment(other.name.span) !== "";
  const members = publicMembers(owner);
  if (members.slice(0, members.indexOf(member)).some(isDescribed)) return "The same for these types.";
  for (let base = baseOf(owner, classes); base; base = baseOf(base, classes)) {
    if (publicMembers(base).some(isDescribed)) return `As in \`${base.name.text}\`.`;
  }
  throw new Error(`${span.file.path}: ${owner.name.text}::${name} needs a comment for the reference.`);
}

function baseOf({ base }: ClassNode, classes: Classes): ClassNode | undefined {
  return base && classes.get(base.text);
}

function table(title: string, rows: readonly string[]): string {
  return rows.length === 0 ? "" : [`| ${title} | Meaning |`, "|---|---|", ...rows].join("\n");
}

function row(name: Span, meaning: string): string {
  const line = textOf(lineSpan(name.file, positionAt(name.file, name.start).line));
  return `| \`${line.trim().replace(/[;,]$/, "")}\` | ${meaning} |`;
}

function prose(name: Span): string {
  return docComment(name)
    .replace(/[\\|*<~]/g, "\\$&")
    .replaceAll("\n", " ");
}
