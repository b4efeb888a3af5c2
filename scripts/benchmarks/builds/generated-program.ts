/** A large program that is generated in Sappeur and in plain C++, from parts of 500 lines. The two print the same. */
export type Language = "sappeur" | "c++";

export const LINES_PER_PART = 500;

/** Texts by their paths. */
export type Files = Readonly<Record<string, string>>;

/** What has been added to a part. Both are whole lines, which may use the `int total` of the edited method. */
export interface Additions {
  readonly statements: string;
  readonly fields: string;
}

export const UNEDITED: Additions = { statements: "", fields: "" };

/** The program in one language. */
export interface Version {
  /** The files that belong to no part. */
  common(parts: number): Files;
  part(part: number, additions: Additions): Files;
  /** A call with an `int` result. The edited method has none of these at first, and 16 in a row are of different methods. */
  call(nth: number, argument: number): string;
}

export type GeneratedProgram = Readonly<Record<Language, Version>>;

export const numbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export const repeat = (count: number, text: (index: number) => string): string => numbers(count).map(text).join("");
