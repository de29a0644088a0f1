/** Zoom and pan. The picture never leaves the window. */

import { computed } from "@preact/signals";

import type { Zoom } from "../../solver/types.ts";
import { clamp } from "../../state/ranges.ts";
import type { Pair } from "../../ui/frame.ts";
import { zoomOption } from "./options.ts";

export const FACTORS = [1, 32] as const;
/** What one press of a key or a button enlarges by. */
export const ZOOM_STEP = Math.SQRT2;

function within([across, up, enlarged]: (number | null)[]): Zoom {
  const factor = clamp(enlarged ?? 1, FACTORS);
  const middle = (share?: number | null) => clamp(share ?? 0.5, [0.5 / factor, 1 - 0.5 / factor]);
  return { centre: [middle(across), middle(up)], factor };
}

export const zoom = computed(() => within(zoomOption.chosen.value ?? []));

/** Enlarges by `ratio` about a place, and then drags the picture by `shift`. Both are in shares of the picture. */
export function rezoom(ratio: number, about: Pair = [0.5, 0.5], shift: Pair = [0, 0]) {
  const { centre, factor: before } = zoom.value;
  const factor = clamp(before * ratio, FACTORS);
  const moved = (axis: 0 | 1) =>
    centre[axis] + (about[axis] - 0.5) / before - (about[axis] + shift[axis] - 0.5) / factor;
  const next = within([moved(0), moved(1), Number(factor.toPrecision(3))]);
  zoomOption.move([...next.centre.map((share) => Number(share.toFixed(4))), next.factor]);
}

/** Ends a gesture. The whole window needs no key in the link. */
export function settleZoom() {
  if (!zoomOption.isMoving.value) return;
  if (zoom.value.factor > 1) zoomOption.settle();
  else zoomOption.clear();
}

export function stepZoom(ratio: number) {
  rezoom(ratio);
  settleZoom();
}
