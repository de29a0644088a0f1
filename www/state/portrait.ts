/** The model without its noise: its cycles and its fixed points. */

import { computed } from "@preact/signals";

import type { Portrait } from "../solver/types.ts";
import { hasHeadStart } from "./crowding.ts";
import { bindings, isNoiseless, model, preview, shownSet, slider, states } from "./signals.ts";
import { sliced, type Task } from "./sliced.ts";

/** A run gives the windows. Without noise there is no run, and the survey finds its own. */
const windows = computed(() => (isNoiseless.value ? "null" : states.value && JSON.stringify(states.value)));

export const survey = sliced<Portrait>(
  computed((): Task | undefined => {
    const [engine, text, set, within] = [bindings.value, model.value, shownSet.value, windows.value];
    if (!engine || text === undefined || !within || hasHeadStart.value) return undefined;
    return { subject: text, begin: () => new engine.Surveyor(text, set, within) };
  }),
);

/** While a slider moves, it may lag a little. */
export const portrait = computed(
  () => (preview.value || slider.value ? survey.latest : survey.current).value,
);
