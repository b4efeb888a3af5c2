import { hash } from "node:crypto";

export function digestOf(content: string | Buffer): string {
  return hash("sha1", content).slice(0, 24);
}

/** A cache key. It must name every input. */
export function keyOf(...inputs: readonly unknown[]): string {
  return digestOf(JSON.stringify(inputs));
}
