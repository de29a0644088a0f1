/** Writes a lesson as the text of its file. */

import type { Settings } from "../../../solver/types.ts";
import { fragmentOf } from "../../../state/address.ts";
import { GALLERY } from "../../../state/gallery.ts";
import { type PartialScene, withDefaults } from "../../../state/runs.ts";
import { sameMeaning } from "../../../state/signals.ts";
import type { Lesson, Passage } from "../lesson.ts";
import { FIRST_LINE, SECTION } from "../sections.ts";

/** Indented lines continue an entry. An invisible character keeps one from being read as a section. */
function entry(key: string, lines: string[]): string {
  const [first = "", ...rest] = lines;
  const continued = rest.map((line) => line && `  ${SECTION.test(line) ? "\u2060" : ""}${line}`);
  return [`${key}: ${first}`.trimEnd(), ...continued].join("\n");
}

function prose(key: string, paragraphs: string[]): string {
  return entry(
    key,
    paragraphs.flatMap((text, index) => [...(index > 0 ? [""] : []), text.replace(/\s+/g, " ").trim()]),
  );
}

function valueText(value: unknown): string {
  const isWord = typeof value === "string" && /^(?!true$|false$|null$)[a-z][\w-]*$/i.test(value);
  // A true minus sign would be read as a hyphen.
  return isWord ? value : JSON.stringify(value).replaceAll("−", "\\u2212");
}

/** Each value by its key in a lesson. */
function flattened(settings: Partial<Settings> = {}): Map<string, string> {
  const { set, choices, ...rest } = { isostable: false, ...withDefaults(settings) };
  const groups = Object.entries({ "": rest, "set.": set, "choices.": choices });
  const entries = groups.flatMap(([prefix, group]) =>
    Object.entries(group).flatMap(([name, value]) =>
      value === null ? [] : [[prefix + name, valueText(value)] as const],
    ),
  );
  return new Map(entries);
}

/** The entry for a model, unless it would not survive the reader, which trims each line. */
function modelEntry(model: string): string | undefined {
  const name = GALLERY.find(({ text }) => text === model)?.name;
  if (name) return `model: ${name}`;
  const lines = model
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const survives =
    model.includes("=") && !lines.some((line) => SECTION.test(line)) && sameMeaning(model, lines.join("\n"));
  return survives ? entry("model", ["", ...lines]) : undefined;
}

/** The entries that turn an `inherited` state into this one. */
function stateEntries(state: PartialScene, inherited: Partial<PartialScene>): string[] {
  const { model, settings = {}, view = {} } = state;
  const [wanted, had] = [flattened(settings), flattened(inherited.settings)];
  const entries = [];
  // Only the model's line clears parameters and choices.
  if (model !== inherited.model || [...had.keys()].some((key) => !wanted.has(key))) {
    const line = modelEntry(model);
    if (!line)
      return [`link: ${fragmentOf({ model, settings: withDefaults(settings), view, recorded: null }) ?? ""}`];
    entries.push(line);
    for (const key of had.keys()) if (key.includes(".")) had.delete(key);
  }
  for (const [key, value] of wanted) if (had.get(key) !== value) entries.push(`${key}: ${value}`);
  if (JSON.stringify(view) === JSON.stringify(inherited.view ?? {})) return entries;
  // Any line about the view drops the inherited one.
  const keys = Object.entries(Object.keys(view).length > 0 ? view : { panel: "field" });
  return [...entries, ...keys.map(([key, value]) => `view.${key}: ${valueText(value)}`)];
}

export function writeLesson({ title, summary, questions }: Omit<Lesson, "doubts">): string {
  const first = questions[0]?.before.state;
  const base = first && { model: first.model };
  const text = ({ paragraphs }: Passage) => prose("text", paragraphs);
  const sections = [
    [FIRST_LINE],
    [
      prose("title", [title]),
      ...(summary.trim() ? [prose("summary", [summary])] : []),
      ...(base ? stateEntries(base, {}) : []),
    ],
    ...questions.flatMap(({ before, predictions, after }) => [
      [
        "[question]",
        ...stateEntries(before.state, base ?? {}),
        text(before),
        ...predictions.map(({ text, right }) => prose(right ? "right" : "wrong", [text])),
      ],
      ["[answer]", ...stateEntries(after.state, before.state), text(after)],
    ]),
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
