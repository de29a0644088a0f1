/** The plane through which three or more states are seen. Pictures and exported grids share it. */

import { computed } from "@preact/signals";

import type { Slice, State } from "../solver/types.ts";
import { clamp } from "./ranges.ts";
import { states } from "./signals.ts";
import { dragged, viewOption } from "./view.ts";
import { typicalOf, visited } from "./visits.ts";

/** The states across and up a slice, counted from 0. */
export const axesOption = viewOption("axes");
/** Each state's value on the slice. */
export const throughOption = dragged(viewOption("through"));

export function windowOf(state: State): [number, number] {
  return state.window ?? [-1, 1];
}

const typical = computed(() => typicalOf(states.value, visited.value));

/** The slice along the first two states, through `point` or else through their start. */
export function defaultSlice(all: State[], point?: number[] | null): Slice {
  return { axes: [0, 1].slice(0, all.length), through: point ?? all.map(({ start }) => start ?? 0) };
}

/** The chosen axes, as far as a model with these states has them. */
export function axesAmong(all: State[]): number[] {
  const chosen = all.length > 2 ? (axesOption.chosen.value ?? []) : [];
  const known = [...chosen, 0, 1].flatMap((axis) => (axis !== null && all[axis] ? [axis] : []));
  return [...new Set(known)].slice(0, 2);
}

export const slice = computed((): Slice => {
  const all = states.value ?? [];
  if (all.length <= 2) return defaultSlice(all);
  const { through } = defaultSlice(all, typical.value);
  return {
    axes: axesAmong(all),
    through: all.map((state, axis) =>
      clamp(throughOption.chosen.value?.[axis] ?? through[axis] ?? 0, windowOf(state)),
    ),
  };
});

/** `axes` with the state `chosen` in one `direction`. If it is on the other already, the two change places. */
export function withAxis(axes: number[], direction: number, chosen: number): number[] {
  return axes.includes(chosen) && axes[direction] !== chosen
    ? axes.toReversed()
    : axes.with(direction, chosen);
}
