/** Moving through a lesson. */

import { computed } from "@preact/signals";

import { loadEngine } from "../../solver/engine.ts";
import { AUTHORS_KEYS } from "../../state/author.ts";
import { openScene, type PartialScene } from "../../state/runs.ts";
import { bindings, scene } from "../../state/signals.ts";
import { viewWithout } from "../../state/view.ts";
import { readText } from "../../ui/files.ts";
import { checkSize, LESSON_MEGABYTES } from "../../ui/limits.ts";
import { type Lesson, readLesson } from "./lesson.ts";
import { lessonOrFault, ownOrigin, remember, textOf } from "./library.ts";
import { type Place, place } from "./place.ts";

export const currentText = computed(() => place.value && textOf(place.value));
/** The lesson of the place, or what is wrong with it. */
export const current = computed(() =>
  bindings.value && currentText.value !== undefined
    ? lessonOrFault(bindings.value, currentText.value)
    : undefined,
);

function stateAt({ questions }: Lesson, { question = 1, tried }: Place): PartialScene | undefined {
  return questions[question - 1]?.[tried ? "after" : "before"].state;
}

/** The title, note and hidden controls that are the link's author's, and not the present question's. */
function authorsPart(): Record<string, unknown> {
  const [view, lesson, at] = [scene.value?.view ?? {}, current.value, place.value];
  const questions = (typeof lesson === "object" && at ? stateAt(lesson, at)?.view : undefined) ?? {};
  const value = (key: string) =>
    key in questions && JSON.stringify(questions[key]) === JSON.stringify(view[key])
      ? at?.covered?.[key]
      : view[key];
  return Object.fromEntries(
    AUTHORS_KEYS.flatMap((key) => (value(key) === undefined ? [] : [[key, value(key)]])),
  );
}

/** Shows the state of a place, as a rule as a new entry of the history. */
export function goTo(lesson: Lesson, to: Place, { newEntry = true } = {}) {
  const [state, authors] = [stateAt(lesson, to), authorsPart()];
  if (!state) return;
  const covered = viewWithout(
    authors,
    AUTHORS_KEYS.filter((key) => !(key in (state.view ?? {}))),
  );
  const next: Place = { ...to, covered: Object.keys(covered).length > 0 ? covered : undefined };
  openScene({ ...state, view: { ...authors, ...state.view, lesson: next } }, { isForeign: to.own, newEntry });
}

/** Closes the lesson, and takes away what it hid or wrote. The run stays. */
export function leave() {
  const now = scene.value;
  if (now)
    scene.value = {
      ...now,
      view: { ...viewWithout(now.view, ["lesson", ...AUTHORS_KEYS]), ...authorsPart() },
    };
}

/** Starts the lesson in a file. Throws if it has a fault. */
export async function openLessonFile(file: File) {
  checkSize(file, "a lesson", LESSON_MEGABYTES);
  const text = await readText(file);
  const lesson = readLesson((await loadEngine()).bindings, text);
  remember(text, file.name);
  goTo(lesson, { ...ownOrigin(text, file.name), question: 1 });
}
