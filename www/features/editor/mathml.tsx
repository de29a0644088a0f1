/** `Print` as MathML. Nothing here needs a mathematical font: brackets are scaled, not stretched. */

import type { JSX } from "preact";

import type { Print } from "../../solver/types.ts";
import { subscripted } from "../../ui/format.ts";

/** Preact would drop the attribute for a `false` that is not text. */
const RIGID = { stretchy: "false" } as object;
const INVISIBLE_TIMES = "\u2062";

/** Roughly how many lines tall the tallest of `rows` is. */
function heightOf(rows: Print[][]): number {
  const heights = rows.flat().map(({ shape, parts }) => {
    const stacked = (rows: Print[][]) => rows.reduce((sum, row) => sum + heightOf([row]), 0);
    if (shape === "fraction") return stacked(parts);
    if (shape === "cases") return 1.3 * stacked(parts.filter((_, index) => index % 2 === 0));
    return heightOf(parts);
  });
  return heights.reduce((tallest, height) => Math.max(tallest, height), 1);
}

function fence(text: string, around: Print[][]) {
  const height = heightOf(around);
  return (
    <mo {...RIGID} style={height > 1 ? { scale: `1.15 ${0.95 * height}` } : undefined}>
      {text}
    </mo>
  );
}

/** The space is given, since a browser would take the sign that opens a broken line for a prefix. */
function operator(text: string, space: string) {
  return (
    <mo lspace={space} rspace={space}>
      {text}
    </mo>
  );
}

function letters(text: string) {
  if (/^\d+$/.test(text)) return <mn>{text}</mn>;
  return <mi class={/^\P{M}\p{M}*$/u.test(text) ? "letter" : undefined}>{text}</mi>;
}

function name(text: string) {
  const { base, subscript } = subscripted(text);
  if (!subscript) return letters(base);
  return (
    <msub>
      {letters(base)}
      {letters(subscript)}
    </msub>
  );
}

function list(open: string, parts: Print[][], close: string) {
  return (
    <mrow>
      {fence(open, parts)}
      {parts.flatMap((part, index) => [index > 0 && <mo>,</mo>, group(part)])}
      {fence(close, parts)}
    </mrow>
  );
}

function cases(piece: Print) {
  const rows = piece.parts.flatMap((value, index) =>
    index % 2 ? [] : [{ value, test: piece.parts[index + 1] }],
  );
  return (
    <mrow>
      {fence("{", [[piece]])}
      <mtable>
        {rows.map(({ value, test }, index) => (
          <mtr key={index}>
            <mtd>{group(value)}</mtd>
            <mtd>
              <mtext>{test ? "if\u00a0" : "otherwise"}</mtext>
              {test && group(test)}
            </mtd>
          </mtr>
        ))}
      </mtable>
    </mrow>
  );
}

function print(piece: Print): JSX.Element {
  const { text, parts } = piece;
  switch (piece.shape) {
    case "number":
      return <mn>{text}</mn>;
    case "name":
      return name(text);
    case "word":
      return text.includes(" ") ? <mtext>{text.replace(/^ | $/g, "\u00a0")}</mtext> : <mi>{text}</mi>;
    case "differential":
      return (
        <mrow class="differential">
          <mi>d</mi>
          {parts.map(group)}
        </mrow>
      );
    case "sign":
      return operator(text, "0");
    case "operator":
      return operator(text, "0.22em");
    case "times":
      return text ? operator(text, "0.22em") : <mo class="times">{INVISIBLE_TIMES}</mo>;
    case "brackets":
      // Where a line may break between them, each of the two is a piece, and `text` says which.
      return text ? fence(text, parts) : list("(", parts, ")");
    case "interval":
      return list("[", parts, "]");
    case "modulus":
      return list("|", parts, "|");
    case "root":
      return <msqrt>{parts.map(group)}</msqrt>;
    case "fraction":
      return <mfrac>{parts.map(group)}</mfrac>;
    case "power":
      return <msup>{parts.map(group)}</msup>;
    case "cases":
      return cases(piece);
  }
}

function group(row: Print[]) {
  return <mrow>{printRow(row)}</mrow>;
}

export function printRow(row: Print[]): JSX.Element[] {
  return row.map(print);
}
