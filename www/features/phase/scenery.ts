/** What is drawn of the model without its noise. */

import { computed } from "@preact/signals";

import type { Orbit, Samples, Scenery } from "../../solver/types.ts";
import { portrait, survey } from "../../state/portrait.ts";
import { bindings, isNoiseless, model, shownSet } from "../../state/signals.ts";
import { windowOf } from "../../state/slice.ts";
import { sliced, type Task } from "../../state/sliced.ts";
import { symbol } from "../../ui/format.ts";
import { LAYERS, zoomOption } from "./options.ts";
import { zoom } from "./zoom.ts";

/** What the engine's `compute` gives for the model on show, unless it refuses these parameter values. */
function ofModel(compute: (text: string, set: string) => string | undefined): unknown {
  try {
    return JSON.parse(compute(model.value ?? "", shownSet.value) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

let settledZoom = zoom.peek();

/** The ranges that the picture of a planar model shows, as JSON. They wait for a gesture to end. */
const extent = computed(() => {
  if (!zoomOption.isMoving.value) settledZoom = zoom.value;
  const { centre, factor } = settledZoom;
  const ranges = portrait.value?.states
    .map(windowOf)
    .map(([low, high], axis) =>
      [-0.5, 0.5].map((side) => low + (high - low) * ((centre[axis] ?? 0.5) + side / factor)),
    );
  return ranges?.length === 2 ? JSON.stringify(ranges) : undefined;
});

const drifts = computed(() => {
  const ranges = extent.value;
  return ranges && (ofModel((text, set) => bindings.value?.drifts(text, set, ranges)) as Samples | undefined);
});

const phases = sliced<Samples>(
  computed((): Task | undefined => {
    const [engine, text, set, found, ranges] = [
      bindings.value,
      model.value,
      shownSet.value,
      survey.current.value,
      extent.value,
    ];
    if (!engine || text === undefined || !found?.cycles.length || !ranges) return undefined;
    return {
      subject: text + set,
      begin: () => new engine.PhaseFinder(text, set, JSON.stringify(found), ranges),
    };
  }),
);

/** The path from the start. */
export const orbit = computed(() => {
  const found = portrait.value;
  return (
    found &&
    (ofModel((text, set) => bindings.value?.orbit(text, set, JSON.stringify(found))) as Orbit | undefined)
  );
});

/** Why a layer has nothing to draw, if it has not. */
export const hindrances = computed(() => {
  const found = portrait.value;
  const planar = found && found.states.length !== 2 ? "needs two states" : undefined;
  return {
    nullclines: planar,
    isochrons: planar ?? (found?.cycles.length === 0 ? "no cycle was found" : undefined),
  };
});

/** Whether some of what is wanted is still on its way. */
export const isSearching = computed(() => {
  const wantsPhases = isNoiseless.value || LAYERS.isochrons.isOn.value;
  return (
    (LAYERS.cycle.isOn.value && !survey.current.value) ||
    (wantsPhases && !hindrances.value.isochrons && !phases.current.value)
  );
});

export const scenery = computed((): Omit<Scenery, "veil"> => {
  const { cycle, nullclines, isochrons } = LAYERS;
  const flow = nullclines.isOn.value && drifts.value;
  const [x = "", y = ""] = flow ? (portrait.value?.states.map(({ name }) => symbol(name)) ?? []) : [];
  const phase = (isochrons.isOn.value || isNoiseless.value) && phases.latest.value;
  return {
    zoom: zoom.value,
    portrait: (cycle.isOn.value ? portrait.value : undefined) ?? null,
    drifts: flow ? [flow, [x, y]] : null,
    phases: phase ? [phase, isochrons.isOn.value] : null,
  };
});
