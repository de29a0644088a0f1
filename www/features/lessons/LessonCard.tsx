import { useId, useMemo } from "preact/hooks";

import type { Bindings } from "../../solver/engine.ts";
import { reportSoFar, status } from "../../state/signals.ts";
import { complex, percent } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import type { Lesson, Passage, Question } from "./lesson.ts";
import { goTo, lessonOrFault, SHIPPED_NAMES, textOf } from "./library.ts";
import { type Place, placeOption } from "./place.ts";
import "./lessons.css";

function leave() {
  placeOption.choose(undefined);
}

function Prose({ paragraphs }: Passage) {
  return paragraphs.map((text, index) => <p key={index}>{text}</p>);
}

function Predictions({ question, place }: { question: Question; place: Place }) {
  const group = useId();
  if (question.predictions.length === 0) return <p class="verdict">Make your prediction, then try it.</p>;
  return (
    <div class="predictions" role="radiogroup" aria-label="Your prediction">
      {question.predictions.map(({ text }, index) => (
        <label key={index}>
          <input
            type="radio"
            name={group}
            checked={place.guess === index + 1}
            onChange={() => placeOption.choose({ ...place, guess: index + 1 })}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

function Explanation({ question: { predictions, after }, place }: { question: Question; place: Place }) {
  const guess = predictions[(place.guess ?? 0) - 1];
  const answer = guess?.right ? guess : predictions.find(({ right }) => right);
  const verdict = guess ? (guess.right ? "You were right:" : "Not quite. The answer:") : "The answer:";
  return (
    <>
      {answer && (
        <p class="verdict">
          {verdict} {answer.text}
        </p>
      )}
      <Prose {...after} />
    </>
  );
}

/** The figures that explanations refer to. With the card open, the whole result may be off the screen. */
function Outcome() {
  if (!reportSoFar.value) return <span>{status.value === "running" && "Computing…"}</span>;
  const { lambda1, errors } = reportSoFar.value;
  return (
    <span>
      λ₁ = {complex(lambda1)}, and Q’s estimated error is {percent(errors.q)}
    </span>
  );
}

/** What the main button says and does. It stays one element throughout, so it keeps the keyboard's focus. */
function nextAction(engine: Bindings, lesson: Lesson, place: Place): [string, () => void] {
  const { name, own, question, tried } = place;
  if (!tried) return ["Try it", () => goTo(lesson, { ...place, tried: true })];
  if (question < lesson.questions.length)
    return ["Next", () => goTo(lesson, { name, own, question: question + 1 })];
  const nextName = own ? undefined : SHIPPED_NAMES[SHIPPED_NAMES.indexOf(name) + 1];
  if (nextName === undefined) return ["Finish", leave];
  const next = lessonOrFault(engine, textOf({ name: nextName }) ?? "");
  return typeof next === "string"
    ? ["Finish", leave]
    : ["Next lesson", () => goTo(next, { name: nextName, question: 1 })];
}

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

/** The present question of a lesson: its predictions, and once tried, its explanation. */
export function LessonCard({ engine, place }: { engine: Bindings; place: Place }) {
  const text = textOf(place);
  const lesson = useMemo(() => text && lessonOrFault(engine, text), [engine, text]);
  if (!lesson) {
    const remedy = place.own
      ? "Ask for its file, and open that under Lessons."
      : "See Lessons for the others.";
    return <Unavailable reason={`This link belongs to a lesson that is not here. ${remedy}`} />;
  }
  if (typeof lesson === "string") return <Unavailable reason={`This lesson cannot be opened. ${lesson}`} />;
  const question = lesson.questions[place.question - 1];
  if (!question) return <Unavailable reason={`This lesson has no question ${place.question}.`} />;

  const { name, own, tried } = place;
  const previous = tried
    ? { ...place, tried: false }
    : { name, own, question: place.question - 1, tried: true };
  const [action, act] = nextAction(engine, lesson, place);
  return (
    <section class={own ? "band card lesson quoted" : "band card lesson"} aria-label="Lesson">
      <div class="band-head">
        <h2>{lesson.title}</h2>
        <p>
          Question {place.question} of {lesson.questions.length}
          {own && `, from the file ${name}`}
        </p>
        {tried && <Outcome />}
        <button type="button" class="quiet" title="Undo your own changes" onClick={() => goTo(lesson, place)}>
          Reset
        </button>
        <button type="button" class="quiet" onClick={leave}>
          Leave
        </button>
      </div>
      <div class="lesson-text" aria-live="polite" tabIndex={0}>
        <div>
          <Prose {...question.before} />
        </div>
        <div>
          {tried ? (
            <Explanation question={question} place={place} />
          ) : (
            <Predictions question={question} place={place} />
          )}
        </div>
      </div>
      <div class="lesson-moves">
        <button type="button" disabled={previous.question < 1} onClick={() => goTo(lesson, previous)}>
          Previous
        </button>
        <button type="button" class="primary" onClick={act}>
          {action}
        </button>
      </div>
    </section>
  );
}
