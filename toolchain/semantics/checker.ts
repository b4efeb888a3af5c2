import { type Diagnostic, hasErrors, Problems } from "../diagnostics/diagnostic.ts";
import type { DefinitionNode, Name } from "../syntax/tree.ts";
import { type CheckedBody, checkBody } from "./bodies/check-body.ts";
import { valueOfConstant } from "./declarations/constants.ts";
import { checkDefaultValues, checkStaticValues } from "./declarations/default-values.ts";
import { bindProjectDefinition } from "./declarations/definitions.ts";
import { resolveExtension } from "./declarations/extensions.ts";
import { World } from "./declarations/world.ts";
import type { ProgramInput } from "./model/input.ts";
import type { GeneratedInstance, Program } from "./model/program.ts";
import { type ClassSymbol, isLibrary, type MethodSymbol, type TypeSymbol } from "./model/symbols.ts";
import type { Body, Invocation } from "./model/typed.ts";
import type { CheckRecord } from "./records/check-record.ts";
import { methodId } from "./records/identifiers.ts";
import { type Checked, type Earlier, Recall } from "./records/recall.ts";
import { checkSharing } from "./sharing/check-sharing.ts";
import { checkSafety } from "./whole-program/check-safety.ts";
import { findEntry } from "./whole-program/entry.ts";
import { withoutFollowUps } from "./whole-program/follow-ups.ts";
import { blameProject } from "./whole-program/library-errors.ts";
import { Reachability } from "./whole-program/reachability.ts";

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined when there are errors. */
  readonly program: Program | undefined;
  readonly instances: readonly GeneratedInstance[];
  /** The declarations, which are there even with errors. */
  readonly world: World;
  /** For the next check. Undefined when there are errors, or when this one was not asked to keep a record. */
  readonly record?: (() => CheckRecord) | undefined;
}

/** One check of a program. With the record of an earlier one, it recalls the bodies that are still the same. */
export class Checker {
  readonly world: World;
  /** False after a run in which a recalled body may have made a difference. */
  isExact = true;
  private readonly recall: Recall | undefined;
  private readonly checked = new Map<MethodSymbol, Checked>();
  private readonly methodsByDefinition = new Map<DefinitionNode, MethodSymbol>();
  /** The project's methods, in the order of their files. */
  private readonly own: MethodSymbol[] = [];
  private reachable: Reachability | undefined;

  constructor(
    public input: ProgramInput,
    earlier: Earlier | undefined,
  ) {
    this.world = new World(input);
    this.recall = earlier && new Recall(this.world, earlier);
    for (const { name, span } of input.listedInstances) this.world.findType({ text: name, span }, this.world.problems);
    this.bindProjectCode();
  }

  /** Puts new bodies in the place of old ones. Undefined where the result could differ from that of a fresh check. */
  update(input: ProgramInput, edits: ReadonlyMap<DefinitionNode, DefinitionNode>): CheckResult | undefined {
    if ([...edits.keys()].some((old) => this.world.globals.postponed.has(old))) return undefined;
    // A warning about a body's heading is given only when the body is bound.
    const editedFiles = new Set([...edits.keys()].map(({ span }) => span.file));
    if (this.world.problems.all.some(({ span }) => editedFiles.has(span.file))) return undefined;
    this.input = input;
    const methods: MethodSymbol[] = [];
    const demandedTypes = (): TypeSymbol[] =>
      methods
        .flatMap((method) => [...this.check(method).named])
        .filter((symbol) => isLibrary(symbol) || symbol.span.file.expansion?.request);
    for (const old of edits.keys()) methods.push(this.methodsByDefinition.get(old) as MethodSymbol);
    const before = demandedTypes();
    for (const [old, edited] of edits) {
      const method = this.methodsByDefinition.get(old) as MethodSymbol;
      this.methodsByDefinition.delete(old);
      this.methodsByDefinition.set(edited, method);
      method.definition = edited;
      this.checked.delete(method);
    }
    const after = new Set(demandedTypes());
    if (!this.reachable?.replaceBodies(methods.map((method) => this.check(method)))) this.reachable = undefined;
    const result = this.run();
    // A fresh check would drop an instance that is no longer named, and would have new places in "asked for here" notes.
    const isInInstance = result.diagnostics
      .flatMap((found) => [found, ...found.notes])
      .some(({ span }) => span.file.expansion?.request);
    const isExact = before.every((symbol) => after.has(symbol)) && !isInInstance && !this.world.instantiator.hasFailed;
    return isExact && this.isExact && !hasErrors(this.world.problems.all) ? result : undefined;
  }

