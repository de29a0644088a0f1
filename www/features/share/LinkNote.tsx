import { batch, effect } from "@preact/signals";

import { hideOption, noteOption, titleOption } from "../../state/author.ts";
import { demands } from "../../state/signals.ts";
import { Words } from "../../ui/Words.tsx";
import "./hidden.css";

effect(() => {
  // While a long run waits for a click, nothing is hidden, so that the reader can see what would run.
  const hidden = demands.value ? undefined : hideOption.chosen.value;
  document.documentElement.dataset.hide = hidden?.join(" ") ?? "";
});

function dismiss() {
  batch(() => {
    titleOption.choose(undefined);
    noteOption.choose(undefined);
  });
}

/** What the link's author wrote, marked as theirs. */
export function LinkNote() {
  const [title, note] = [titleOption.chosen.value?.trim(), noteOption.chosen.value?.trim()];
  if (!title && !note) return null;
  return (
    <section class="band card quoted" aria-label="From the link’s author">
      <div class="band-head">
        <p>From the author of this link, not from eigendrift</p>
        <button type="button" class="quiet" onClick={dismiss}>
          Dismiss
        </button>
      </div>
      <blockquote tabIndex={0}>
        {title && (
          <h2 dir="auto">
            <Words text={title} />
          </h2>
        )}
        {note && (
          <p dir="auto">
            <Words text={note} />
          </p>
        )}
      </blockquote>
    </section>
  );
}

/** The way back to the controls that a link hides. */
export function Unhide() {
  if (!hideOption.chosen.value) return null;
  return (
    <button type="button" class="quiet unhide" onClick={() => hideOption.choose(undefined)}>
      Show hidden controls
    </button>
  );
}
