import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";

import type { Bindings } from "../../../solver/engine.ts";
import { openScene } from "../../../state/runs.ts";
import { scene } from "../../../state/signals.ts";
import { viewWithout } from "../../../state/view.ts";
import { AUTHORS_KEYS } from "../../../state/author.ts";
import { download, fileStem } from "../../../ui/files.ts";
import type { Lesson } from "../lesson.ts";
import { lessonOrFault, ownOrigin, remember } from "../library.ts";
import { maker } from "../making.ts";
import { goTo } from "../navigation.ts";
import { place } from "../place.ts";
import { isForgetful } from "../storage.ts";
import { amend, type Draft, draft, type DraftQuestion, lackOf, presentState, textOfDraft } from "./draft.ts";
import { QuestionForm } from "./QuestionForm.tsx";
import "../lessons.css";
import "./maker.css";

function select(question: number) {
  maker.value = { ...maker.value, question };
}

function Questions({ questions }: Draft) {
  const number = Math.min(maker.value?.question ?? 1, questions.length);
  const question = questions[number - 1];
  function rearrange(next: DraftQuestion[], selected: number) {
    amend({ questions: next });
    select(Math.max(selected, 1));
  }
  const add = () =>
    rearrange(
      [...questions, { before: { text: "", state: presentState() }, predictions: [], after: { text: "" } }],
      questions.length + 1,
    );
  const others = questions.filter((other) => other !== question);
  return (
    <>
      {!question && (
        <p>Set up the page as students should first see it: a model, its sliders and a picture.</p>
      )}
      <div class="draft-questions" role="group" aria-label="Questions">
        {questions.map(({ before }, index) => (
          <button
            key={index}
            type="button"
            aria-label={`Question ${index + 1}`}
            aria-pressed={index + 1 === number}
            onClick={() => {
              select(index + 1);
              openScene(before.state);
            }}
          >
            {index + 1}
          </button>
        ))}
        <button type="button" title="With the scene that the page shows" onClick={add}>
          Add a question
        </button>
      </div>
      {question && (
        <>
          <QuestionForm
            key={number}
            question={question}
            onChange={(next) => amend({ questions: questions.with(number - 1, next) })}
          />
          <div class="lesson-links">
            {number > 1 && (
              <button
                type="button"
                class="inline"
                onClick={() => rearrange(others.toSpliced(number - 2, 0, question), number - 1)}
              >
                Move it earlier
              </button>
            )}
            <button
              type="button"
              class="inline"
              onClick={() => confirm(`Remove question ${number}?`) && rearrange(others, number - 1)}
            >
              Remove this question
            </button>
          </div>
        </>
      )}
    </>
  );
}

/** Shows the first question as a student would see it. */
function preview(lesson: Lesson, text: string) {
  const [origin, now] = [ownOrigin(text), scene.value];
  if (origin.id) remember(text, undefined);
  // What the last scene hid or wrote is that scene's, and must not last through the lesson.
  if (now) scene.value = { ...now, view: viewWithout(now.view, AUTHORS_KEYS) };
  maker.value = { question: 1, ...maker.value, previewed: text };
  goTo(lesson, { ...origin, question: 1 });
}

function save({ title }: Lesson, text: string) {
  download(new Blob([text], { type: "text/plain" }), `${fileStem(title)}.txt`);
}

/** The card on which a teacher makes a lesson. `share` is the button that shares the page's link. */
export function Maker({ engine, share }: { engine: Bindings; share: ComponentChildren }) {
  const [fault, made] = [useSignal<string>(), draft.value];
  if (!made) return null;
  /** A listener that does `action` with the lesson, or else says what it lacks. */
  const withLesson = (action: (lesson: Lesson, text: string) => void) => (event: Event) => {
    const [lack, question] = lackOf(made) ?? [];
    const text = lack ? "" : textOfDraft(made);
    const lesson = lack ?? lessonOrFault(engine, text);
    fault.value = typeof lesson === "string" ? lesson : undefined;
    if (question) select(question);
    if (typeof lesson === "string") event.stopPropagation();
    else action(lesson, text);
  };
  const caution =
    fault.value ??
    (isForgetful.value && "This browser does not keep the draft. Save its file before you close the page.");
  return (
    // It stays while a lesson is on show, since it holds the dialog that shares one.
    <section
      class="band card lesson maker"
      aria-label="Make a lesson"
      hidden={place.value !== undefined}
      onInput={() => (fault.value = undefined)}
    >
      <div class="band-head">
        <h2>Make a lesson</h2>
        <button
          type="button"
          class="quiet"
          title="This browser keeps the draft"
          onClick={() => (maker.value = undefined)}
        >
          Put away
        </button>
      </div>
      <label class="lesson-field">
        Title of the lesson
        <input
          dir="auto"
          value={made.title}
          onInput={({ currentTarget }) => amend({ title: currentTarget.value })}
        />
      </label>
      <Questions {...made} />
      {caution && (
        <p class="lesson-fault" role="alert">
          {caution}
        </p>
      )}
      <div class="lesson-moves">
        <button type="button" onClick={withLesson(preview)}>
          Preview
        </button>
        <button type="button" onClick={withLesson(save)}>
          Save file
        </button>
        <span onClickCapture={withLesson(preview)}>{share}</span>
      </div>
    </section>
  );
}
