/** The keys of a link's view, and the values that each takes. They keep their meaning for ever. */

import type { Function as Field, Part, Step, Varied } from "../solver/types.ts";

/** The functions that every run tries for. */
export const FIELDS = ["q", "p", "p0"] as const;
const PARTS: readonly Part[] = ["phase", "modulus", "real", "imaginary"];
export const STEPS: readonly Step[] = ["points", "simulate", "decay", "least-squares", "train"];
export const VARIED: readonly Varied[] = ["start", "slices", "modes"];
export const SPACES = ["cloud", "marginal", "slice"] as const;
const PANELS = ["field", "response", "spectrum", "check", "compare", "trajectory", "sweep", "lemma"] as const;
export type Panel = (typeof PANELS)[number];

/** What a link can hide. features/share/hidden.css hides it. */
export const HIDEABLE = {
  gallery: "Gallery",
  equations: "Equations",
  editor: "Editor",
  parameters: "Parameters",
  settings: "Settings",
  result: "Result",
  steps: "Five steps",
  tabs: "Picture tabs",
};
export const HIDEABLE_KEYS = Object.keys(HIDEABLE) as (keyof typeof HIDEABLE)[];

/** The most values of a sweep. Each one's networks stay in memory. The command line takes more. */
export const MOST_VALUES = 200;

interface Key<Value> {
  /** Checks a value, which comes from a link and may be anything. */
  read: (stored: unknown) => Value | undefined;
  /** What it takes, in words. */
  takes: string;
  outlastsModel?: true;
}

function oneOf<const Value>(values: readonly Value[]): Key<Value> {
  return { read: (stored) => values.find((value) => value === stored), takes: `one of ${values.join(", ")}` };
}

function when<Value>(takes: string, fits: (stored: unknown) => boolean): Key<Value> {
  return { read: (stored) => (fits(stored) ? (stored as Value) : undefined), takes };
}

function pair(takes: string, fits: (entry: unknown) => boolean) {
  return when<[number, number]>(
    takes,
    (stored) => Array.isArray(stored) && stored.length === 2 && stored.every(fits),
  );
}

const lasting = <Value>(key: Key<Value>): Key<Value> => ({ ...key, outlastsModel: true });

const flag = oneOf([true, false]);
const number = when<number>("a number", Number.isFinite);
const text = when<string>("a text", (stored) => typeof stored === "string" && stored !== "");
const record = when<Record<string, unknown>>(
  "an object",
  (stored) => typeof stored === "object" && stored !== null,
);
const slices = pair("two whole numbers, such as [4, 30]", Number.isInteger);
/** `null` stands for an entry that is left at its default. */
const numbers: Key<(number | null)[]> = {
  read: (stored) => (Array.isArray(stored) ? stored.map((entry) => number.read(entry) ?? null) : undefined),
  takes: "a list of numbers, such as [0, 1]",
};
const hidden: Key<typeof HIDEABLE_KEYS> = {
  read(stored) {
    const known = Array.isArray(stored) ? HIDEABLE_KEYS.filter((key) => stored.includes(key)) : [];
    return known.length > 0 ? known : undefined;
  },
  takes: `any of ${HIDEABLE_KEYS.join(", ")}`,
};

export const VIEW_KEYS = {
  panel: lasting(oneOf(PANELS)),
  step: oneOf(STEPS),
  field: oneOf<Field>([...FIELDS, "isostable"]),
  part: oneOf(PARTS),
  mode: number,
  space: oneOf(SPACES),
  axes: numbers,
  through: numbers,
  turn: numbers,
  threshold: number,
  particles: flag,
  cycle: flag,
  nullclines: flag,
  isochrons: flag,
  trace: number,
  kicked: number,
  peak: number,
  effects: flag,
  zoom: numbers,
  forwardWindow: slices,
  backwardWindow: slices,
  fits: flag,
  varied: lasting(oneOf(VARIED)),
  sweepOver: text,
  sweepRange: pair("two numbers, such as [0.1, 0.5]", Number.isFinite),
  sweepCount: when<number>(
    `a whole number from 1 to ${MOST_VALUES}`,
    (stored) => Number.isInteger(stored) && Number(stored) >= 1 && Number(stored) <= MOST_VALUES,
  ),
  pinned: lasting(record),
  title: lasting(text),
  note: lasting(text),
  hide: lasting(hidden),
  lesson: lasting(record),
};

export type ViewKey = keyof typeof VIEW_KEYS;
export type ValueOf<Name extends ViewKey> = NonNullable<ReturnType<(typeof VIEW_KEYS)[Name]["read"]>>;

export function isViewKey(name: string): name is ViewKey {
  return Object.hasOwn(VIEW_KEYS, name);
}
