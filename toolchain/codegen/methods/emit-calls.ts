import type { Call, Construct, Value } from "../../lower/ir/nodes.ts";
import { findMember, type MethodSymbol, overloadsOf } from "../../semantics/model/symbols.ts";
import { isCounted, sameType } from "../../semantics/model/types.ts";
import type { MethodScope } from "../scopes/method-scope.ts";
import { type Code, call, code } from "../text/code.ts";
import { emitAsItIs, emitMemberPrefix, emitOwned, emitTyped, emitValue, pastClassNames } from "./emit-values.ts";

export function emitCall(value: Call, scope: MethodScope): Code {
  const { method } = value;
  const receiver = value.receiver && pastClassNames(value.receiver, method);
  const prefix = receiver ? emitMemberPrefix(receiver, scope) : "";
  const qualifier = !receiver || needsQualifier(value, receiver) ? `${scope.qualifier(method.owner)}::` : "";
  const given = emitArguments(value, scope);
  if (scope.context.takesCaller(method))
    given.push(scope.knowsCaller ? "spr_caller" : `spr::Caller{${scope.site(value.site)}}`);
  return call(prefix + qualifier + scope.member(method), ...given);
}

/** Each has exactly its parameter's type, so that C++ picks the overload that the checker picked. */
export function emitArguments(
  { method, arguments: given }: Pick<Construct, "method" | "arguments">,
  scope: MethodScope,
): string[] {
  scope.references.addMethod(method);
  const tag = scope.alternativeTag(method).map((type) => `${type}{}`);
  return [...tag, ...given.map((argument, at) => emitArgument(argument, method, at, scope).text)];
}

function emitArgument(argument: Value, method: MethodSymbol, at: number, scope: MethodScope): Code {
  const { type } = argument;
  if (at >= method.parameters.length)
    return code(
      `${scope.hiddenParameters(method)[at - method.parameters.length]}{${emitAsItIs(argument, scope).text}}`,
    );
  if (method.parameters[at]?.reference || type.kind === "object") return emitAsItIs(argument, scope);
  if (scope.context.conventions.borrowsParameter(method, at)) return emitTyped(argument, scope);
  // A fixed array turns into a view by itself.
  if (argument.kind === "convert" && type.kind === "array") return emitValue(argument.operand, scope);
  const value = isCounted(type) ? emitOwned(argument, scope) : emitValue(argument, scope);
  return hasReferenceTwin(method, at) ? call(`static_cast<${scope.type(type)}>`, value) : value;
}

/** Whether another overload would take the same argument by reference, if C++ saw a variable there. */
function hasReferenceTwin(method: MethodSymbol, at: number): boolean {
  const own = method.parameters[at];
  return overloadsOf(method).some(
    ({ parameters }) => own && parameters[at]?.reference && sameType(parameters[at].type, own.type),
  );
}

function needsQualifier({ method, isVirtual }: Call, receiver: Value): boolean {
  if (method.isVirtual) return !isVirtual;
  if (method.isExtension) return false;
  const visible = receiver.type.kind === "object" ? findMember(receiver.type.symbol, method.name) : undefined;
  return !Array.isArray(visible) || !visible.includes(method);
}
