/** Reads a lesson, and checks every state in it. docs/how-to/homework.md describes the format. */

import { type Bindings, messageOf } from "../../solver/engine.ts";
import { readNumber } from "../../solver/settings.ts";
import type { Link, Outline, Settings } from "../../solver/types.ts";
import { GALLERY } from "../../state/gallery.ts";
import type { PartialScene } from "../../state/runs.ts";
import { HIDEABLE, isViewKey, VIEW_KEYS } from "../../state/viewKeys.ts";
import { type Entry, fault, readSections, type Section } from "./sections.ts";

/** Some paragraphs, and the state of the page that goes with them. */
export interface Passage {
  paragraphs: string[];
  state: PartialScene;
}

export interface Question {
  before: Passage;
  predictions: { text: string; right: boolean }[];
  after: Passage;
}

export interface Lesson {
  title: string;
  summary: string;
  questions: Question[];
  /** Lines about the view that have no effect. They are no faults, since release 0.1 opened such lessons. */
  doubts: string[];
}

/** A state so far. The lines before the first question need not name a model. */
type Draft = Partial<PartialScene>;

const PREDICTION_KEYS = ["right", "wrong"];
const STATE_KEY = /^(model|link|seed|effort|modes|isostable|recipe|(set|choices|view)\..+)$/;

const unwrapped = (text: string) => text.replace(/\s+/g, " ");

function valueOf({ entries }: Section, wanted: string) {
  return entries.find(({ key }) => key === wanted)?.value;
}

function required(section: Section, key: string): string {
  const value = valueOf(section, key);
  if (value === undefined) throw fault(section.line, `a line “${key}: …” must follow`);
  return value;
}

function checkKeys({ entries }: Section, prose: string[]) {
  for (const [index, { key, line }] of entries.entries()) {
    if (!prose.includes(key) && !STATE_KEY.test(key)) {
      const known = [
        ...prose,
        "model, link, seed, effort, modes, isostable, recipe, set.NAME, choices.NAME and view.KEY",
      ];
      throw fault(line, `“${key}” is not a key here. The keys are ${known.join(", ")}`);
    }
    if (!PREDICTION_KEYS.includes(key) && entries.findIndex((entry) => entry.key === key) < index) {
      throw fault(line, `“${key}” is given twice in one section`);
    }
  }
}

