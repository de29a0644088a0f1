/** The files of `lessons/`, and the lessons that the reader has opened. */

import { type Bindings, messageOf } from "../../solver/engine.ts";
import { type Lesson, readLesson } from "./lesson.ts";
import type { Origin } from "./place.ts";
import { store, stored, storedKeys, storedObject } from "./storage.ts";

/** Before an opened lesson's id. */
const OPENED = "eigendrift.opened.";
/** Before a file's name. Release 0.1 kept a lesson's text so. */
const NAMED = "eigendrift.lesson.";
/** The bytes of a text, as JSON, that leave room in a link's view for all else. */
const MOST_LINKED_BYTES = 96_000;

const files = import.meta.glob<string>("../../../lessons/*.txt", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** Texts by name. A number before a file's name only sets the order, so renumbering breaks no link. */
const SHIPPED = new Map(
  Object.entries(files)
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([path, text]) => [path.replace(/^.*\/(\d+-)?|\.txt$/g, ""), text]),
);

export const SHIPPED_NAMES = [...SHIPPED.keys()];

/** A lesson that the reader has opened, under its `key` in the storage. */
export interface Opened {
  key: string;
  text: string;
  name?: string;
}

/** What tells a lesson from others: the 64-bit FNV-1a hash of its text, whatever its line endings. */
function idOf(text: string): string {
  const bytes = new TextEncoder().encode(text.replace(/\r\n?/g, "\n").trim());
  const mix = (hash: bigint, byte: number) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return bytes.reduce(mix, 0xcbf29ce484222325n).toString(16);
}

/** The latest first. */
export function openedLessons(): Opened[] {
  const read = (key: string) => ({ time: 0, text: "", ...storedObject(key), key });
  const opened: Opened[] = storedKeys(OPENED)
    .map(read)
    .sort((a, b) => b.time - a.time);
  const named = storedKeys(NAMED).map((key) => ({
    key,
    text: stored(key) ?? "",
    name: key.slice(NAMED.length),
  }));
  return [...opened, ...named.filter(({ text }) => !opened.some((other) => other.text === text))];
}

export function remember(text: string, name: string | undefined) {
  store(OPENED + idOf(text), { text, name, time: Date.now() });
}

export function forget({ key, text }: Opened) {
  for (const other of [key, ...storedKeys(NAMED).filter((other) => stored(other) === text)])
    store(other, undefined);
}

/** How a link names an own lesson: by its text, if that fits. */
export function ownOrigin(text: string, name?: string): Origin {
  const fits = new Blob([JSON.stringify(text)]).size <= MOST_LINKED_BYTES;
  return { name, own: true, ...(fits ? { text } : { id: idOf(text) }) };
}

export function textOf({ name = "", own, text, id }: Origin): string | undefined {
  if (!own) return SHIPPED.get(name);
  if (text !== undefined) return text;
  if (id !== undefined) return openedLessons().find(({ key }) => key === OPENED + id)?.text;
  return openedLessons().find((lesson) => lesson.name === name)?.text ?? stored(NAMED + name);
}

/** What the reader's work is kept under. A shipped lesson's outlasts a change of its words. */
export function workName({ name = "", own }: Origin, text: string): string {
  return own ? idOf(text) : name;
}

/** The lesson, or what is wrong with it. */
export function lessonOrFault(engine: Bindings, text: string): Lesson | string {
  try {
    return readLesson(engine, text);
  } catch (error) {
    return messageOf(error);
  }
}
