/** What one generation of C++ has learnt, as plain data. With it, the next one prints only the units that can differ. */
import type { KeptUnit } from "../cpp-program.ts";

export interface CodeRecord {
  /** Stands for the options. */
  readonly key: string;
  /** As text, by their names (lower/program/facts.ts). */
  readonly facts: Readonly<Record<string, string>>;
  /** By path. */
  readonly files: Readonly<Record<string, CompiledFile>>;
  /** By name. */
  readonly units: Readonly<Record<string, UnitRecord>>;
  /** The files that have left their groups. */
  readonly apart: readonly string[];
}

export interface CompiledFile {
  readonly version: string;
  /** Each method that was compiled, by its id. */
  readonly methods: Readonly<Record<string, SummaryTexts>>;
}

/** By kind. These are the summaries that some code has asked for. */
export type SummaryTexts = Readonly<Record<string, string>>;

export interface UnitRecord extends KeptUnit {
  /** Stands for the choice of methods in it, and for what it takes from other units. */
  readonly contents: string;
}
