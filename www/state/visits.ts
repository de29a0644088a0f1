/** Samples of the stationary density. Pictures fade where there are few, and slices pass through a central one. */

import { computed, effect, signal } from "@preact/signals";

import type { Solution } from "../solver/api.ts";
import type { State } from "../solver/types.ts";
import { answered, finished } from "./finished.ts";
import { bindings, points, preview, shownSet } from "./signals.ts";

/** The last finished run. Previews start from it, and stay on the page after `report` has been cleared. */
export const lastSolution = signal<Solution>();
effect(() => {
  if (finished.value) lastSolution.value = finished.value;
});

/** Samples of a result's stationary paths. With `set`, which is JSON, rough ones at those parameter values. */
export function visitsOf(source: Solution | undefined, set?: string): number[][] | undefined {
  if (!bindings.value || !source) return undefined;
  try {
    const json = bindings.value.visits(
      JSON.stringify(source.report),
      JSON.stringify(source.fields),
      set ?? JSON.stringify(source.report.settings.set),
      Boolean(set),
    );
    return JSON.parse(json) as number[][];
  } catch {
    // The function can still be shown, and its caption then promises no fading.
    return undefined;
  }
}

const isPreviewing = computed(() => preview.value !== undefined);
const simulated = computed(() =>
  isPreviewing.value ? visitsOf(lastSolution.value, shownSet.value) : visitsOf(answered.value),
);

/** Points of the stationary paths: the pilot's until there is a result to simulate from. */
export const visited = computed(() => simulated.value ?? points.value?.sketch.points ?? []);

/** A central point of `among`, or `null` if that is empty. */
export function typicalOf(all: State[] | undefined, among: number[][]): number[] | null {
  const json = bindings.value?.typicalPoint(JSON.stringify(all), JSON.stringify(among));
  return JSON.parse(json ?? "null") as number[] | null;
}
