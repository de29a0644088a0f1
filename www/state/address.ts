/**
 * Keeps the address and the browser's history in step with the page. The address holds the scene as a link. What a
 * link must not carry, such as a half-typed text, goes in `history.state`, which survives a reload and belongs to
 * one tab and one address.
 */

import { computed, effect, untracked } from "@preact/signals";

import type { Bindings } from "../solver/engine.ts";
import {
  bindings,
  demands,
  draft,
  editing,
  fallback,
  isLoaded,
  type Rejection,
  rejection,
  type Scene,
  scene,
} from "./signals.ts";

/** Browsers refuse bursts of changes to the history. This is the wait after a keystroke or a refusal. */
const WRITE_DELAY_MILLISECONDS = 300;
/**
 * The key in `sessionStorage` for entries as they were when they were left, by a reload or by Back. They hold the last
 * keystrokes, which it was then too late to write to the history.
 */
const LEFT_KEY = "eigendrift.entries";
const MOST_LEFT = 8;

export interface Entry {
  /** A random number that is new at each write, by which a write can be recognised. */
  stamp: number;
  /** Whether the address holds a link or a saved run that the user has not agreed to compute. */
  isUnasked?: boolean;
  editing: boolean;
  draft?: string;
  rejection?: Rejection;
  fallback?: Scene;
}

/** A scene as a fragment, or nothing where no link can hold it. */
export function fragmentOf(shown: Scene): string | undefined {
  try {
    return bindings.value && `#${bindings.value.encodeLink(JSON.stringify(shown))}`;
  } catch {
    return undefined;
  }
}

export const fragment = computed(() => scene.value && fragmentOf(scene.value));

/** What comes before the fragment in a link for others. It has no query: a thread count suits one machine only. */
export const PAGE_ADDRESS = location.origin + location.pathname;

/**
 * Decodes a fragment, and throws if it is damaged. `excess` names the limit on links that it exceeds, if any. Only
 * its author can open such a link.
 */
export function readFragment(engine: Bindings, hash: string) {
  return JSON.parse(engine.decodeLink(hash.slice(1))) as Scene & { excess: string | null };
}

let timer: number | undefined;
/** That of the entry that the page shows. After Back, the history has already moved on from it. */
let shownStamp: number | undefined;

const storedEntry = () => (history.state ?? undefined) as Entry | undefined;

function currentEntry(): Entry {
  return {
    stamp: Math.random(),
    isUnasked: !scene.value || demands.value !== undefined || isLoaded.value === true,
    editing: editing.value,
    draft: draft.value,
    rejection: rejection.value,
    fallback: fallback.value?.scene,
  };
}

function writeSoon() {
  timer ??= setTimeout(() => write(), WRITE_DELAY_MILLISECONDS);
}

function cancelPendingWrite() {
  clearTimeout(timer);
  timer = undefined;
}

function write(entry = currentEntry(), method: "replaceState" | "pushState" = "replaceState") {
  cancelPendingWrite();
  // A damaged link has no scene, and stays in the address bar to be looked at.
  const address = scene.value ? location.pathname + location.search + (fragment.value ?? "") : location.href;
  try {
    history[method](entry, "", address);
  } catch {
    // Some browsers throw when they refuse a write and some ignore it, so the outcome is checked instead.
  }
  shownStamp = storedEntry()?.stamp;
  if (shownStamp !== entry.stamp) writeSoon();
}

/** Makes what follows a new entry of the history. `amended` changes the entry that Back returns to. */
export function beginEntry(amended: Partial<Entry> = {}) {
  write({ ...currentEntry(), ...amended });
  write(currentEntry(), "pushState");
}

function storedLeft(): Entry[] {
  try {
    return JSON.parse(sessionStorage.getItem(LEFT_KEY) ?? "[]") as Entry[];
  } catch {
    return [];
  }
}

let left = storedLeft();

/** Keeps what was still to be written to the entry that is being left. */
export function leaveEntry() {
  if (timer === undefined || shownStamp === undefined) return;
  cancelPendingWrite();
  left = [{ ...currentEntry(), stamp: shownStamp }, ...left].slice(0, MOST_LEFT);
  try {
    sessionStorage.setItem(LEFT_KEY, JSON.stringify(left));
  } catch {
    // Without storage, only a reload loses the last moment's keystrokes.
  }
}

/** What this page left in the current entry. An address that was typed or followed has nothing. */
export function readEntry(): Entry | undefined {
  const entry = storedEntry();
  shownStamp = entry?.stamp;
  return left.find(({ stamp }) => stamp === entry?.stamp) ?? entry;
}

/** Keeps the address and its entry up to date from now on. */
export function mirrorInAddress() {
  const hasDraft = computed(() => draft.value !== undefined);
  const urgent = computed(() => [
    scene.value,
    demands.value,
    isLoaded.value,
    editing.value,
    rejection.value,
    fallback.value,
    hasDraft.value,
  ]);
  effect(() => {
    if (urgent.value.some(Boolean)) untracked(write);
  });
  effect(() => {
    if (draft.value !== undefined) writeSoon();
  });
  addEventListener("pagehide", leaveEntry);
}
