/** Names for symbols, by which a later run finds them again. */
import { describePassing, type MethodSymbol } from "../model/symbols.ts";

/** Such as `Stack::push(int)`. It starts with the class's name, and is unique in the program. */
export function methodId(method: MethodSymbol): string {
  if (method.id !== undefined) return method.id;
  const { owner, name, role, parameters, alternative, isExtension } = method;
  const types = parameters.map(describePassing).join(", ");
  const mark = alternative ? ` ${alternative.name}` : isExtension ? " extension" : "";
  method.id = [owner.name, role === "destructor" ? "::~" : "::", name, "(", types, ")", mark].join("");
  return method.id;
}

export function ownerInId(id: string): string {
  return id.slice(0, id.indexOf("::"));
}

export function signatureInId(id: string): { name: string; parameterCount: number } {
  const [, name = "", parameters = ""] = /::([^(]*)\((.*)\)/.exec(id) ?? [];
  return { name, parameterCount: parameters === "" ? 0 : parameters.split(", ").length };
}
