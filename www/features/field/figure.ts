/** The picture of a function. */

import { computed } from "@preact/signals";

import type { Figure, Function as Field, Subject } from "../../solver/types.ts";
import { isDrawable, withMarginals } from "../../state/functions.ts";
import { modes, shownMode } from "../../state/mode.ts";
import { decays, estimates, networks, points, preview, report, states, status } from "../../state/signals.ts";
import { slice, throughOption } from "../../state/slice.ts";
import { fieldOption, partOption, spaceOption } from "../../state/view.ts";
import { lastSolution, visited } from "../../state/visits.ts";
import { camera } from "./cloud.ts";

/** For a preview of each function, the functions that it updates. */
const PREVIEWED: Record<Field, Field[]> = { q: ["q"], p0: ["q", "p0"], p: ["q", "p", "p0"] };

/** The errors of the mode on show, once its run has finished. */
export const errors = computed(() => report.value?.mode_errors[shownMode.value - 1]);

export const functions = computed(() => {
  if (preview.value) return PREVIEWED[preview.value.field];
  return errors.value ? withMarginals(errors.value) : (networks.value?.functions ?? []);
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

const shownFields = computed(() => (preview.value ?? networks.value)?.fields);
const isDraft = computed(
  () => status.value === "running" || preview.value !== undefined || throughOption.isMoving.value,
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

const fieldFigure = computed((): Figure | undefined => {
  if (!subject.value || !cloud.value) return undefined;
  if (space.value === "marginal") return { kind: "marginal", subject: subject.value, axes: slice.value.axes };
  if (space.value === "cloud") return { kind: "cloud", cloud: cloud.value, camera: camera.value };
  return { kind: "field", subject: subject.value, slice: slice.value, draft: isDraft.value };
});

/** The pilot's rough Q and then step 4's, which stand in for the field until there is a network. */
const sketchFigure = computed((): Figure | undefined => {
  if (!points.value || status.value !== "running") return undefined;
  return {
    kind: "estimates",
    estimates: estimates.value ?? points.value.sketch,
    states: points.value.states,
  };
});

export const shownFigure = computed(() => fieldFigure.value ?? sketchFigure.value);
