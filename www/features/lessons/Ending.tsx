import type { Bindings } from "../../solver/engine.ts";
import type { Lesson } from "./lesson.ts";
import { lessonOrFault, SHIPPED_NAMES, textOf } from "./library.ts";
import { goTo } from "./navigation.ts";
import { amendPlace, type Place } from "./place.ts";
import type { Notebook } from "./work.ts";

interface Props {
  engine: Bindings;
  lesson: Lesson;
  place: Place;
  notebook: Notebook;
}

function NextLesson({ engine, place }: Pick<Props, "engine" | "place">) {
  const name = place.own ? undefined : SHIPPED_NAMES[SHIPPED_NAMES.indexOf(place.name ?? "") + 1];
  if (name === undefined) return null;
  function begin() {
    const next = lessonOrFault(engine, textOf({ name }) ?? "");
    if (typeof next === "object") goTo(next, { name, question: 1 });
  }
  return (
    <button type="button" onClick={begin}>
      Next lesson
    </button>
  );
}

/** After the last question: what has been answered, and the way to hand it in. */
export function Ending({ engine, lesson, place, notebook, onHandIn }: Props & { onHandIn: () => void }) {
  const blank = lesson.questions.flatMap((_, index) => {
    const { guess, text, attachments } = notebook.answer(index + 1);
    return guess || text?.trim() || attachments?.length ? [] : [index + 1];
  });
  const missing = new Intl.ListFormat("en").format(blank.map(String));
  const clear = () => confirm("Remove your answers to this lesson from this browser?") && notebook.clear();
  return (
    <>
      <div class="lesson-text">
        <p class="verdict" role="status">
          {blank.length === 0
            ? "You have answered every question."
            : `${blank.length === 1 ? `Question ${missing} has` : `Questions ${missing} have`} no answer yet.`}
        </p>
        <p>
          Hand in saves one file with your answers, figures and runs. Send it to your teacher, or print it.
        </p>
        <label class="lesson-field">
          Your name
          <input
            autocomplete="name"
            value={notebook.work.student ?? ""}
            onInput={({ currentTarget }) => notebook.sign(currentTarget.value)}
          />
        </label>
        <div class="lesson-links">
          <button type="button" class="inline" onClick={clear}>
            Clear my answers
          </button>
        </div>
      </div>
      <div class="lesson-moves">
        <button type="button" onClick={() => amendPlace({ finished: undefined })}>
          Previous
        </button>
        <NextLesson engine={engine} place={place} />
        <button type="button" class="primary" onClick={onHandIn}>
          Hand in
        </button>
      </div>
    </>
  );
}
