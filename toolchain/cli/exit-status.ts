export const EXIT = {
  success: 0,
  programErrors: 1,
  /** Also for a missing tool, and for whatever else keeps the toolchain from doing its work. */
  wrongCall: 2,
  /** Of `run`, because 1 is how many Sappeur programs report success. */
  notBuilt: 125,
} as const;
