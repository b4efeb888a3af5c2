/** The lowered form as text, for `sappeur build --emit lowered` and for tests. */

import { writtenAt } from "../../diagnostics/source.ts";
import { describeMethod, type MethodSymbol } from "../../semantics/model/symbols.ts";
import { BOOL, describeType, type Type } from "../../semantics/model/types.ts";
import type { Block, Local, LoweredBody, Statement, Test, Value } from "./nodes.ts";

const INDENT = "  ";

export function printBody(body: LoweredBody): string {
  return new Printer().body(body);
}

class Printer {
  private readonly temporaries = new Map<Local, string>();

  body({ method, parameters, initialisers, block, span }: LoweredBody): string {
    const { file, line } = writtenAt(span);
    const lines = [
      `// ${file.path.split("/").at(-1)}:${line}`,
      `${describeMethod(method)} {`,
      ...indented([
        ...parameters.map((parameter) => `parameter ${this.declaration(parameter)}`),
        ...[...initialisers, block].flatMap(({ statements }) => this.statements(statements)),
      ]),
      "}",
    ];
    return `${lines.join("\n")}\n`;
  }

  private name(local: Local): string {
    const name = local.variable?.name ?? this.temporaries.get(local) ?? `%${this.temporaries.size + 1}`;
    if (!local.variable) this.temporaries.set(local, name);
    return name;
  }

  private declaration(local: Local): string {
    return `${local.storage === "value" ? "" : `${local.storage} `}${this.name(local)}: ${describeType(local.type)}`;
  }

  private statements(statements: readonly Statement[]): string[] {
    return statements.flatMap((statement) => this.statement(statement));
  }

  private braced(head: string, statements: readonly Statement[]): string[] {
    return [`${head}${head && " "}{`, ...indented(this.statements(statements)), "}"];
  }

  /** A test with statements stands in parentheses, with its value last. */
  private tested(word: string, { statements, value }: Test, body: Block | undefined): string[] {
    const hasStatements = statements.length > 0;
    const before = hasStatements ? [`${word} (`, ...indented([...this.statements(statements), this.value(value)])] : [];
    const head = hasStatements ? ")" : `${word} ${this.value(value)}`;
    return [...before, ...(body ? this.braced(head, body.statements) : [head])];
  }

  private statement(statement: Statement): string | string[] {
    const ending = (ends: readonly Local[]): string => (ends.length > 0 ? `, end ${this.list(ends)}` : "");
    switch (statement.kind) {
      case "block":
        return this.braced("", statement.statements);
      case "let": {
        const value = statement.value ? ` = ${this.value(statement.value)}` : "";
        return `let ${this.declaration(statement.local)}${value}`;
      }
      case "bind":
        return `bind ${this.name(statement.local)} = ${this.value(statement.value)}`;
      case "store":
        return `${this.value(statement.target)} ${statement.keepsOld ? ":=" : "="} ${this.value(statement.value)}`;
      case "evaluate":
        return this.value(statement.value);
      case "initialise":
        return `initialise ${statement.target.name} = ${this.value(statement.value)}`;
      case "check":
        return `check ${this.applied(statement.condition, statement.operands)}`;
      case "trap":
        return `trap ${JSON.stringify(statement.message)}`;
      case "if":
        return [
          ...statement.branches.flatMap(({ test, body }, at) => this.tested(at === 0 ? "if" : "else if", test, body)),
          ...(statement.otherwise ? this.braced("else", statement.otherwise.statements) : []),
        ];
      case "loop": {
        const { test, testsFirst, body, step } = statement;
        return [
          ...(test && testsFirst ? this.tested("while", test, body) : this.braced("loop", body.statements)),
          ...(step.length > 0 ? this.braced("step", step) : []),
          ...(test && !testsFirst ? this.tested("repeat if", test, undefined) : []),
        ];
      }
      case "switch": {
        const arms = statement.arms.flatMap(({ labels, body }) => {
          const names = labels.map((label) => (label === "default" ? label : `case ${this.value(label)}`));
          return this.braced(names.join(", "), body.statements);
        });
        return [`switch ${this.value(statement.subject)} {`, ...indented(arms), "}"];
      }
      case "try":
        return [
          ...this.braced(statement.catchesErrors ? "try" : "try for traps", statement.body.statements),
          ...(statement.onTrap ? this.braced("on trap", statement.onTrap.statements) : []),
        ];
      case "swap":
        return this.applied(statement.kind, statement.operands);
      case "release":
      case "adopt":
      case "lock":
        return `${statement.kind} ${this.name(statement.local)}`;
      case "end":
        return `end ${this.list(statement.ends)}`;
      case "break":
      case "continue":
      case "raise":
        return statement.kind + ending(statement.ends);
      case "return":
        return `return${statement.value ? ` ${this.value(statement.value)}` : ""}${ending(statement.ends)}`;
      case "beginDestructor":
        return statement.action;
      case "setStage":
        return `stage = ${statement.stage}`;
      case "inline":
        return `inline C++${statement.locals.length > 0 ? ` with ${this.list(statement.locals)}` : ""}`;
    }
  }

