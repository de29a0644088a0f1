/** What the page shows of a run. A link holds it. */

import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";

import { outlineOf, scene } from "./signals.ts";
import { isViewKey, type Panel, type ValueOf, VIEW_KEYS, type ViewKey } from "./viewKeys.ts";

/** One key of the view. */
export interface ViewOption<Value> {
  /** `undefined` is the default. A link's value that this version does not know reads as that too. */
  chosen: ReadonlySignal<Value | undefined>;
  choose: (value: Value | undefined) => void;
}

/** The view, with the panel `particles` of older links spelt out. It showed Q's phase along the first two states. */
const view = computed((): Record<string, unknown> => {
  const stored = scene.value?.view ?? {};
  if (stored.panel !== "particles") return stored;
  return { ...viewWithout(stored, ["panel", "field", "part", "mode", "axes"]), space: "marginal" };
});

export function viewOption<Name extends ViewKey>(key: Name): ViewOption<ValueOf<Name>> {
  const stored = computed(() => view.value[key]);
  return {
    chosen: computed(() => VIEW_KEYS[key].read(stored.value) as ValueOf<Name> | undefined),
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

/** A view without some `keys`. */
export function viewWithout(from: Record<string, unknown>, keys: string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(from).filter(([key]) => !keys.includes(key)));
}

/** A view without a lesson, and without a pinned run that it does not show. */
export function ownView(from: Record<string, unknown>): Record<string, unknown> {
  return viewWithout(from, from.panel === "compare" ? ["lesson"] : ["lesson", "pinned"]);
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
  const lasting = Object.entries(earlier).filter(([key]) => isViewKey(key) && VIEW_KEYS[key].outlastsModel);
  const view = Object.fromEntries(lasting);
  return (outlineOf(model)?.states.length ?? 0) > 3 ? { ...view, space: "marginal" } : view;
}

/** How three or more states are brought into a flat picture. */
export const spaceOption = viewOption("space");
export const fieldOption = viewOption("field");
/** Without one, the phase is shown, or the real part where nothing oscillates. */
export const partOption = viewOption("part");
/** A step whose plot takes the place of the panel. */
export const stepOption = viewOption("step");
export const panelOption = viewOption("panel");
/** What the lemma's experiment varies. */
export const variedOption = viewOption("varied");

export function openPanel(panel: Panel) {
  batch(() => {
    panelOption.choose(panel === "field" ? undefined : panel);
    stepOption.choose(undefined);
  });
}
