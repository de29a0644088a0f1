/** From TeX to MathML elements. No text passes through markup. */

import temml from "temml";

/** A stranger's formula may not link, load or loop. Its lengths are held to so many ems, or points. */
const OPTIONS = { trust: false, throwOnError: true, maxExpand: 200, maxSize: [4, 48] as [number, number] };

/** Puts the formula in `place`. If it has a fault, this throws and leaves `place` empty. */
export function typeset(tex: string, isDisplayed: boolean, place: HTMLElement) {
  temml.render(tex, place, { ...OPTIONS, displayMode: isDisplayed });
  // A browser would take its italic letters from a mathematical font, which many machines lack.
  for (const name of place.querySelectorAll("mi:not([mathvariant])")) {
    name.classList.toggle("letter", /^\p{L}$/u.test(name.textContent));
  }
}
