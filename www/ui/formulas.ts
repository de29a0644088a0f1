/** Finds the mathematics in a text. */

export interface Piece {
  /** As it was typed, but for an escaped dollar sign. */
  text: string;
  /** What stands between the dollar signs, if it is a formula. */
  tex?: string;
  isDisplayed?: boolean;
}

/** As in Pandoc, a formula touches both of its dollar signs and no digit follows it. So "$5 or $10" is none. */
const TOKEN = /\\\$|\$\$((?:\\.|[^\\$])+)\$\$|\$(?!\s)((?:\\.|[^\\$])+)(?<!\s)\$(?!\d)/gs;

export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let end = 0;
  for (const { 0: whole, 1: displayed, 2: inline, index } of text.matchAll(TOKEN)) {
    const tex = displayed ?? inline;
    pieces.push({ text: text.slice(end, index) });
    pieces.push(
      tex === undefined ? { text: "$" } : { text: whole, tex, isDisplayed: displayed !== undefined },
    );
    end = index + whole.length;
  }
  return [...pieces, { text: text.slice(end) }].filter(({ text }) => text !== "");
}
