import type { Expressions } from "./expressions.ts";
import { declare, INT, sameType, type Type } from "./model.ts";

const isCounted = ({ kind }: Type) => kind === "pointer" || kind === "heap";

/** One statement on one line, so that shrinking can drop it. */
export function statement(e: Expressions, depth: number): string {
  const { random, model } = e;
  const outer = e.guards;
  e.guards = [];
  const kind = random.below(20);
  const declared =
    kind < 3
      ? {
          name: model.fresh("v"),
          type: random.pick<Type>([
            model.counted(),
            model.stored(),
            { kind: "object", of: random.pick(model.concrete) },
          ]),
        }
      : undefined;
  let text: string | undefined;
  if (declared) text = isCounted(declared.type) ? `${declared.name} = ${e.value(declared.type, 2)};` : "";
  else if (kind < 9) text = overwrite(e);
  else if (kind < 12) text = update(e);
  else if (kind < 14) text = e.call(() => true, 2)?.concat(";");
  else if (kind >= 17 && depth > 0)
    text = kind === 17 ? `if(${e.condition(1)}) ${block(e, depth)} else ${block(e, depth)}` : loop(e, depth);
  text ??= `w.note(${e.integer(2)});`;
  const guards = random.chance(e.temper.carelessness) ? [] : [...new Set(e.guards)];
  e.guards = outer;
  if (guards.length > 0) text = `if(${guards.join(" && ")}) { ${text} }`;
  if (!declared) return text;
  e.variables.push(declared);
  return `var ${declare(declared)}; ${text}`;
}

function block(e: Expressions, depth: number) {
  const visible = e.variables.length;
  const statements = e.random.several(1, 2, () => statement(e, depth - 1));
  e.variables.length = visible;
  return `{ ${statements.join(" ")} }`;
}

function overwrite(e: Expressions) {
  const target = e.place(isCounted, 1);
  return target && `${target.text} = ${e.value(target.type, 2)};`;
}

function update(e: Expressions) {
  const { random } = e;
  const returned = random.chance(0.2)
    ? e.call(({ result }) => Boolean(result.isReference) && sameType(result.type, INT), 2)
    : undefined;
  const target = returned ? { text: returned, type: INT } : e.place(({ kind }) => kind === "number", 2);
  const operators =
    target?.type.kind === "number" && target.type.name === "double" ? ["=", "-="] : ["=", "+=", "^=", "<<=", "*="];
  return target && `${target.text} ${random.pick(operators)} ${e.integer(2)};`;
}

/** The counted loops whose checks an optimiser wants to remove, some of which run past an end. */
function loop(e: Expressions, depth: number) {
  const { random, temper } = e;
  const array = e.live((type) => "element" in type && sameType(type.element, INT));
  const counter = e.model.fresh("i");
  const limit =
    array && random.chance(0.5) && random.chance(1 - temper.carelessness * 4)
      ? "3"
      : random.pick(["3", "3", array?.text.concat(".sz - 1") ?? "2"]);
  const offset = random.pick(["", " + 1", ...(random.chance(temper.carelessness * 4) ? [" - 1", " + 3"] : [])]);
  e.counters.push(counter);
  const use = array
    ? `${array.text}[${counter}${offset}] += ${random.pick([counter, `${array.text}[${counter}]`, "2"])}; `
    : "";
  const rest = !array || random.chance(0.5) ? block(e, depth) : "";
  e.counters.pop();
  return `for(var int ${counter} = 0; ${counter} < ${limit}; ${counter}++) { ${use}${rest} }`;
}
