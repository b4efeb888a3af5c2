/**
 * What a check without errors has learnt, as plain data. With it, the next check reads no body whose file is as it was and names
 * no changed declaration. What the rest of the program needs to know of such a body, its `Uses`, comes from the record.
 */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/source.ts";
import type { InlineCpp, Name } from "../../syntax/tree.ts";
import type { ClassRole, Trait } from "../model/uses.ts";

export interface CheckRecord {
  /** Stands for the inputs on which any file may depend. */
  readonly key: string;
  /** By path. */
  readonly declarations: Readonly<Record<string, DeclaredNames>>;
  /** By path. These have had a body in the program. */
  readonly files: Readonly<Record<string, FileRecord>>;
  /** A digest of each instance's name and declarations, by its template and arguments. */
  readonly instances: Readonly<Record<string, string>>;
  /** Stands for all that the sharing analysis has read. */
  readonly sharing: string;
}

export interface DeclaredNames {
  readonly digest: string;
  readonly names: readonly string[];
}

export interface FileRecord {
  readonly digest: string;
  /** Stays the same only while the text does, and the declarations on which it depends. */
  readonly version: string;
  /** The method that each definition belongs to, by its offset. Empty where binding them gives a warning. */
  readonly bindings: Readonly<Record<number, string>>;
  /** By `methodId`. */
  readonly bodies: Readonly<Record<string, BodyRecord>>;
}

/** Empty lists are left out. */
export interface BodyRecord extends Readonly<Partial<Record<ClassRole, readonly string[]>>> {
  readonly size: number;
  /** Method ids, each after a letter for the form of the call. */
  readonly calls?: readonly string[];
  readonly traits?: readonly Trait[];
  readonly blocks?: readonly Stored<InlineCpp>[];
  /** The instances that it asks for, as it spells them. */
  readonly requests?: readonly Stored<Name>[];
  readonly warnings?: readonly Stored<Diagnostic>[];
}

/** The same data with a path in the place of each file. */
export type Stored<Data> = Data extends SourceFile
  ? string
  : Data extends object
    ? { readonly [Key in keyof Data]: Stored<Data[Key]> }
    : Data;

/** The core can't compute these itself. */
export interface Digests {
  ofText(text: string): string;
  /** Of its text, its encoding and the origins of its lines. */
  ofFile(file: SourceFile): string;
}
