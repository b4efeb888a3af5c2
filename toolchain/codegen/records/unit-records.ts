/** Prints the units of a program, but for those that an earlier build has printed just as they would be now. */
import type { Versions } from "../../semantics/model/program.ts";
import type { Body } from "../../semantics/model/typed.ts";
import { methodId } from "../../semantics/records/identifiers.ts";
import { type CppUnit, type KeptUnit, keptFormOf } from "../cpp-program.ts";
import { methodsForCpp } from "../units/emit-declarations.ts";
import { emitUnit, planUnits, type UnitPlan } from "../units/unit-plans.ts";
import type { CodeRecord, UnitRecord } from "./code-record.ts";
import type { StaleMethods } from "./stale-methods.ts";

/** A change that reaches more files is no ordinary edit. */
const MOST_FILES_SET_APART = 8;

export class UnitRecords {
  readonly printed: CppUnit[] = [];
  readonly kept: KeptUnit[] = [];
  private readonly records: Record<string, UnitRecord> = {};
  private readonly apart: Set<string>;
  private allDeclared: string | undefined;

  /** Even a record that is of no use otherwise says how the objects that exist are divided. */
  constructor(
    private readonly methods: StaleMethods,
    private readonly versions: Versions,
    private readonly last: CodeRecord | undefined,
  ) {
    this.apart = new Set(last?.apart);
    let plans = planUnits(methods.context, this.apart);
    const edited = this.editedInGroups(plans);
    for (const path of edited) this.apart.add(path);
    if (edited.length > 0) plans = planUnits(methods.context, this.apart);
    for (const plan of plans) this.add(plan);
  }

  record(): CodeRecord {
    return this.methods.record({ units: this.records, apart: [...this.apart] });
  }

  private add(plan: UnitPlan): void {
    const record = this.methods.earlier?.units[plan.name];
    if (record && !this.hasStaleCode(plan) && record.contents === this.contentsOf(plan, record.foreign)) {
      this.kept.push(record);
      this.records[plan.name] = record;
      return;
    }
    const unit = emitUnit(plan, this.methods.context);
    this.printed.push(unit);
    this.records[plan.name] = {
      ...keptFormOf(unit, this.versions.digest),
      contents: this.contentsOf(plan, unit.foreign),
    };
  }

  /** A copy that is stale only since its file has changed is as it was, unless its own text has changed. */
  private hasStaleCode({ own, copies }: UnitPlan): boolean {
    const { stale, affected } = this.methods;
    const copied = [...(copies?.inlined ?? []), ...(copies?.specialisable ?? [])];
    return own.some(({ method }) => stale.has(method)) || copied.some(({ method }) => affected.has(method));
  }

  /** A file that is being worked on leaves its group, so that its next edit compiles it alone. */
  private editedInGroups(plans: readonly UnitPlan[]): string[] {
    const { methods, versions, last } = this;
    const isEdited = ({ span: { file } }: Body): boolean => last?.files[file.path]?.version !== versions.of(file);
    const editedIn = ({ own, groupedFileOf }: UnitPlan): string[] => [
      ...new Set(own.filter(isEdited).flatMap((body) => groupedFileOf(body) ?? [])),
    ];
    const groups = plans.filter((plan) => last?.units[plan.name] && editedIn(plan).length > 0);
    if (groups.flatMap(editedIn).length > MOST_FILES_SET_APART) return [];
    const hasChanged = (plan: UnitPlan): boolean =>
      versions.digest(emitUnit(plan, methods.context).text) !== last?.units[plan.name]?.digest;
    return groups.filter(hasChanged).flatMap(editedIn);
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
