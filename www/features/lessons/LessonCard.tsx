import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { type Bindings, messageOf } from "../../solver/engine.ts";
import { Message } from "../../ui/Message.tsx";
import { Words } from "../../ui/Words.tsx";
import { Ending } from "./Ending.tsx";
import { handIn } from "./handIn.tsx";
import type { Lesson } from "./lesson.ts";
import { remember, workName } from "./library.ts";
import { isPreviewing } from "./making.ts";
import { current, currentText, goTo, leave } from "./navigation.ts";
import type { Place } from "./place.ts";
import { QuestionStep } from "./QuestionStep.tsx";
import { Notebook } from "./work.ts";
import "./lessons.css";

/** What a teacher's answers in a preview are kept under. */
const PREVIEW = "preview";

function Unavailable({ reason }: { reason: string }) {
  return (
    <section class="band card" aria-label="Lesson">
      <div class="band-head">
        <p role="alert">
          <Message text={reason} />
        </p>
        <button type="button" class="quiet" onClick={leave}>
          Dismiss
        </button>
      </div>
    </section>
  );
}

/** A ref for the card. At each move it comes into view, and where it is too tall, the part that is new does. */
function useScrolling(lesson: Lesson, { question, tried, finished }: Place) {
  const card = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const fresh = card.current?.querySelector(tried ? ".explanation" : ".asked");
    for (const part of [card.current, fresh, fresh?.firstElementChild])
      part?.scrollIntoView({ block: "nearest" });
  }, [lesson, question, tried, finished]);
  return card;
}

interface Props {
  engine: Bindings;
  place: Place;
}

function Card({ engine, place, lesson, text }: Props & { lesson: Lesson; text: string }) {
  const { name, own, question: number, finished } = place;
  const [card, failure, isPreview] = [useScrolling(lesson, place), useSignal<string>(), isPreviewing.value];
  const notebook = useMemo(
    () => new Notebook(isPreview ? PREVIEW : workName({ name, own }, text)),
    [isPreview, name, own, text],
  );
  useLayoutEffect(() => {
    if (isPreview) return () => notebook.clear();
    if (own) remember(text, name);
  }, [isPreview, notebook, own, text, name]);
  useLayoutEffect(() => {
    if (number === undefined) goTo(lesson, { ...place, question: 1 }, { newEntry: false });
  });

  const question = lesson.questions[(number ?? 1) - 1];
  if (!question) return <Unavailable reason={`This lesson has no question ${number}.`} />;
  function save() {
    failure.value = undefined;
    handIn(lesson, notebook.work).catch(
      (error: unknown) => (failure.value = `Not saved: ${messageOf(error)}`),
    );
  }
  const faults = [
    ...(number === 1 && !place.tried ? lesson.doubts : []),
    ...(failure.value ? [failure.value] : []),
  ];
  return (
    <section ref={card} class={own ? "band card lesson quoted" : "band card lesson"} aria-label="Lesson">
      <h2 dir="auto">
        <Words text={lesson.title} />
      </h2>
      <div class="band-head">
        <p>
          {finished ? "Finished" : `Question ${number ?? 1} of ${lesson.questions.length}`}
          {own && !isPreview && (name ? `, from the file ${name}` : ", from the link’s author")}
        </p>
        {!finished && (
          <button
            type="button"
            class="quiet"
            title="Undo your own changes to the scene"
            onClick={() => goTo(lesson, place)}
          >
            Reset
          </button>
        )}
        {!finished && !isPreview && (
          <button type="button" class="quiet" title="Save your answers as one file" onClick={save}>
            Hand in
          </button>
        )}
        <button type="button" class="quiet" onClick={leave}>
          {isPreview ? "Back to editing" : "Leave"}
        </button>
      </div>
      {finished ? (
        <Ending engine={engine} lesson={lesson} place={place} notebook={notebook} onHandIn={save} />
      ) : (
        <QuestionStep lesson={lesson} question={question} place={place} notebook={notebook} />
      )}
      {faults.map((fault) => (
        <p key={fault} class="lesson-fault" role="alert">
          {fault}
        </p>
      ))}
    </section>
  );
}

/** The lesson of the link, at the reader's place. */
export function LessonCard({ engine, place }: Props) {
  const [lesson, text] = [current.value, currentText.value];
  if (lesson === undefined || text === undefined) {
    const remedy = place.own ? "Ask for its file, and open that." : "See Lessons for the others.";
    return <Unavailable reason={`This link belongs to a lesson that is not here. ${remedy}`} />;
  }
  if (typeof lesson === "string") return <Unavailable reason={`This lesson cannot be opened. ${lesson}`} />;
  return <Card engine={engine} place={place} lesson={lesson} text={text} />;
}
