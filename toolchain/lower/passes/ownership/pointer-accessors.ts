/**
 * Puts the field in the place of each call of a getter or setter of a pointer, so that the passes over counts see it:
 *
 *     let owned t1 = top.getNext()          let owned t1 = retain(top.next)
 *     top.setNext(NULL)                     top.next = NULL
 *
 * A setter's parameter would keep its object a moment longer, so this is only for types whose end no program can see.
 */
import type { FieldSymbol, MethodSymbol } from "../../../semantics/model/symbols.ts";
import type { Expr } from "../../../semantics/model/typed.ts";
import { isCounted } from "../../../semantics/model/types.ts";
import { usesOf } from "../../../semantics/model/uses.ts";
import type { Call, LoweredBody, Statement, Value } from "../../ir/nodes.ts";
import { rewriteBody } from "../../ir/traverse.ts";
import { retain } from "../../ir/values.ts";
import type { Stages } from "../../program/stages.ts";
import type { SummaryOf } from "../../program/summaries.ts";
import type { WholeProgram } from "./overwrites.ts";

export class PointerAccessors {
  private readonly fieldOf: SummaryOf<FieldSymbol | false>;

  constructor(
    private readonly whole: WholeProgram,
    private readonly stages: Stages,
  ) {
    this.fieldOf = whole.summaries.define("accessed field", (method) => this.findField(method) ?? false);
  }

  inline(body: LoweredBody): LoweredBody {
    const read = (value: Value): Value => {
      const field = value.kind === "call" && value.arguments.length === 0 && this.accessedBy(value);
      return field ? retain(field) : value;
    };
    const write = (statement: Statement): Statement => {
      const call = statement.kind === "evaluate" && statement.value.kind === "call" ? statement.value : undefined;
      const [value] = call?.arguments ?? [];
      const target = call && value && this.accessedBy(call);
      return target && value ? { kind: "store", span: statement.span, target, value } : statement;
    };
    return rewriteBody(body, { value: read, statement: write });
  }

  private accessedBy({ method, receiver, isVirtual }: Call): Value | undefined {
    const [parameter, second] = method.parameters;
    const { type, reference } = parameter ?? method.result;
    const mayBe = !second && isCounted(type) && !reference && !method.thrown && !method.owner.multithreaded;
    if (!mayBe || !receiver || isVirtual || this.whole.graph.hasVisibleEnd(type)) return undefined;
    // Such a method starts by checking its object's stage.
    const field = !this.stages.mayRunEarly(method) && this.fieldOf(method);
    return field ? { kind: "field", type, object: receiver, field } : undefined;
  }

  private findField(method: MethodSymbol): FieldSymbol | undefined {
    const body = this.whole.program.bodies.get(method);
    const [only] = body && usesOf(body).size === 1 ? body.block.statements : [];
    const ownField = (place: Expr | undefined): FieldSymbol | undefined =>
      place?.kind === "field" && place.object.kind === "self" && !place.field.isWeak && !place.field.isReference
        ? place.field
        : undefined;
    if (method.parameters.length === 0) return only?.kind === "return" ? ownField(only.value) : undefined;
    const isSetter = only?.kind === "assign" && only.value.kind === "variable" && method.result.type.kind === "void";
    return isSetter ? ownField(only.target) : undefined;
  }
}
