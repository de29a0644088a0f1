import { useId, useLayoutEffect } from "preact/hooks";

import { matchesCurrentRun, withDefaults } from "../../state/runs.ts";
import { hideOption } from "../../state/author.ts";
import { outline, outlineOf, report, reportSoFar, sameStates, scene, status } from "../../state/signals.ts";
import { complex, percent } from "../../ui/format.ts";
import { Words } from "../../ui/Words.tsx";
import { AnswerBox } from "./AnswerBox.tsx";
import type { Lesson, Question } from "./lesson.ts";
import { goTo } from "./navigation.ts";
import { amendPlace, originOf, type Place } from "./place.ts";
import { Prose } from "./Prose.tsx";
import { type Notebook, sighting } from "./work.ts";

interface ChoiceProps {
  question: Question;
  guess: number | undefined;
}

function Predictions({ question, guess, onGuess }: ChoiceProps & { onGuess: (guess: number) => void }) {
  const group = useId();
  if (question.predictions.length === 0) return null;
  return (
    <div class="predictions" role="radiogroup" aria-label="Your prediction">
      {question.predictions.map(({ text }, index) => (
        <label key={index}>
          <input
            type="radio"
            name={group}
            checked={guess === index + 1}
            onChange={() => onGuess(index + 1)}
          />
          <span>
            <Words text={text} />
          </span>
        </label>
      ))}
    </div>
  );
}

/** The figures that explanations refer to. With the card open, the whole result may be off the screen. */
function Outcome() {
  if (hideOption.chosen.value?.includes("result")) return null;
  const known = reportSoFar.value;
  return (
    <p class="lesson-outcome">
      {known
        ? `λ₁ = ${complex(known.lambda1)}, and Q’s estimated error is ${percent(known.errors.q)}`
        : status.value === "running" && "Computing…"}
    </p>
  );
}

function Explanation({ question: { predictions, after }, guess }: ChoiceProps) {
  const chosen = predictions[(guess ?? 0) - 1];
  const answer = chosen?.right ? chosen : predictions.find(({ right }) => right);
  const verdict = chosen ? (chosen.right ? "You were right:" : "Not quite. The answer:") : "The answer:";
  return (
    <div class="explanation">
      {answer && (
        <p class="verdict">
          {verdict} <Words text={answer.text} />
        </p>
      )}
      <Prose {...after} />
      <Outcome />
    </div>
  );
}

/** Whether the page shows the oscillator of this `model`, edited or not. */
function isShown(model: string): boolean {
  const [own, shown] = [outlineOf(model), outline.value];
  return !own || (own.title === shown?.title && sameStates(own.states, shown.states));
}

interface Props {
  lesson: Lesson;
  question: Question;
  place: Place;
  notebook: Notebook;
}

/** One question: its predictions, and once it is tried, its explanation. */
export function QuestionStep({ lesson, question, place, notebook }: Props) {
  const { question: number = 1, tried } = place;
  const [answer, origin] = [notebook.answer(number), originOf(place)];
  const guess = answer.guess ?? (tried ? place.guess : undefined);
  const { model, settings } = question[tried ? "after" : "before"].state;

  const digest = report.value?.digest;
  useLayoutEffect(() => {
    if (tried && digest && matchesCurrentRun({ model, settings: withDefaults(settings ?? {}) })) {
      notebook.note(number, { seen: sighting(scene.peek()) });
    }
  }, [notebook, number, tried, digest, model, settings]);

  function tryIt() {
    notebook.note(number, { first: answer.first ?? { guess: answer.guess, text: answer.text } });
    goTo(lesson, { ...place, question: number, tried: true });
    // Its result joins it once the run has finished.
    if (!answer.seen) notebook.note(number, { seen: sighting(scene.peek()) });
  }
  const [action, act]: [string, () => void] = !tried
    ? ["Try it", tryIt]
    : number < lesson.questions.length
      ? ["Next", () => goTo(lesson, { ...origin, question: number + 1 })]
      : ["Finish", () => amendPlace({ finished: true })];
  const previous = tried ? { ...place, tried: false } : { ...origin, question: number - 1, tried: true };
  const isAstray = !isShown(model);
  return (
    <>
      <div class="lesson-text">
        <div class="asked" aria-live="polite">
          <Prose {...question.before} />
        </div>
        <div aria-live="polite">
          {isAstray && (
            <p class="note caution">The page shows another model. Reset brings back the lesson’s.</p>
          )}
          {tried && !isAstray && <Explanation question={question} guess={guess} />}
          {!tried && (
            <Predictions
              question={question}
              guess={guess}
              onGuess={(guess) => notebook.note(number, { guess })}
            />
          )}
        </div>
        <AnswerBox
          key={number}
          notebook={notebook}
          question={number}
          isOpen={question.predictions.length === 0}
        />
      </div>
      <div class="lesson-moves">
        <button type="button" disabled={!tried && number === 1} onClick={() => goTo(lesson, previous)}>
          Previous
        </button>
        {/* It stays one element throughout, so it keeps the keyboard's focus. */}
        <button type="button" class="primary" onClick={act}>
          {action}
        </button>
      </div>
    </>
  );
}
