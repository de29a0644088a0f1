/** The figure that Export would save: its panels and its look. They last for the visit. */

import { computed, signal } from "@preact/signals";

import { loadTools } from "../../solver/tools.ts";
import type { FigureOptions } from "../../solver/types.ts";
import { isSettled, type Panel, panelOf, USUAL_OPTIONS } from "../../ui/plate.ts";
import { shownPlots } from "../../ui/plots.ts";

export const options = signal(USUAL_OPTIONS);
export const withParticles = signal(false);
/** The name of the plot to save, where the page shows several. */
export const chosenName = signal("");

export function change(changes: Partial<FigureOptions>) {
  options.value = { ...options.value, ...changes };
}

export const plot = computed(
  () => shownPlots.value.find(({ name }) => name === chosenName.value) ?? shownPlots.value[0],
);

/** Earlier panels, each with the plot's own figure at that time. */
const kept = signal<{ panel: Panel; from: unknown }[]>([]);
export const keptCount = computed(() => kept.value.length);
export const isKept = computed(() => kept.value.some(({ from }) => from === plot.value?.figure.value));

const present = computed(() => plot.value && panelOf(plot.value, { particles: withParticles.value }));

/** A draft or a live foreground cannot be kept. */
export const canKeep = computed(
  () => isSettled.value && present.value !== undefined && !present.value.foreground && !isKept.value,
);

/** The kept panels, and then the plot on show. */
export const panels = computed(() => [
  ...kept.value.map(({ panel }) => panel),
  ...(present.value && !isKept.value ? [present.value] : []),
]);

export function keep() {
  if (present.value) kept.value = [...kept.value, { panel: present.value, from: plot.value?.figure.value }];
}

export function dropLastKept() {
  kept.value = kept.value.slice(0, -1);
}

/** Opens the link that an exported figure holds. */
export async function openFigure(file: File) {
  const fragment = (await loadTools()).linkInFigure(new Uint8Array(await file.arrayBuffer()));
  if (!fragment)
    throw new Error("It holds no link. Only a figure of a run, as eigendrift exported it, does.");
  location.hash = fragment;
}
