import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.ts";
import { type CheckedBody, checkBody } from "./check-body.ts";
import { checkConstruction } from "./check-calls.ts";
import { checkSafety } from "./check-safety.ts";
import { valueOfConstant } from "./constants.ts";
import { bindProjectDefinition } from "./definitions.ts";
import type { ProgramInput } from "./input.ts";
import type { GeneratedInstance, Program } from "./program.ts";
import { Reachability } from "./reachability.ts";
import { Scope } from "./scope.ts";
import { checkSharing } from "./sharing/check-sharing.ts";
import { type ClassSymbol, findMember, isLibrary, type MethodSymbol } from "./symbols.ts";
import type { Invocation } from "./typed.ts";
import { INT } from "./types.ts";
import { World } from "./world.ts";

export type { GeneratedInstance, Program };

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined when there are errors. */
  readonly program: Program | undefined;
  readonly instances: readonly GeneratedInstance[];
}

export function checkProgram(input: ProgramInput): CheckResult {
  const world = new World(input);
  const { problems } = world;
  const checked = new Map<MethodSymbol, CheckedBody>();
  const check = (method: MethodSymbol): CheckedBody => {
    const known = checked.get(method);
    if (known) return known;
    const result = checkBody(method, world);
    checked.set(method, result);
    if (!isLibrary(result.body)) problems.add(result.problems);
    // The body may have named an instance of a project's template, which is project code too.
    bindProjectCode(world, pending);
    return result;
  };
  const pending: MethodSymbol[] = [];
  for (const { name, span } of input.listedInstances) world.findType({ text: name, span }, problems);
  bindProjectCode(world, pending);
  const checkPending = (): void => {
    for (let method = pending.pop(); method; method = pending.pop()) check(method);
  };
  pending.reverse();
  checkPending();

  const entry = findEntry(world);
  const reachable = new Reachability(world, check);
  if (entry) reachable.run(entry.roots);
  checkPending();
  const checkedBodies = [...checked.values()].map(({ body }) => body);
  checkSharing(checkedBodies, (method) => check(method).body, world);
  checkSafety(input.safety, world.classes, checkedBodies, problems);
  // A body that is missing after a syntax error was probably lost with it.
  const lostBodies = input.projectFiles.some((parsed) => parsed.problems.length > 0) || world.instantiator.hasFailed;
  const undeclaredBody = problems.all.some(({ code }) => code === "undeclared-method" || code === "unknown-type");
  if (!lostBodies && !undeclaredBody) problems.add(reachable.missing.all);

  const { instances } = world.instantiator;
  if (!entry || hasErrors(problems.all)) return { diagnostics: problems.all, program: undefined, instances };
  const { bodies, callers, bodiless, foreignWords } = reachable;
  const classes = world.classes.filter((symbol) => reachable.classes.has(symbol));
  const { main, mainClass } = entry;
  const { foreignCpp } = input;
  const program = {
    main,
    mainClass,
    globals: world.globals.symbols,
    classes,
    bodies,
    callers,
    ownClasses: world.classes.filter((symbol) => !isLibrary(symbol)),
    ownBodies: checkedBodies.filter((body) => !isLibrary(body)),
    bodiless,
    foreignWords,
    foreignCpp,
  };
  return { diagnostics: problems.all, program, instances };
}

/** Resolves the project's declarations that are new, and adds their methods to `pending`. */
function bindProjectCode(world: World, pending: MethodSymbol[]): void {
  const { unchecked } = world.globals;
  for (const item of unchecked) {
    if (item.kind === "constant") valueOfConstant(item, item.span, world);
    else if (item.kind === "class") {
      world.use(item);
      pending.push(...item.methods.filter((method) => method.isImplicit));
    } else if (item.kind === "definition") {
      const method = bindProjectDefinition(item, world);
      if (method) pending.push(method);
    }
  }
  unchecked.length = 0;
}

function findEntry(world: World): { main: MethodSymbol; mainClass: ClassSymbol; roots: Invocation[] } | undefined {
  const { problems, globals } = world;
  const mainClass = globals.symbols.get("Main");
  if (mainClass?.kind !== "class" || mainClass.node.isInterface) {
    const isExplained = globals.lostDeclarations || globals.definitions.has("Main");
    const span = mainClass?.span ?? world.input.projectSpan;
    if (!isExplained)
      problems.report("no-main", span, "The program has no class Main.", { hint: world.whyLeftOut("Main") });
    return undefined;
  }
  const member = findMember(mainClass, "main");
  const main = Array.isArray(member) ? member.find(({ parameters }) => parameters.length === 0) : undefined;
  if (main?.result.type !== INT || main.result.reference) {
    const isExplained = mainClass.damaged || problems.all.some(({ code }) => code === "undeclared-method");
    if (!isExplained) problems.report("no-main", (main ?? mainClass).span, "Main has no method 'int main()'.");
    return undefined;
  }
  const construction = checkConstruction(mainClass, [], mainClass.span, new Scope(world, problems, main));
  return construction && { main, mainClass, roots: [construction, { method: main, arguments: [], span: main.span }] };
}