  private list(locals: readonly Local[]): string {
    return locals.map((local) => this.name(local)).join(", ");
  }

  private applied(name: string, operands: readonly Value[]): string {
    return `${name}(${operands.map((operand) => this.value(operand)).join(", ")})`;
  }

  private operand(value: Value): string {
    return ["binary", "logical", "select", "unary"].includes(value.kind) ? `(${this.value(value)})` : this.value(value);
  }

  /** As in Sappeur, `.` follows a pointer. */
  private holder(value: Value): string {
    return this.operand(value.kind === "dereference" ? value.operand : value);
  }

  private value(value: Value): string {
    switch (value.kind) {
      case "constant":
        return value.symbol?.name ?? String(value.type === BOOL ? value.value !== 0n : value.value);
      case "table":
        return value.symbol.name;
      case "intrinsic":
        return this.applied(value.name, value.operands);
      case "string":
      case "text":
        return JSON.stringify(value.bytes);
      case "null":
        return "NULL";
      case "self":
        return "this";
      case "local":
        return this.name(value.local);
      case "move":
        return `move(${this.name(value.local)})`;
      case "staticField":
        return `${value.field.owner.name}::${value.field.name}`;
      case "load":
        return `load(${value.field.owner.name}::${value.field.name})`;
      case "field":
        return `${this.holder(value.object)}.${value.field.name}`;
      case "element":
        return `${this.operand(value.array)}[${this.value(value.index)}]`;
      case "dereference":
        return `*${this.operand(value.operand)}`;
      case "length":
        return `${this.operand(value.operand)}.sz`;
      case "convert":
      case "downcast":
        return this.applied(`${value.kind}<${describeType(value.type)}>`, [value.operand]);
      case "retain":
        return this.applied(value.isClaim ? "claim" : "retain", [value.operand]);
      case "share":
        return this.applied(value.isBorrowed ? "pointTo" : "share", [value.operand]);
      case "upgrade":
      case "startThread":
        return this.applied(value.kind, [value.operand]);
      case "hasRange":
      case "slice":
        return this.applied(value.kind, value.operands);
      case "unary":
        return `${value.operator}${this.operand(value.operand)}`;
      case "binary":
        return `${this.operand(value.left)} ${value.operator} ${this.operand(value.right)}`;
      case "logical":
        return value.operands.map((operand) => this.operand(operand)).join(` ${value.operator} `);
      case "select":
        return `${this.operand(value.condition)} ? ${this.operand(value.whenTrue)} : ${this.operand(value.whenFalse)}`;
      case "call": {
        const { method, receiver, isVirtual } = value;
        const callee = receiver ? `${this.holder(receiver)}.${method.name}` : `${method.owner.name}::${method.name}`;
        return this.applied(`${isVirtual ? "virtual " : ""}${callee}`, value.arguments);
      }
      case "construct":
        return this.applied(madeBy(value.method), value.arguments);
      case "new":
        return this.applied(`new ${madeBy(value.method)}`, value.arguments);
      case "newArray":
        return `new ${describeType(elementOf(value.type))}[${this.value(value.length)}]`;
    }
  }
}

function madeBy({ owner, alternative }: MethodSymbol): string {
  return alternative ? `${owner.name}::${alternative.name}` : owner.name;
}

function elementOf(type: Type): Type {
  return "element" in type ? type.element : type;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => INDENT + line);
}
