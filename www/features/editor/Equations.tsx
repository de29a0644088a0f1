import { computed } from "@preact/signals";

import type { Print } from "../../solver/types.ts";
import { bindings, model, outline } from "../../state/signals.ts";
import { Message } from "../../ui/Message.tsx";
import { printRow } from "./mathml.tsx";
import "./equations.css";

/** How many brackets deep a line may break. */
const BREAK_DEPTH = 2;

/** A piece of a line, and how many brackets are open before it. */
interface Token {
  piece: Print;
  depth: number;
}

const isValid = computed(() => outline.value !== undefined);
const lines = computed(() =>
  bindings.value && model.value !== undefined && isValid.value
    ? (JSON.parse(bindings.value.typeset(model.value)) as Print[][])
    : [],
);

function tokens(row: Print[], depth: number): Token[] {
  return row.flatMap((piece) => {
    const [inner] = piece.parts;
    if (piece.shape !== "brackets" || !inner || piece.parts.length > 1) return [{ piece, depth }];
    const half = (text: string) => ({ piece: { ...piece, text }, depth });
    return [half("("), ...tokens(inner, depth + 1), half(")")];
  });
}

/** Browsers do not break MathML, so each term is a box. A box breaks inside only if no line can hold it. */
function Terms({ of, depth }: { of: Token[]; depth: number }) {
  if (depth > BREAK_DEPTH) return <math displaystyle>{printRow(of.map(({ piece }) => piece))}</math>;
  const terms: Token[][] = [];
  for (const token of of) {
    const { shape, text } = token.piece;
    const opensTerm =
      (shape === "operator" && "+−".includes(text)) || (shape === "word" && text.startsWith(" "));
    const breaks = token.depth === depth && opensTerm;
    if (breaks || terms.length === 0) terms.push([]);
    terms.at(-1)?.push(token);
  }
  if (terms.length === 1) return <Terms of={of} depth={depth + 1} />;
  return (
    <>
      {terms.map((term, index) => (
        <span key={index} class="term">
          <Terms of={term} depth={depth + 1} />
        </span>
      ))}
    </>
  );
}

function Line({ row }: { row: Print[] }) {
  const split = row.findIndex(({ shape, text }) => shape === "operator" && "=∈→⇌".includes(text)) + 1;
  return (
    <li>
      {split > 0 && (
        <span class="side">
          <Terms of={tokens(row.slice(0, split), 0)} depth={0} />
        </span>
      )}
      <span class="side">
        <Terms of={tokens(row.slice(split), 0)} depth={0} />
      </span>
    </li>
  );
}

/** The equations of the scene's model, in print. */
export function Equations() {
  if (lines.value.length === 0) return null;
  const notes = outline.value?.notes ?? [];
  return (
    <>
      <ul class="equations hideable-equations" tabIndex={0} aria-label="Equations">
        {lines.value.map((row, index) => (
          <Line key={index} row={row} />
        ))}
      </ul>
      {notes.length > 0 && (
        <ul class="remarks hideable-equations" tabIndex={0} aria-label="How the text was read">
          {notes.map(({ line, message }) => (
            <li key={`${line} ${message}`}>
              Line {line}: <Message text={message} />.
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
