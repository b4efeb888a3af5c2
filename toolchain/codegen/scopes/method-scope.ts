import type { Local, LoweredBody } from "../../lower/ir/nodes.ts";
import { blocksOf, walk } from "../../lower/ir/traverse.ts";
import { Binding, type Code, code } from "../text/code.ts";
import type { Context } from "./context.ts";
import { CppScope } from "./cpp-scope.ts";
import { References } from "./references.ts";

/** Spells the locals of one method too. */
export class MethodScope extends CppScope {
  /** The method has the parameter spr_caller. */
  readonly knowsCaller: boolean;
  /** The temporaries of an initialiser list, which has no room to declare them. */
  readonly asParameters = new Set<Local>();
  /** The references that are bound after their declaration, and are therefore C++ pointers. */
  readonly boundLate = new Set<Local>();
  /** The parameters that the program has not written. */
  private readonly hidden: readonly Local[];
  private readonly temporaries = new Map<Local, string>();

  constructor(
    context: Context,
    private readonly body: LoweredBody,
  ) {
    super(context, new References(), body.method.owner, localNamesOf(body));
    this.hidden = body.parameters.slice(body.method.parameters.length);
    this.knowsCaller = context.takesCaller(body.method);
  }

  /** The C++ compiler will inline nothing, so what is short is better written out than called. */
  get isDevelopment(): boolean {
    return this.context.options.profile === "development";
  }

  localName(local: Local): string {
    if (local.variable) return this.variable(local.variable);
    const name = this.temporaries.get(local) ?? `spr_t${this.temporaries.size + 1}`;
    this.temporaries.set(local, name);
    return name;
  }

  local(local: Local): Code {
    const name = this.localName(local);
    if (local.storage === "optional" || this.hidden.includes(local)) return code(`${name}.value`);
    return this.boundLate.has(local) ? code(`*${name}`, Binding.prefix) : code(name);
  }

  /** Its type and name. */
  declaration(local: Local): string {
    return `${this.localType(local)} ${this.localName(local)}`.trimEnd();
  }

  private localType(local: Local): string {
    const { storage, type } = local;
    if (this.hidden.includes(local))
      return this.hiddenParameters(this.body.method)[this.hidden.indexOf(local)] as string;
    if (storage === "optional") return `spr::Optional<${this.type(type)}>`;
    if (storage === "elements" && type.kind === "array") return `${this.type(type.element)}*`;
    if (storage === "reference") return `${this.type(type)}${this.boundLate.has(local) ? "*" : "&"}`;
    return storage === "borrowed" ? this.rawPointer(type) : this.type(type);
  }
}

function localNamesOf(body: LoweredBody): Set<string> {
  const locals = [...body.parameters];
  walk(blocksOf(body), { statement: (statement) => statement.kind === "let" && locals.push(statement.local) });
  return new Set(locals.flatMap(({ variable }) => variable?.name ?? []));
}
