/** What the page shows of a run. A link holds it, so a key and its values keep their meaning for ever. */

import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";

import type { Function as Field, Part, Step, Varied } from "../solver/types.ts";
import { outlineOf, scene } from "./signals.ts";

/** The functions that every run tries for. */
export const FIELDS = ["q", "p", "p0"] as const;
export const PARTS: readonly Part[] = ["phase", "modulus", "real", "imaginary"];
export const STEPS: readonly Step[] = ["points", "simulate", "decay", "least-squares", "train"];
export const VARIED: readonly Varied[] = ["start", "slices", "modes"];
export const SPACES = ["cloud", "marginal", "slice"] as const;
export const PANELS = [
  "field",
  "response",
  "spectrum",
  "check",
  "compare",
  "trajectory",
  "sweep",
  "lemma",
] as const;

export type Panel = (typeof PANELS)[number];

/** One key of the view. */
export interface ViewOption<Value> {
  /** `undefined` is the default. A link's value that this version does not know reads as that too. */
  chosen: ReadonlySignal<Value | undefined>;
  choose: (value: Value | undefined) => void;
}

/**
 * The keys that survive a change of model. Declare these in code that loads with the page: a lazily loaded panel
 * might declare its own only after the change.
 */
const lasting = new Set<string>();

/** The view, with the panel `particles` of older links spelt out. It showed Q's phase along the first two states. */
const view = computed((): Record<string, unknown> => {
  const stored = scene.value?.view ?? {};
  if (stored.panel !== "particles") return stored;
  const kept = Object.entries(stored).filter(
    ([key]) => !["panel", "field", "part", "mode", "axes"].includes(key),
  );
  return { ...Object.fromEntries(kept), space: "marginal" };
});

/** Declares a key of the view. `read` checks its value, which comes from a link and may be anything. */
export function viewOption<Value>(
  key: string,
  read: (stored: unknown) => Value | undefined,
  { outlastsModel = false } = {},
): ViewOption<Value> {
  if (outlastsModel) lasting.add(key);
  const stored = computed(() => view.value[key]);
  return {
    chosen: computed(() => read(stored.value)),
    choose(value) {
      const before = scene.peek();
      if (!before) return;
      const entries = Object.entries({ ...view.peek(), [key]: value });
      scene.value = {
        ...before,
        view: Object.fromEntries(entries.filter((entry) => entry[1] !== undefined)),
      };
    },
  };
}

/** A `read` that accepts one of `values`. */
export function oneOf<Value>(values: readonly Value[]) {
  return (stored: unknown) => values.find((value) => value === stored);
}

/** A `read` that accepts a finite number. */
export function finite(stored: unknown): number | undefined {
  return typeof stored === "number" && Number.isFinite(stored) ? stored : undefined;
}

/** A `read` that accepts a list of numbers, with `null` for each entry that is left at its default. */
export function numbers(stored: unknown) {
  return Array.isArray(stored) ? stored.map((entry) => finite(entry) ?? null) : undefined;
}

/** An option that follows a drag at once, and reaches the link only when the drag ends. */
export function dragged<Value>(option: ViewOption<Value>) {
  const passing = signal<Value>();
  return {
    chosen: computed(() => passing.value ?? option.chosen.value),
    isMoving: computed(() => passing.value !== undefined),
    move: (value: Value) => (passing.value = value),
    settle: () =>
      batch(() => {
        if (passing.value !== undefined) option.choose(passing.value);
        passing.value = undefined;
      }),
    clear: () =>
      batch(() => {
        option.choose(undefined);
        passing.value = undefined;
      }),
  };
}

/**
 * The view to begin `model` with, given the `earlier` model's. A view without `space` must keep meaning a slice, so
 * the marginals that suit many states are named.
 */
export function firstView(model: string, earlier: Record<string, unknown>): Record<string, unknown> {
  const view = Object.fromEntries(Object.entries(earlier).filter(([key]) => lasting.has(key)));
  return (outlineOf(model)?.states.length ?? 0) > 3 ? { ...view, space: "marginal" } : view;
}

/** How three or more states are brought into a flat picture. */
export const spaceOption = viewOption("space", oneOf(SPACES));
export const fieldOption = viewOption("field", oneOf<Field>([...FIELDS, "isostable"]));
/** Without one, the phase is shown, or the real part where nothing oscillates. */
export const partOption = viewOption("part", oneOf(PARTS));
/** A step whose plot takes the place of the panel. */
export const stepOption = viewOption("step", oneOf(STEPS));
export const panelOption = viewOption("panel", oneOf(PANELS), { outlastsModel: true });
/** What the lemma's experiment varies. */
export const variedOption = viewOption("varied", oneOf(VARIED), { outlastsModel: true });

export function openPanel(panel: Panel) {
  batch(() => {
    panelOption.choose(panel === "field" ? undefined : panel);
    stepOption.choose(undefined);
  });
}
