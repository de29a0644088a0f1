/** Three states seen as a cloud of points, and the camera that looks at it. */

import { computed } from "@preact/signals";

import type { Camera } from "../../solver/types.ts";
import { clamp } from "../../state/ranges.ts";
import type { Pair } from "../../ui/frame.ts";
import { thresholdOption, turnOption } from "./options.ts";

/** A little from the side and from above, so that all three axes show. The threshold is the paper's. */
const DEFAULT_CAMERA: Camera = { yaw: 25, pitch: 15, threshold: 0.05 };
const PITCHES = [-90, 90] as const;
export const THRESHOLDS = [0, 0.9] as const;

export const camera = computed((): Camera => {
  const [yaw, pitch] = turnOption.chosen.value ?? [];
  return {
    yaw: (yaw ?? DEFAULT_CAMERA.yaw) % 360,
    pitch: clamp(pitch ?? DEFAULT_CAMERA.pitch, PITCHES),
    threshold: clamp(thresholdOption.chosen.value ?? DEFAULT_CAMERA.threshold, THRESHOLDS),
  };
});

/** Moves the front of the cloud rightwards and upwards by these degrees. */
export function turn([right, up]: Pair) {
  const { yaw, pitch } = camera.value;
  turnOption.move([(yaw - right) % 360, clamp(pitch - up, PITCHES)].map((angle) => Number(angle.toFixed(1))));
}