function jsonOrWord(value: string): unknown {
  // A comma may be meant to part two numbers.
  const number = value.includes(",") ? undefined : readNumber(value);
  if (number !== undefined) return number;
  try {
    return JSON.parse(value.replaceAll("−", "-"));
  } catch {
    if (/^[[{"]/.test(value)) throw new Error(`${value} is not valid JSON`);
    return unwrapped(value);
  }
}

/** A title or a note is text whatever it looks like, and what is hidden may be listed without brackets. */
function viewValue(name: string, value: string): unknown {
  if (["title", "note"].includes(name) && !/^".*"$/s.test(value)) return unwrapped(value);
  return name === "hide" && !value.startsWith("[")
    ? value.replaceAll('"', "").split(/[\s,]+/)
    : jsonOrWord(value);
}

/** Why a line about the view has no effect, if it has none. */
function doubtOf({ key, value }: Entry): string | undefined {
  const name = key.slice("view.".length);
  if (!isViewKey(name)) return `the view has no key “${name}”. It has ${Object.keys(VIEW_KEYS).join(", ")}`;
  const given = viewValue(name, value);
  const fits =
    name === "hide"
      ? Array.isArray(given) && given.every((entry) => Object.hasOwn(HIDEABLE, String(entry)))
      : VIEW_KEYS[name].read(given) !== undefined || (name === "panel" && given === "particles");
  return fits ? undefined : `“${key}” takes ${VIEW_KEYS[name].takes}, and not “${unwrapped(value)}”`;
}

function doubtsOf({ entries }: Section): string[] {
  return entries.flatMap((entry) => {
    const doubt = entry.key.startsWith("view.") ? doubtOf(entry) : undefined;
    return doubt === undefined ? [] : [fault(entry.line, doubt).message];
  });
}

function modelText(value: string): string {
  if (value.includes("=")) return `${value}\n`;
  const text = GALLERY.find(({ name }) => name === value)?.text;
  if (text) return text;
  throw new Error(`the gallery has no “${value}”. It has ${GALLERY.map(({ name }) => name).join(", ")}`);
}

/** `draft` with one entry applied. */
function changed(engine: Bindings, draft: Draft, { key, value }: Entry): Draft {
  const { settings = {} } = draft;
  const [group, name = ""] = key.split(/\.(.*)/);
  if (group === "set" && typeof jsonOrWord(value) !== "number")
    throw new Error(`“${value}” is not a number such as 0.25`);
  switch (group) {
    case "link": {
      const { model, settings, view } = JSON.parse(engine.decodeLink(value.replace(/^[^#]*#/, ""))) as Link;
      return { model, settings, view };
    }
    case "model":
      return { ...draft, model: modelText(value), settings: { ...settings, set: {}, choices: {} } };
    case "view":
      return { ...draft, view: { ...draft.view, [name]: viewValue(name, value) } };
    case "set":
    case "choices":
      return {
        ...draft,
        settings: { ...settings, [group]: { ...settings[group], [name]: jsonOrWord(value) } },
      };
    default:
      return { ...draft, settings: { ...settings, [key]: jsonOrWord(value) } };
  }
}

function check(engine: Bindings, { model, settings = {} }: Draft) {
  const { set } = JSON.parse(engine.completeSettings(JSON.stringify(settings))) as Settings;
  const names = model
    ? (JSON.parse(engine.outline(model, "{}")) as Outline).parameters.map(({ name }) => name)
    : [];
  const unknown = Object.keys(set).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new Error(`the model has no parameter “${unknown}”. It has ${names.join(", ") || "none"}`);
}

/** `base` with a section's changes. Any line about the view replaces the whole of the inherited one. */
function stateOf(engine: Bindings, base: Draft, { entries }: Section): Draft {
  const rank = ({ key }: Entry) => ["model", "link"].indexOf(key);
  const changes = entries.filter(({ key }) => STATE_KEY.test(key)).sort((a, b) => rank(b) - rank(a));
  let draft = changes.some(({ key }) => key.startsWith("view.")) ? { ...base, view: {} } : base;
  for (const entry of changes) {
    try {
      draft = changed(engine, draft, entry);
      check(engine, draft);
    } catch (error) {
      throw fault(entry.line, `in “${entry.key}”, ${messageOf(error)}`);
    }
  }
  return draft;
}

function passage(engine: Bindings, base: Draft, section: Section): Passage {
  const { model, ...rest } = stateOf(engine, base, section);
  if (model === undefined) throw fault(section.line, "this question needs a “model” or a “link”");
  return {
    paragraphs: required(section, "text")
      .split(/\n{2,}/)
      .map(unwrapped),
    state: { model, ...rest },
  };
}

function readQuestion(
  engine: Bindings,
  base: Draft,
  asked: Section,
  answered: Section | undefined,
): Question {
  if (asked.name !== "question") throw fault(asked.line, `expected [question], and found [${asked.name}]`);
  if (answered?.name !== "answer")
    throw fault((answered ?? asked).line, "each [question] needs its [answer] next");
  checkKeys(asked, ["text", ...PREDICTION_KEYS]);
  checkKeys(answered, ["text"]);
  const predictions = asked.entries
    .filter(({ key }) => PREDICTION_KEYS.includes(key))
    .map(({ key, value }) => ({ text: unwrapped(value), right: key === "right" }));
  if (predictions.length > 0 && !predictions.some(({ right }) => right)) {
    throw fault(asked.line, "this question has “wrong” predictions, but no “right” one");
  }
  const before = passage(engine, base, asked);
  return { before, predictions, after: passage(engine, before.state, answered) };
}

/** Throws an error that names the line, if the lesson has a fault. */
export function readLesson(engine: Bindings, text: string): Lesson {
  const [head, ...sections] = readSections(text);
  checkKeys(head, ["title", "summary"]);
  const title = unwrapped(required(head, "title"));
  const base = stateOf(engine, {}, head);
  const questions = sections.flatMap((section, index) =>
    index % 2 === 0 ? [readQuestion(engine, base, section, sections[index + 1])] : [],
  );
  if (questions.length === 0) throw new Error("A lesson needs at least one [question].");
  const summary = unwrapped(valueOf(head, "summary") ?? "");
  return { title, summary, questions, doubts: [head, ...sections].flatMap(doubtsOf) };
}
