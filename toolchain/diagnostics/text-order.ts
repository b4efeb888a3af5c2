/** By code units, so that the order is the same in every locale. */
export function compareTexts(one: string, other: string): number {
  return Number(one > other) - Number(one < other);
}
