/** The run's results, as the worker's jobs take them. */

import { computed } from "@preact/signals";

import type { Solution } from "../solver/index.ts";
import { earlyAnswer, networks, report } from "./signals.ts";

export const finished = computed(
  (): Solution | undefined =>
    report.value && networks.value && { report: report.value, fields: networks.value.fields },
);

/** For whatever needs only λ and Q. It does not change when the run ends. */
export const answered = computed(() => earlyAnswer.value ?? finished.value);

/** For whatever can begin with λ and Q, and gains by P₀ and P. */
export const bestSoFar = computed(() => finished.value ?? earlyAnswer.value);
