/** The view's keys for the Phase tab. */

import { computed } from "@preact/signals";

import { dragged, viewOption } from "../../state/view.ts";

/** The cloud's yaw and pitch in degrees. */
export const turnOption = dragged(viewOption("turn"));
export const thresholdOption = dragged(viewOption("threshold"));
/** The middle of the picture, as shares of the window across and up, and how many times it is enlarged. */
export const zoomOption = dragged(viewOption("zoom"));
/** The state of the time trace, counted from 0. */
export const traceOption = viewOption("trace");

function layer(key: "particles" | "cycle" | "nullclines" | "isochrons", name: string, isUsual: boolean) {
  const { chosen, choose } = viewOption(key);
  return {
    name,
    isOn: computed(() => chosen.value ?? isUsual),
    set: (isOn: boolean) => choose(isOn === isUsual ? undefined : isOn),
  };
}

/** What can be drawn over the function. */
export const LAYERS = {
  particles: layer("particles", "Particles", true),
  cycle: layer("cycle", "Cycle and fixed points", true),
  nullclines: layer("nullclines", "Nullclines", false),
  isochrons: layer("isochrons", "Isochrons without noise", false),
};
