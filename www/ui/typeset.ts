/** From TeX to MathML elements. No text passes through markup. */

import temml from "temml";

/** A stranger's formula may not link, load or loop. Its lengths are held to so many ems, or points. */
const OPTIONS = { trust: false, throwOnError: true, maxExpand: 200, maxSize: [4, 48] as [number, number] };

/** Macros that repeat their arguments could grow without end. */
const DEFINITION =
  /\\([gex]?def|(future)?let|(re)?newcommand|providecommand|DeclareMathOperator)(?![a-zA-Z])/;
const MOST_CHARACTERS = 2000;

/** Puts the formula in `place`. If it has a fault, this throws. */
export function typeset(tex: string, isDisplayed: boolean, place: HTMLElement) {
  if (DEFINITION.test(tex)) throw new Error("A formula cannot define commands.");
  if (tex.length > MOST_CHARACTERS) throw new Error(`A formula may have ${MOST_CHARACTERS} characters.`);
  temml.render(tex, place, { ...OPTIONS, displayMode: isDisplayed });
  // A browser would take its italic letters from a mathematical font, which many machines lack.
  for (const name of place.querySelectorAll("mi:not([mathvariant])")) {
    name.classList.toggle("letter", /^\p{L}$/u.test(name.textContent));
  }
}
