/** The lesson that is being made. This browser keeps it until another is begun. */

import { computed } from "@preact/signals";

import type { PartialScene } from "../../../state/runs.ts";
import { scene } from "../../../state/signals.ts";
import { ownView } from "../../../state/view.ts";
import type { Lesson, Passage, Question } from "../lesson.ts";
import { maker } from "../making.ts";
import { leave } from "../navigation.ts";
import { store, storedObject } from "../storage.ts";
import { writeLesson } from "./write.ts";

const KEY = "eigendrift.draft";

/** What a question's or an answer's field holds, and its scene. An answer without one leaves the question's. */
export interface DraftPassage {
  text: string;
  state?: PartialScene;
}

export interface DraftQuestion {
  before: Required<DraftPassage>;
  predictions: Question["predictions"];
  after: DraftPassage;
}

export interface Draft {
  title: string;
  summary: string;
  questions: DraftQuestion[];
}

export const draft = computed(() => storedObject(KEY) as Draft | undefined);

export function amend(changes: Partial<Draft>) {
  store(KEY, { title: "", summary: "", questions: [], ...draft.peek(), ...changes });
}

export function presentState(): PartialScene {
  const { model = "", settings, view = {} } = scene.value ?? {};
  return { model, settings, view: ownView(view) };
}

/** Opens the maker: on a `lesson` that is to be changed, on a "new" one, or else on the draft. */
export function beginMaking(lesson?: Lesson | "new") {
  const typed = ({ paragraphs, state }: Passage) => ({ text: paragraphs.join("\n\n"), state });
  const { title = "", summary = "", questions = [] } = typeof lesson === "object" ? lesson : {};
  const drafted = questions.map(({ before, predictions, after }) => ({
    before: typed(before),
    predictions,
    after: typed(after),
  }));
  if (lesson || !draft.value) amend({ title, summary, questions: drafted });
  leave();
  maker.value = { question: 1 };
}

const isFilled = ({ text }: { text: string }) => text.trim() !== "";

/** What a draft lacks, and the number of the question that lacks it. */
export function lackOf({ title, questions }: Draft): [string, number?] | undefined {
  if (title.trim() === "") return ["Give the lesson a title."];
  if (questions.length === 0) return ["Add a question."];
  for (const [index, { before, predictions, after }] of questions.entries()) {
    const [number, offered] = [index + 1, predictions.filter(isFilled)];
    if (!isFilled(before)) return [`Question ${number} has no text.`, number];
    if (offered.length > 0 && !offered.some(({ right }) => right))
      return [`Mark the right choice of question ${number}.`, number];
    if (!isFilled(after)) return [`Question ${number} has no explanation.`, number];
  }
  return undefined;
}

/** The file of a draft that lacks nothing. */
export function textOfDraft({ questions, ...head }: Draft): string {
  const passage = (text: string, state: PartialScene) => ({
    paragraphs: text.trim().split(/\n\s*\n/),
    state,
  });
  const finished = questions.map(({ before, predictions, after }) => ({
    before: passage(before.text, before.state),
    predictions: predictions.filter(isFilled),
    after: passage(after.text, after.state ?? before.state),
  }));
  return writeLesson({ ...head, questions: finished });
}