  run(): CheckResult {
    const { world, input, own, recall } = this;
    const problems = new Problems();
    const check = (method: MethodSymbol): CheckedBody => this.check(method);
    const syntaxErrors = input.projectFiles.flatMap((parsed) => parsed.problems);
    problems.add(syntaxErrors);
    for (const method of own) check(method);
    const { entryClass } = input;
    const entry = entryClass === undefined ? undefined : findEntry(entryClass, world, problems);
    const reachable = this.reachable ?? this.reachFrom(entry?.roots);
    this.reachable = reachable;
    problems.add(reachable.problems.all);
    const ownBodies: Body[] = [];
    for (const method of own) {
      const { body, problems: found, closures } = check(method);
      ownBodies.push(body);
      for (const { methods } of closures) ownBodies.push(...methods.flatMap((one) => one.closureBody ?? []));
      problems.add(found);
    }
    const libraryBodies = [...reachable.bodies.values()].filter(isLibrary);
    const bodiesInUse = [...ownBodies, ...libraryBodies];
    const closures = new Set(bodiesInUse.map(({ method }) => method.owner).filter(({ closure }) => closure));
    const sharing = this.checkSharing(bodiesInUse, [...world.classes, ...closures], problems);
    const isFresh = ({ method }: Body): unknown => method.closureBody ?? this.checked.get(method)?.requests;
    if (input.safety !== "default") checkSafety(input.safety, world.classes, ownBodies.filter(isFresh), problems);
    // A record does not say where a call stands.
    this.isExact = !recall?.isUsed || (reachable.missing.all.length === 0 && recall.hasSameInstances());

    problems.add(world.problems.all);
    // A body that is missing after a syntax error was probably lost with it.
    const lostBodies = syntaxErrors.length > 0 || world.instantiator.hasFailed;
    const undeclaredBody = problems.all.some(({ code }) => code === "undeclared-method" || code === "unknown-type");
    if (entry && !lostBodies && !undeclaredBody) problems.add(reachable.missing.all);

    const { instances } = world.instantiator;
    if ((entryClass && !entry) || hasErrors(problems.all)) {
      const diagnostics = blameProject(withoutFollowUps(problems.all, syntaxErrors), world.globals.replacing);
      return { diagnostics, program: undefined, instances, world };
    }
    const { bodies, callers, bodiless, foreignWords } = reachable;
    const program: Program = {
      entry,
      globals: world.globals.symbols,
      foreignCpp: input.foreignCpp,
      bodies,
      callers,
      bodiless,
      foreignWords,
      ownBodies,
      classes: [...world.classes, ...closures].filter((symbol) => reachable.classes.has(symbol)),
      ownClasses: world.classes.filter((symbol) => !isLibrary(symbol)),
      versions: recall?.versions(),
    };
    const record = recall && (() => recall.record(this.checked.values(), sharing));
    return { diagnostics: problems.all, program, instances, world, record };
  }

  /** In a part of a program, everything counts as reached. */
  private reachFrom(roots: readonly Invocation[] | undefined): Reachability {
    const reachable = new Reachability(this.world, (method) => this.check(method));
    const all = this.input.entryClass ? undefined : this.own.filter(({ isImplicit }) => !isImplicit);
    const start = roots ?? all?.map((method) => ({ method, arguments: [], span: method.span }));
    if (start) reachable.run(start);
    return reachable;
  }

  /** Returns a key for all that the analysis has read. */
  private checkSharing(bodies: readonly Body[], classes: readonly ClassSymbol[], problems: Problems): string {
    const { recall } = this;
    let key = "";
    const hasPassed = (boundaries: readonly MethodSymbol[], read: readonly Body[]): boolean => {
      const versions = read.map(({ method, span }) => [methodId(method), recall?.versionOf(span.file)]);
      key = recall?.digest([boundaries.map(methodId), versions]) ?? "";
      return recall?.isSharingKey(key) === true;
    };
    checkSharing(bodies, (method) => this.check(method).body, classes, problems, recall && hasPassed);
    return key;
  }

  private check(method: MethodSymbol): Checked {
    // Each check of a body makes its closures anew, so they are not kept.
    if (method.closureBody) return { ...checkBody(method, this.world), named: new Set() };
    const known = this.checked.get(method);
    if (known) return known;
    const result = this.recall?.body(method, this.checkAfresh) ?? this.checkAfresh(method);
    this.checked.set(method, result);
    // The body may have named an instance of a project's template, which is project code too.
    this.bindProjectCode();
    return result;
  }

  private readonly checkAfresh = (method: MethodSymbol): Checked => {
    const { world } = this;
    const [named, requested] = [new Set<TypeSymbol>(), new Map<string, Name>()];
    world.found = named;
    world.requested = requested;
    const checked = checkBody(method, world);
    world.found = undefined;
    world.requested = undefined;
    return { ...checked, named, requests: [...requested.values()] };
  };

  /** Resolves the project's declarations that are new. */
  private bindProjectCode(): void {
    const { world, own } = this;
    const { unchecked } = world.globals;
    // A body may stand before the extension that declares it.
    unchecked.sort((a, b) => Number(b.kind === "extension") - Number(a.kind === "extension"));
    for (const item of unchecked) {
      switch (item.kind) {
        case "extension":
          for (const method of resolveExtension(item, world)) checkDefaultValues(method, world);
          break;
        case "constant":
          valueOfConstant(item, item.span, world);
          break;
        case "class":
          world.use(item);
          own.push(...item.methods.filter((method) => method.isImplicit));
          for (const method of item.methods) if (!method.isExtension) checkDefaultValues(method, world);
          checkStaticValues(item, world);
          break;
        case "definition": {
          const method = this.recall?.bind(item) ?? bindProjectDefinition(item, world);
          if (!method) break;
          own.push(method);
          this.methodsByDefinition.set(item, method);
          break;
        }
        case "enum":
        case "enumValue":
          break;
        default:
          item satisfies never;
      }
    }
    unchecked.length = 0;
  }
}
