/** The picture of a function. */

import { computed } from "@preact/signals";

import type { Backdrop, Figure, Function as Field, Subject } from "../../solver/types.ts";
import { hasHeadStart } from "../../state/crowding.ts";
import { answered } from "../../state/finished.ts";
import { isDrawable, withMarginals } from "../../state/functions.ts";
import { modes, shownMode } from "../../state/mode.ts";
import { portrait } from "../../state/portrait.ts";
import {
  decays,
  isNoiseless,
  networks,
  points,
  preview,
  report,
  states,
  status,
} from "../../state/signals.ts";
import { axesAmong, slice, throughOption } from "../../state/slice.ts";
import { fieldOption, partOption, spaceOption } from "../../state/view.ts";
import { lastSolution, visited } from "../../state/visits.ts";
import { camera } from "./cloud.ts";
import { LAYERS, zoomOption } from "./options.ts";
import { orbit, scenery } from "./scenery.ts";

/** A sketch of a real mode has only rounding in its imaginary part. */
const REAL = 1e-4;
/** How far a picture is paled behind the particles: a map, and one that is itself made of dots. */
const VEILS = { map: 0.25, dots: 0.6 };

/** For a preview of each function, the functions that it updates. */
const PREVIEWED: Partial<Record<Field, Field[]>> = { q: ["q"], p0: ["q", "p0"], p: ["q", "p", "p0"] };

/** The errors of the mode on show, once its run has finished. */
export const errors = computed(() => report.value?.mode_errors[shownMode.value - 1]);

export const functions = computed(() => {
  if (preview.value) return PREVIEWED[preview.value.field] ?? [];
  if (!errors.value) return networks.value?.functions ?? [];
  return [...withMarginals(errors.value), ...(report.value?.isostable ? ["isostable" as const] : [])];
});

/** The chosen function, or Q until there is one. */
export const shownField = computed(
  () => functions.value.find((field) => field === fieldOption.chosen.value) ?? "q",
);

/** Whether the function on show is missing or too rough, so that only its marginals can be drawn. */
export const isMarginalOnly = computed(() => {
  const known = preview.value ? lastSolution.value?.report.errors : errors.value;
  return known !== undefined && !isDrawable(shownField.value, known);
});

export const space = computed(() => {
  const [count, chosen] = [states.value?.length ?? 0, spaceOption.chosen.value];
  if (visited.value.length === 0) return "slice";
  if (isMarginalOnly.value || (count > 2 && chosen === "marginal")) return "marginal";
  return count === 3 && chosen !== "slice" ? "cloud" : "slice";
});

export const oscillates = computed(() => {
  const eigenvalue = modes.value[shownMode.value - 1] ?? decays.value?.backward.eigenvalue;
  return (preview.value?.eigenvalue[1] ?? eigenvalue?.im) !== 0;
});

export const shownPart = computed(() => partOption.chosen.value ?? (oscillates.value ? "phase" : "real"));

/** Whether the picture is the one whose colours the particles have. */
export const showsPhase = computed(
  () => shownField.value === "q" && shownPart.value === (oscillates.value ? "phase" : "real"),
);

/** The answer, if it is on show. Its picture need not be drawn again while the other networks train. */
export const shownAnswer = computed(() => (shownField.value === "q" ? answered.value : undefined));

const inTraining = computed(() => (hasHeadStart.value ? undefined : networks.value));
export const shownFields = computed(() => (preview.value ?? shownAnswer.value ?? inTraining.value)?.fields);
const isDraft = computed(
  () =>
    (status.value === "running" && !shownAnswer.value) ||
    preview.value !== undefined ||
    throughOption.isMoving.value ||
    zoomOption.isMoving.value,
);

export const subject = computed((): Subject | undefined => {
  if (!shownFields.value || !states.value) return undefined;
  return {
    fields: shownFields.value,
    states: states.value,
    mode: shownMode.value,
    function: shownField.value,
    part: shownPart.value,
    visited: visited.value,
  };
});

/** It stays the same object while the camera moves, so that the engine can keep its values. */
const cloud = computed(() => subject.value && { subject: subject.value });

const ofFunction = computed((): Backdrop | undefined => {
  if (!subject.value || !cloud.value) return undefined;
  if (space.value === "marginal") return { marginal: { subject: subject.value, axes: slice.value.axes } };
  if (space.value === "cloud") return { cloud: { cloud: cloud.value, camera: camera.value } };
  return { field: { subject: subject.value, slice: slice.value, draft: isDraft.value } };
});

/** The pilot's rough Q, which stands in for the field until there is a network. */
const sketch = computed((): Backdrop | undefined => {
  if (!points.value || status.value !== "running") return undefined;
  const { states, sketch: estimates } = points.value;
  const oscillates = estimates.q.some(([, im]) => Math.abs(im) > REAL);
  return { sketch: { estimates, states, visited: estimates.points, oscillates } };
});

const noiseless = computed((): Backdrop | undefined => {
  const states = portrait.value?.states;
  return states && orbit.value && { noiseless: { states, axes: axesAmong(states), orbit: orbit.value } };
});

export const backdrop = computed(() =>
  isNoiseless.value ? noiseless.value : (ofFunction.value ?? sketch.value),
);

const veil = computed(() => {
  if (!showsPhase.value || !LAYERS.particles.isOn.value || isNoiseless.value || states.value?.length === 1)
    return 0;
  return subject.value && space.value !== "slice" ? VEILS.dots : VEILS.map;
});

export const shownFigure = computed(
  (): Figure | undefined =>
    backdrop.value && {
      kind: "stage",
      backdrop: backdrop.value,
      scenery: { ...scenery.value, veil: veil.value },
    },
);
