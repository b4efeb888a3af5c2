/** Finds the tests of a project, and writes the entry of the program that runs one of them. */
import type { Problems } from "../diagnostics/diagnostic.ts";
import { parseFile } from "../syntax/parser.ts";
import { type LineOrigin, type Span, writtenAt } from "../syntax/source.ts";
import type { ClassNode, Member, MethodNode, ParsedFile } from "../syntax/tree.ts";

export const TEST_ENTRY = "SPRTestMain";
/** Not 0 or 1, so that a test which ends the program half-way does not pass. */
export const FINISHED_STATUS = 86;

export interface TestMethod {
  readonly className: string;
  readonly methodName: string;
  readonly isStatic: boolean;
  readonly span: Span;
}

export function findTests(files: readonly ParsedFile[], problems: Problems): TestMethod[] {
  const classes = files.flatMap(({ declarations }) => declarations.filter((node) => node.kind === "class"));
  return classes.flatMap((owner) =>
    owner.members.flatMap((member) => {
      if (owner.isInterface || !isNamedAsTest(member)) return [];
      if (member.result?.name.text === "void") return testOf(owner, member);
      problems.report("not-a-test", member.name.span, `${member.name.text} is not run, because it has a result.`);
      return [];
    }),
  );
}

function isNamedAsTest(member: Member): member is MethodNode {
  if (member.kind !== "method" || member.modifiers.some(({ word }) => word === "private")) return false;
  return member.role === "method" && member.name.text.startsWith("test") && member.parameters.length === 0;
}

function testOf(owner: ClassNode, { name, modifiers }: MethodNode): TestMethod {
  const isStatic = modifiers.some(({ word }) => word === "static");
  return { className: owner.name.text, methodName: name.text, isStatic, span: name.span };
}

let last: { readonly tests: readonly TestMethod[]; readonly files: ParsedFile[] } | undefined;

/** The program's argument is a test's position. The same tests give the same files, as a warm checker needs. */
export function testEntryFiles(tests: readonly TestMethod[]): ParsedFile[] {
  if (last?.tests.length === tests.length && last.tests.every(({ span }, at) => span === tests[at]?.span))
    return last.files;
  const arms = tests.map(({ className, methodName, isStatic }, at) => {
    const call = isStatic
      ? `${className}::${methodName}();`
      : `var ${className}* subject = new ${className}; subject.${methodName}();`;
    return `case ${at}: { ${call} } break;`;
  });
  const start = `int ${TEST_ENTRY}::main() { var CommandlineArgs given; var int chosen = 0; given.getArgument(1, chosen); switch(chosen) {`;
  // An error in an arm, such as a missing constructor, is shown at the test's declaration.
  const origins = tests.map(({ span }) => writtenAt(span));
  const parse = (ending: string, text: string, from: readonly LineOrigin[]): ParsedFile =>
    parseFile({ path: TEST_ENTRY + ending, text, encoding: "utf8", owner: "project", expansion: { origins: from } });
  const files = [
    parse(".ad", `class ${TEST_ENTRY} { methods: int main(); };`, []),
    parse(".ai", `${start} ${arms.join("\n")} } return ${FINISHED_STATUS}; }`, origins),
  ];
  last = { tests, files };
  return files;
}
