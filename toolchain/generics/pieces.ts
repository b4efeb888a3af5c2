import type { LineOrigin, SourceFile } from "../diagnostics/source.ts";

export interface ExpandedText {
  readonly text: string;
  /** Where each line was written; index 0 is line 1. */
  readonly origins: readonly LineOrigin[];
  /** Where the method bodies start and end, if an earlier parse has found them sound. */
  readonly bodies?: readonly number[] | undefined;
}

interface Piece {
  readonly text: string;
  readonly file: SourceFile;
  readonly line: number;
  /** The value of a `{{ }}` tag: all its lines come from the tag's line. */
  readonly printed: boolean;
}

/** Nunjucks only ever joins tickets for the pieces of output, so no marker can collide with a template's text. */
export class Pieces {
  private readonly all: Piece[] = [];

  constructor(private readonly insideName: (value: string) => string) {}

  ticket(piece: Piece): string {
    return piece.text === "" ? "" : `${this.all.push(piece) - 1},`;
  }

  text(tickets: string): string {
    return joined(this.redeem(tickets));
  }

  size(tickets: string): number {
    return this.redeem(tickets).reduce((sum, piece) => sum + piece.text.length, 0);
  }

  /** A line comes from where its first visible character was written. */
  expansion(tickets: string, start: LineOrigin): ExpandedText {
    const pieces = this.redeem(tickets);
    const origins = [start];
    let isBlank = true;
    for (const { text, file, line, printed } of pieces) {
      for (const [index, part] of text.split("\n").entries()) {
        if (index > 0) isBlank = true;
        if (!isBlank) continue;
        origins[origins.length - (index > 0 ? 0 : 1)] = { file, line: printed ? line : line + index };
        isBlank = part.trim() === "";
      }
    }
    return { text: joined(pieces), origins };
  }

  private redeem(tickets: string): Piece[] {
    const pieces = tickets.split(",").flatMap((ticket) => (ticket && this.all[Number(ticket)]) || []);
    for (const [index, piece] of pieces.entries()) {
      if (!piece.printed) continue;
      const neighbours = `${pieces[index - 1]?.text.at(-1) ?? ""}${pieces[index + 1]?.text[0] ?? ""}`;
      if (/\w/.test(neighbours)) pieces[index] = { ...piece, text: this.insideName(piece.text) };
    }
    return pieces;
  }
}

function joined(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.text).join("");
}
