/** Between the states and the large picture, however that flattens them. */

import { computed } from "@preact/signals";

import type { Frame } from "../../solver/types.ts";
import { states } from "../../state/signals.ts";
import { slice } from "../../state/slice.ts";
import { visited } from "../../state/visits.ts";
import type { Pair } from "../../ui/frame.ts";
import { space, subject } from "./figure.ts";

/** The states across and up. A sketch always has the first two. */
export const shownAxes = computed(() =>
  subject.value ? slice.value.axes : [0, 1].slice(0, states.value?.length),
);

/** The values on the chart's axes of the point whose states begin at `numbers[from]`. With one state, the second is NaN. */
export function projection({ lens }: Frame, [across = 0, up = -Infinity]: number[]) {
  return (numbers: ArrayLike<number>, from = 0): Pair => {
    const state = (axis: number) => numbers[from + axis] ?? NaN;
    if (!lens) return [state(across), state(up)];
    const along = ([a, b, c, shift]: (typeof lens)[0]) => a * state(0) + b * state(1) + c * state(2) + shift;
    return [along(lens[0]), along(lens[1])];
  };
}

/** Whether a place on the chart fixes every state. */
const isFixed = computed(() => slice.value.through.length <= 2 || (subject.value && space.value === "slice"));

function nearestVisit(frame: Frame, place: Pair): number[] {
  const project = projection(frame, shownAxes.value);
  const distance = (point: number[]) => {
    const [x, y] = project(point);
    return Math.hypot((x - place[0]) / (frame.x[1] - frame.x[0]), (y - place[1]) / (frame.y[1] - frame.y[0]));
  };
  return visited.value.reduce((a, b) => (distance(b) < distance(a) ? b : a), slice.value.through);
}

/** The point that a place on the chart stands for. States that it does not fix are those of the nearest visit. */
export function pointBehind(frame: Frame, place: Pair): number[] {
  const base = isFixed.value ? slice.value.through : nearestVisit(frame, place);
  return frame.lens ? base : base.map((value, axis) => place[shownAxes.value.indexOf(axis)] ?? value);
}

/** The same if the place fixes every state, and otherwise the nearest visit itself. */
export function stateNear(frame: Frame, place: Pair): number[] {
  return isFixed.value ? pointBehind(frame, place) : nearestVisit(frame, place);
}
