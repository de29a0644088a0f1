/** Where the reader is in a lesson. The link holds it, so it survives a reload and Back. */

import { computed } from "@preact/signals";

import { viewOption } from "../../state/view.ts";

/** A lesson of `lessons/` by its `name`, or someone's `own`, whose name is that of its file. */
export interface Origin {
  name?: string;
  own?: boolean;
  /** The whole of an own lesson. */
  text?: string;
  /** Stands for a text that is too long for a link, and that this browser has kept. */
  id?: string;
}

export interface Place extends Origin {
  /** Counted from 1, as is `guess`. A link without one begins the lesson. */
  question?: number;
  /** The prediction that the reader chose, in a link of release 0.1. */
  guess?: number;
  /** Whether the answer is shown. */
  tried?: boolean;
  /** Whether the reader has gone past the last answer. */
  finished?: boolean;
  /** The title, note and hidden controls of the link's author, where the question has its own. */
  covered?: Record<string, unknown>;
}

const ordinal = (stored: unknown) =>
  Number.isInteger(stored) && Number(stored) >= 1 ? Number(stored) : undefined;
const words = (stored: unknown) => (typeof stored === "string" ? stored : undefined);

function readPlace(stored: Record<string, unknown>): Place | undefined {
  const [name, text, id] = [stored.name, stored.text, stored.id].map(words);
  if ((name ?? text ?? id) === undefined) return undefined;
  return {
    name,
    own: stored.own === true || (text ?? id) !== undefined || undefined,
    text,
    id,
    question: ordinal(stored.question),
    guess: ordinal(stored.guess),
    tried: stored.tried === true || undefined,
    finished: stored.finished === true || undefined,
    covered: typeof stored.covered === "object" && stored.covered ? { ...stored.covered } : undefined,
  };
}

const option = viewOption("lesson");

export const place = computed(() => option.chosen.value && readPlace(option.chosen.value));

/** Changes the place, and leaves the run and the rest of the view as they are. */
export function amendPlace(changes: Partial<Place>) {
  option.choose({ ...place.peek(), ...changes });
}

export function originOf({ name, own, text, id }: Place): Origin {
  return { name, own, text, id };
}
