/** What a statement may change, judged by its method alone: a call may change anything that it can reach. */
import { isAggregate, isCounted } from "../../../semantics/model/types.ts";
import type { Local, LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { blocksOf, childrenOf, forEachValue, someValue, valuesOf, walk } from "../../ir/traverse.ts";
import { effectOf, endsOf, referenceArguments } from "../../ir/values.ts";

export interface Changes {
  readonly locals: Set<Local>;
  /** All but the private locals. */
  memory: boolean;
}

/** A local is private if it holds a number or a pointer, and no reference ever leads to it. */
export class ChangeFinder {
  private readonly exposed = new Set<Local>();
  private readonly known = new Map<Statement, Changes>();

  constructor(body: LoweredBody) {
    walk(blocksOf(body), {
      value: (value) => {
        for (const given of referenceArguments(value)) this.expose(given);
      },
      statement: (statement) => {
        if (statement.kind === "inline") for (const local of statement.locals) this.exposed.add(local);
        else if (statement.kind === "store" && statement.target.kind !== "local") this.expose(statement.target);
        else if (statement.kind === "let" || statement.kind === "bind") {
          if (statement.value && statement.local.storage === "reference") this.expose(statement.value);
        }
      },
    });
  }

  isPrivate(local: Local): boolean {
    const { storage, type } = local;
    const isHeldItself = storage === "value" || storage === "owned" || storage === "borrowed";
    return isHeldItself && !isAggregate(type) && !this.exposed.has(local);
  }

  /** Whether a change of memory can change the plain value. An array keeps its length. */
  readsMemory(value: Value): boolean {
    return someValue(value, (part) =>
      part.kind === "local" ? !this.isPrivate(part.local) : !COMPUTED_KINDS.has(part.kind),
    );
  }

  /** With all the statements inside it. */
  of(statement: Statement): Changes {
    let changes = this.known.get(statement);
    if (changes) return changes;
    changes = this.ofAll(childrenOf(statement));
    for (const value of valuesOf(statement)) addChangesOf(value, changes);
    for (const local of endsOf(statement)) changes.locals.add(local);
    if (statement.kind === "store" && statement.target.kind === "local") changes.locals.add(statement.target.local);
    if (statement.kind === "bind") changes.locals.add(statement.local);
    changes.memory ||= this.changesMemoryItself(statement);
    this.known.set(statement, changes);
    return changes;
  }

  /** Of evaluating the value after the statements. */
  ofAll(statements: readonly Statement[], value?: Value): Changes {
    const changes: Changes = { locals: new Set(), memory: false };
    for (const statement of statements) {
      const { locals, memory } = this.of(statement);
      for (const local of locals) changes.locals.add(local);
      changes.memory ||= memory;
    }
    if (value) addChangesOf(value, changes);
    return changes;
  }

  private changesMemoryItself(statement: Statement): boolean {
    switch (statement.kind) {
      case "store": {
        // A pointer that is overwritten may be an object's last, whose destructor then runs.
        const { target } = statement;
        return target.kind !== "local" || !this.isPrivate(target.local) || isCounted(target.type);
      }
      case "let":
      case "evaluate":
      case "check":
      case "trap":
      case "block":
      case "if":
      case "loop":
      case "switch":
      case "adopt":
        return false;
      case "break":
      case "continue":
      case "return":
      case "raise":
      case "end":
        return statement.ends.length > 0;
      case "try":
      case "bind":
      case "initialise":
      case "swap":
      case "release":
      case "lock":
      case "beginDestructor":
      case "setStage":
      case "inline":
        return true;
    }
  }

  private expose(place: Value): void {
    if (place.kind === "local") this.exposed.add(place.local);
    else if (place.kind === "convert") this.expose(place.operand);
    else if (place.kind === "select") for (const arm of [place.whenTrue, place.whenFalse]) this.expose(arm);
  }
}

/** These follow from their operands alone. */
const COMPUTED_KINDS: ReadonlySet<Value["kind"]> = new Set([
  "constant",
  "null",
  "binary",
  "unary",
  "convert",
  "length",
]);

function addChangesOf(value: Value, changes: Changes): void {
  forEachValue(value, (part) => {
    if (part.kind === "move") changes.locals.add(part.local);
    changes.memory ||= part.kind === "move" || effectOf(part) === "runs";
  });
}
