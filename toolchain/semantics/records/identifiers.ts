/** Names for symbols, by which a later run finds them again. */
import { describeMethod, describePassing, type MethodSymbol } from "../model/symbols.ts";

const idsByMethod = new WeakMap<MethodSymbol, string>();

/** Such as `Stack::push(int)`. It starts with the class's name, and is unique in the program. */
export function methodId(method: MethodSymbol): string {
  const known = idsByMethod.get(method);
  if (known !== undefined) return known;
  const { owner, name, role, parameters, alternative, isExtension } = method;
  const plain = owner.closure
    ? `${owner.name}::${role === "destructor" ? "~" : ""}${name}(${parameters.map(describePassing).join(", ")})`
    : describeMethod(method);
  const id = plain + (alternative ? ` ${alternative.name}` : isExtension ? " extension" : "");
  idsByMethod.set(method, id);
  return id;
}

export function ownerInId(id: string): string {
  return id.slice(0, id.indexOf("::"));
}

export function signatureInId(id: string): { name: string; parameterCount: number } {
  const [, name = "", parameters = ""] = /::([^(]*)\((.*)\)/.exec(id) ?? [];
  return { name, parameterCount: parameters === "" ? 0 : parameters.split(", ").length };
}
