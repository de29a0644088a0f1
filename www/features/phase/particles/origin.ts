/** Where a run's particles are first released. */

import type { Points } from "../../../solver/types.ts";
import { windowOf } from "../../../state/slice.ts";

/** The start will do if a stationary point lies this near, as a share of each window, and has a Q of this size. */
const [NEAR, STRONG] = [0.08, 0.3];

/** The model's start, unless paths seldom go there or it has no phase. Otherwise a usual state with the same phase. */
export function originOf({ states, sketch: { points, q } }: Points): number[] {
  const start = states.map((state) => state.start ?? 0);
  const widths = states.map(windowOf).map(([low, high]) => high - low);
  const least = (sizes: number[]) => sizes.indexOf(Math.min(...sizes));
  const distances = points.map((point) =>
    Math.max(...point.map((value, axis) => Math.abs(value - (start[axis] ?? 0)) / (widths[axis] ?? 1))),
  );
  const nearest = least(distances);
  if ((distances[nearest] ?? 0) < NEAR && Math.hypot(...(q[nearest] ?? [1])) > STRONG) return start;
  return points[least(q.map(([re, im]) => Math.hypot(re - 1, im)))] ?? start;
}
