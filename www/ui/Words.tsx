import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

import { messageOf } from "../solver/engine.ts";
import { once } from "../solver/once.ts";
import { type Piece, piecesOf } from "./formulas.ts";
import type { typeset } from "./typeset.ts";
import "./words.css";

const typesetter = signal<typeof typeset>();

/** Fetches the code that sets formulas. Until it has come, they are shown as typed. */
export const loadTypesetter = once(
  async () => void (typesetter.value = (await import("./typeset.ts")).typeset),
);

function Formula({ text, tex = "", isDisplayed = false }: Piece) {
  const place = useRef<HTMLElement>(null);
  const set = typesetter.value;
  useLayoutEffect(() => {
    const element = place.current;
    if (!element) return;
    Object.assign(element, { textContent: text, title: "" });
    try {
      if (set) set(tex, isDisplayed, element);
      else loadTypesetter().catch(() => undefined);
    } catch (error) {
      Object.assign(element, { textContent: text, title: messageOf(error) });
    }
  }, [set, text, tex, isDisplayed]);
  return <span ref={place} class={isDisplayed ? "formula displayed" : "formula"} />;
}

/** Someone's text, with mathematics between dollar signs. A formula with a fault is shown as typed. */
export function Words({ text }: { text: string }) {
  return piecesOf(text).map((piece, index) => (piece.tex ? <Formula key={index} {...piece} /> : piece.text));
}
