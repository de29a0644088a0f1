/** Which mode of the run is shown. Every panel that shows one mode follows the same choice. */

import { computed } from "@preact/signals";

import { preview, reportSoFar } from "./signals.ts";
import { viewOption } from "./view.ts";

/** Counted from 1. */
export const modeOption = viewOption("mode");

/** The modes to choose from. Only the answer puts them in order. */
export const modes = computed(() => (preview.value ? undefined : reportSoFar.value?.modes) ?? []);

export const shownMode = computed(() => {
  const mode = modeOption.chosen.value ?? 1;
  return modes.value[mode - 1] ? mode : 1;
});
