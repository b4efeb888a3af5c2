/** Prints lowered values. A pointer has two spellings: the raw pointer, and an `SPRSmartPtr` that brings a count along. */

import type { Span } from "../../diagnostics/source.ts";
import type { Element, Field, Value } from "../../lower/ir/nodes.ts";
import { ancestry, type FieldSymbol, findMember, type MethodSymbol } from "../../semantics/model/symbols.ts";
import { classIn, describeType, isCounted, type Type } from "../../semantics/model/types.ts";
import type { MethodScope } from "../scopes/method-scope.ts";
import { Binding, type Code, call, code, operand } from "../text/code.ts";
import { stringLiteral, textLiteral } from "../text/cpp-literals.ts";
import { emitArguments, emitCall } from "./emit-calls.ts";
import { emitBinary, emitNumberConversion } from "./emit-operators.ts";

/** A number, an object, an array, or a raw pointer. */
export function emitValue(value: Value, scope: MethodScope): Code {
  const emitted = emitAsItIs(value, scope);
  return isSmartPointerPlace(value) ? code(`${operand(emitted)}._theObject`) : emitted;
}

/** A pointer for something that takes its count. */
export function emitOwned(value: Value, scope: MethodScope): Code {
  if (value.kind === "convert")
    return call(`spr::upcast<${scope.pointee(value.type)}>`, emitOwned(value.operand, scope));
  return value.kind === "null" ? call(scope.type(value.type)) : emitAsItIs(value, scope);
}

/** In the form in which C++ holds it, which for a place is what can be assigned to or passed by reference. */
export function emitAsItIs(value: Value, scope: MethodScope): Code {
  const emit = (part: Value): Code => emitValue(part, scope);
  scope.references.addClassIn(value.type);
  switch (value.kind) {
    case "constant":
      return scope.constant(value);
    case "string":
      return code(`spr::Text<${value.type.kind === "array" ? value.type.length : 0}>{${stringLiteral(value.bytes)}}`);
    case "text":
      return call("spr::text", stringLiteral(value.bytes), String(value.bytes.length));
    case "table":
      return scope.constantName(value.symbol);
    case "slice": {
      const [array, ...bounds] = value.operands as [Value, ...Value[]];
      return call("spr::slice", `${arrayPrefix(array, scope)}_array`, ...bounds.map(emit));
    }
    case "intrinsic": {
      const asView = (part: Value): Code =>
        isCounted(part.type) ? call("spr::viewOf", emitTyped(part, scope)) : emit(part);
      return call(`spr::${value.name}`, ...value.operands.map(asView));
    }
    case "null":
      return code("nullptr");
    case "self":
      return code("*this", Binding.prefix);
    case "local":
      return scope.local(value.local);
    case "staticField":
      return code(staticName(value.field, scope));
    case "field":
      return emitField(value, scope);
    case "element":
      return emitElement(value, scope);
    case "dereference":
      return code(`*${operand(emit(value.operand))}`, Binding.prefix);
    case "length":
      return code(`${arrayPrefix(value.operand, scope)}_sz`);
    case "convert":
      return emitConversion(value.operand, value.type, scope);
    case "downcast": {
      const numbers = value.type.kind === "pointer" && scope.context.layout.numbersOf(value.type.symbol);
      const given = [scope.pointee(value.type), ...(numbers ? [numbers.first, numbers.last] : [])];
      const stage = value.stage ? [String(value.stage)] : [];
      return call(`spr::downcast<${given.join(", ")}>`, emitTyped(value.operand, scope), ...stage);
    }
    case "unary":
      return code(`${value.operator}${operand(emit(value.operand))}`, Binding.prefix);
    case "binary":
      return emitBinary(value, emit(value.left), emit(value.right));
    case "logical": {
      const parts = value.operands.map((part) => operand(emit(part), Binding.comparison));
      return code(parts.join(` ${value.operator} `), Binding.logical);
    }
    case "select": {
      const [condition, whenTrue, whenFalse] = [value.condition, value.whenTrue, value.whenFalse].map((part) =>
        operand(emit(part), Binding.logical),
      );
      return code(`${condition} ? ${whenTrue} : ${whenFalse}`, Binding.loose);
    }
    case "hasRange":
      return call("spr::hasRange", ...value.operands.map(emit));
    case "retain":
      if (value.isClaim) return call("spr::adopt", emitTyped(value.operand, scope));
      // Copying an SPRSmartPtr takes a count.
      return isSmartPointerPlace(value.operand)
        ? emitAsItIs(value.operand, scope)
        : call("spr::hold", emitTyped(value.operand, scope));
    case "move":
      return call("spr::move", scope.local(value.local));
    case "share":
      return call(
        value.isBorrowed ? "spr::pointTo" : "spr::share",
        emitAddress(value.operand, scope),
        scope.site(value.site),
      );
    case "upgrade":
      return call(`${operand(emitAsItIs(value.operand, scope))}.upgrade`);
    case "load":
      return call(`${staticName(value.field, scope)}.load`);
    case "call":
      return emitCall(value, scope);
    case "construct":
      return code(`${scope.type(value.type)}{${emitArguments(value, scope).join(", ")}}`);
    case "new": {
      const made = call(
        `new (${scope.site(value.site)}) ${scope.typeName(value.method.owner)}`,
        ...emitArguments(value, scope),
      );
      return tracked(call("spr::adopt", made), value, scope);
    }
    case "newArray": {
      if (value.method) scope.references.addMethod(value.method);
      const held = "element" in value.type ? value.type.element : value.type;
      const element = `${scope.type(held)}${classIn(held) && scope.context.layout.isBlank(held) ? ", true" : ""}`;
      return tracked(call(`spr::newArray<${element}>`, emit(value.length), scope.site(value.site)), value, scope);
    }
    case "startThread":
      scope.references.addMethod(value.method);
      return call("spr::startThread", emitOwned(value.operand, scope), scope.site(value.site));
  }
}

