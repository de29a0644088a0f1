/** A drag on the large picture, as a kick to one state. */

import { computed, signal } from "@preact/signals";

import type { Frame, Kick } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import { preview, states } from "../../state/signals.ts";
import { windowOf } from "../../state/slice.ts";
import { significant, symbol } from "../../ui/format.ts";
import type { Pair } from "../../ui/frame.ts";
import { oscillates } from "./figure.ts";
import { ensemble, wish } from "./particles/swarm.ts";
import { projection, shownAxes, stateNear } from "./places.ts";

/** A shorter drag, as a share of the chart, is no kick. */
const SHORTEST = 0.005;

/** A kick needs the final phase, and particles to show it. */
export const canKick = computed(
  () => answered.value !== undefined && !preview.value && oscillates.value && ensemble.value !== undefined,
);

/** The drag so far, in shares of the chart. */
export const drag = signal<{ from: Pair; to: Pair }>();

/** The kick that the drag stands for, and its arrow in shares of the chart. It keeps to the nearest state's axis. */
export function aimed(frame: Frame) {
  if (!drag.value) return undefined;
  const [{ from, to }, { x, y }] = [drag.value, frame];
  const project = projection(frame, shownAxes.value);
  const shares = (point: number[]): Pair => {
    const [across, up] = project(point);
    return [(across - x[0]) / (x[1] - x[0]), Number.isNaN(up) ? from[1] : (up - y[0]) / (y[1] - y[0])];
  };
  const point = stateNear(frame, [x[0] + from[0] * (x[1] - x[0]), y[0] + from[1] * (y[1] - y[0])]);
  const tail = shares(point);
  const candidates = (states.value ?? []).map(windowOf).map(([low, high], state) => {
    const end = shares(point.map((value, axis) => (axis === state ? value + high - low : value)));
    const [right, up] = [end[0] - tail[0], end[1] - tail[1]];
    const length = Math.hypot(right, up);
    const along = ((to[0] - from[0]) * right + (to[1] - from[1]) * up) / length || 0;
    const head: Pair = [tail[0] + (right * along) / length, tail[1] + (up * along) / length];
    return { point, state, size: ((high - low) * along) / length, tail, head, reach: Math.abs(along) };
  });
  return candidates.sort((a, b) => b.reach - a.reach).find(({ reach }) => reach > SHORTEST);
}

export function deliver(frame: Frame) {
  const kick = aimed(frame);
  drag.value = undefined;
  if (!kick || !canKick.value) return;
  ensemble.value?.kick(kick.point, kick.state, kick.size);
  wish.value = "play";
}

export function kickInWords({ state, size }: Pick<Kick, "state" | "size">): string {
  return `${size > 0 ? "+" : ""}${significant(size, 2)} to ${symbol(states.value?.[state]?.name ?? "")}`;
}

function shiftInWords(radians: number): string {
  const cycles = Math.abs(radians) / (2 * Math.PI);
  return `${radians < 0 ? "delayed" : "advanced"} by ${cycles.toFixed(cycles < 0.095 ? 3 : 2)} cycle`;
}

/** What the latest kick did, beside what Q predicts. */
export const outcome = computed(() => {
  const kick = ensemble.value?.reading.value?.kick;
  if (!kick) return undefined;
  const measured = kick.measured === null ? "measuring…" : `${shiftInWords(kick.measured)}.`;
  return `A kick of ${kickInWords(kick)}: ${measured} Q predicts ${shiftInWords(kick.predicted)}.`;
});
