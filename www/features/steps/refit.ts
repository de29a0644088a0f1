/** Step 3, repeated on windows that the visitor chooses. The run's result never sees them. */

import { computed } from "@preact/signals";

import type { Decay } from "../../solver/types.ts";
import { clamp } from "../../state/ranges.ts";
import { bindings, decays } from "../../state/signals.ts";
import { viewOption } from "../../state/view.ts";
import type { Pair } from "../../ui/frame.ts";

/** A window is its first and last slice, counted from 1. */
function fittingWindow(direction: "forward" | "backward") {
  const option = viewOption(`${direction}Window`);
  const own = computed(() => decays.value?.[direction]);
  const fewest = computed(() => bindings.value?.fewestSlices() ?? Infinity);

  /** The chosen window, if this run has those slices. */
  const moved = computed(() => {
    const [first = 0, last = 0] = option.chosen.value ?? [];
    const fits = first >= 1 && last <= (own.value?.times.length ?? 0) && last - first + 1 >= fewest.value;
    return fits ? option.chosen.value : undefined;
  });

  const slices = computed((): Pair | undefined => {
    const decay = own.value;
    return moved.value ?? (decay?.window.map((time) => decay.times.indexOf(time) + 1) as Pair | undefined);
  });

  /** The decay with the chosen window. It has no curve where the fit fails. */
  const shown = computed((): Decay | undefined => {
    const [engine, decay, chosen] = [bindings.value, own.value, moved.value];
    if (!engine || !decay || !chosen) return decay;
    try {
      return JSON.parse(engine.refit(JSON.stringify(decay), ...chosen)) as Decay;
    } catch {
      return { ...decay, window: chosen.map((slice) => decay.times[slice - 1]) as Pair, fitted: [] };
    }
  });

  /** The slices that one end may take: 0 is the start, and 1 the end. */
  function limits(end: 0 | 1): Pair {
    const [first = 1, last = 1] = slices.value ?? [];
    return end === 0
      ? [1, last - fewest.value + 1]
      : [first + fewest.value - 1, own.value?.times.length ?? 1];
  }

  function move(end: 0 | 1, slice: number) {
    const [allowed, before] = [clamp(slice, limits(end)), slices.value];
    if (before && before[end] !== allowed)
      option.choose(end === 0 ? [allowed, before[1]] : [before[0], allowed]);
  }

  return { direction, own, moved, slices, shown, limits, move, reset: () => option.choose(undefined) };
}

export type FittingWindow = ReturnType<typeof fittingWindow>;

/** In the order of the figure's charts. */
export const WINDOWS = [fittingWindow("forward"), fittingWindow("backward")] as const;
