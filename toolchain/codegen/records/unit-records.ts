/** Tells which units an earlier build has printed just as they would be now. */
import type { Versions } from "../../semantics/model/program.ts";
import { methodId } from "../../semantics/records/identifiers.ts";
import { type CppUnit, type KeptUnit, keptFormOf } from "../cpp-program.ts";
import { methodsForCpp } from "../units/emit-declarations.ts";
import type { UnitPlan } from "../units/unit-plans.ts";
import type { UnitRecord } from "./code-record.ts";
import type { StaleMethods } from "./stale-methods.ts";

export class UnitRecords {
  readonly records: Record<string, UnitRecord> = {};
  private allDeclared: string | undefined;

  constructor(
    private readonly methods: StaleMethods,
    private readonly versions: Versions,
  ) {}

  /** The unit as the record has it, if that holds. */
  keep(plan: UnitPlan): KeptUnit | undefined {
    const record = this.methods.earlier?.units[plan.name];
    if (!record || this.hasStaleCode(plan) || record.contents !== this.contentsOf(plan, record.foreign))
      return undefined;
    this.records[plan.name] = record;
    return record;
  }

  add(plan: UnitPlan, unit: CppUnit): void {
    this.records[plan.name] = {
      ...keptFormOf(unit, this.versions.digest),
      contents: this.contentsOf(plan, unit.foreign),
    };
  }

  /** A copy that is stale only since its file has changed is as it was, unless its own text has changed. */
  hasStaleCode({ own, copies }: UnitPlan): boolean {
    const { stale, affected } = this.methods;
    const copied = [...(copies?.inlined ?? []), ...(copies?.specialisable ?? [])];
    return own.some(({ method }) => stale.has(method)) || copied.some(({ method }) => affected.has(method));
  }

  private contentsOf({ own, copies, startUp }: UnitPlan, isForeign: boolean): string {
    const { context } = this.methods;
    const parts = [
      own.map(({ method }) => methodId(method)),
      copies &&
        [...copies.inlined, ...copies.specialisable].map(
          ({ method }) => methodId(method) + context.callees.versionOf(method),
        ),
      startUp && [this.versions.declarations, startUp.flatMap(({ lines }) => lines.map(({ text }) => text))],
      isForeign && this.declaredForCpp(),
    ];
    return this.versions.digest(JSON.stringify(parts));
  }

  /** A unit with the project's C++ declares every class, and each method that the C++ might call. */
  private declaredForCpp(): string {
    const { program, conventions, takesCaller } = this.methods.context;
    const callable = (): unknown[] =>
      methodsForCpp(program).map((method) => [
        methodId(method),
        takesCaller(method),
        method.parameters.map((_, at) => conventions.borrowsParameter(method, at)),
      ]);
    const names = (): unknown[] => [program.classes.map(({ name }) => name).sort(), [...program.foreignWords].sort()];
    this.allDeclared ??= this.versions.digest(JSON.stringify([this.versions.declarations, names(), callable().sort()]));
    return this.allDeclared;
  }
}