/** Where overloads or templates go by the type, which `nullptr` alone does not tell. */
export function emitTyped(value: Value, scope: MethodScope): Code {
  const emitted = emitValue(value, scope);
  return value.kind === "null" ? call(`static_cast<${scope.rawPointer(value.type)}>`, emitted) : emitted;
}

export function emitAddress(place: Value, scope: MethodScope): Code {
  if (place.kind === "self") return code("this");
  if (place.kind === "dereference") return emitTyped(place.operand, scope);
  return code(`&${operand(emitAsItIs(place, scope), Binding.prefix)}`, Binding.prefix);
}

/** What precedes the name of one of the object's members: `x.` or `p->`. */
export function emitMemberPrefix(object: Value, scope: MethodScope): string {
  const isPointedTo = object.kind === "self" || object.kind === "dereference";
  return isPointedTo ? `${operand(emitAddress(object, scope))}->` : `${operand(emitValue(object, scope))}.`;
}

/** In C++ a class's name is a member of it, and hides a base's member of that name. The base itself still has it. */
export function pastClassNames(object: Value, member: FieldSymbol | MethodSymbol): Value {
  if (object.type.kind !== "object" || object.type.symbol === member.owner) return object;
  if (!ancestry(object.type.symbol).some(({ name }) => name === member.name)) return object;
  return { kind: "convert", type: { kind: "object", symbol: member.owner }, operand: object };
}

function isSmartPointerPlace(value: Value): boolean {
  if (!isCounted(value.type)) return false;
  if (value.kind === "local") return value.local.storage !== "borrowed";
  return value.kind === "field" || value.kind === "element" || (value.kind === "call" && value.method.result.reference);
}

function staticName(field: FieldSymbol, scope: MethodScope): string {
  return `${scope.qualifier(field.owner)}::${scope.member(field)}`;
}

function emitField({ object: written, field }: Field, scope: MethodScope): Code {
  if (field.alternative) {
    const fields = call(`spr::fieldsOf<${scope.alternative(field.alternative)}>`, emitValue(written, scope));
    return code(`${fields.text}.${scope.member(field)}`);
  }
  const object = pastClassNames(written, field);
  const isHidden =
    object.type.kind === "object" && !field.owner.variant && findMember(object.type.symbol, field.name) !== field;
  const name = `${isHidden ? `${scope.qualifier(field.owner)}::` : ""}${scope.member(field)}`;
  if (object.kind === "self" && !scope.localNames.has(field.name)) return code(name);
  return code(`${emitMemberPrefix(object, scope)}${name}`);
}

function emitElement({ array, index }: Element, scope: MethodScope): Code {
  const isRun = array.kind === "local" && array.local.storage === "elements";
  const elements = isRun ? scope.localName(array.local) : `${arrayPrefix(array, scope)}_array`;
  return code(`${elements}[${emitValue(index, scope).text}]`);
}

function arrayPrefix(array: Value, scope: MethodScope): string {
  return `${operand(emitTyped(array, scope))}${isCounted(array.type) ? "->" : "."}`;
}

function emitConversion(given: Value, to: Type, scope: MethodScope): Code {
  const value = emitValue(given, scope);
  switch (to.kind) {
    case "scalar":
      return emitNumberConversion(value, given.type, to);
    case "enum":
      return call(`static_cast<${scope.type(to)}>`, emitNumberConversion(value, given.type, undefined));
    case "pointer":
    case "heap":
      return call(`static_cast<${scope.rawPointer(to)}>`, value);
    case "object":
      return call(`static_cast<${scope.type(to)}&>`, value);
    case "array":
    case "null":
    case "void":
    case "error":
      return call(`static_cast<${scope.type(to)}>`, value);
  }
}

function tracked(made: Code, { type, site }: { type: Type; site: Span }, scope: MethodScope): Code {
  if (!scope.context.options.leaks) return made;
  const pointee: Type = type.kind === "heap" ? { kind: "array", element: type.element, length: undefined } : type;
  const className = pointee.kind === "pointer" && (pointee.symbol.closure ? "closure" : pointee.symbol.name);
  const name = className || describeType(pointee);
  return call("spr::track", made, textLiteral(name), scope.site(site));
}
