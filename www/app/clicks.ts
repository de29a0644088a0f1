/** A double click means one thing. Its second click must not undo the first, or hit what has come into its place. */

/** Drops a repeated click, unless it is on the same control as the first, and that control still says the same. */
export function guardDoubleClicks() {
  let first: { control: Element | null; words: string | undefined } | undefined;
  function judge(event: MouseEvent) {
    const control =
      event.target instanceof Element ? event.target.closest("button, summary, a, input") : null;
    if (event.detail === 1) first = { control, words: control?.textContent };
    if (event.detail < 2 || !control || (control === first?.control && control.textContent === first.words))
      return;
    event.preventDefault();
    event.stopPropagation();
  }
  addEventListener("click", judge, { capture: true });
}
