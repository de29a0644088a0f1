/** The pinned run. */

import { computed } from "@preact/signals";

import type { Report } from "../../solver/types.ts";
import { kept } from "../../state/kept.ts";
import { openScene } from "../../state/runs.ts";
import { preview, type Run, run, type Scene, scene, slider } from "../../state/signals.ts";
import { openPanel } from "../../state/view.ts";

interface Pinned {
  scene: Scene;
  networks: NonNullable<Run["networks"]>;
  report: Report;
}

export const pinned = kept<Pinned>("pin");

/** The current run, once it has finished and no slider has moved on from it. */
export const pinnable = computed((): Pinned | undefined => {
  const { networks, report } = run.value;
  return scene.value && networks && report && !preview.value && !slider.value
    ? { scene: scene.value, networks, report }
    : undefined;
});

export function pin() {
  pinned.value = pinnable.value;
  openPanel("compare");
}

export function unpin() {
  pinned.value = undefined;
  openPanel("field");
}

export function returnToPinned() {
  const earlier = pinned.value?.scene;
  if (earlier) openScene({ ...earlier, view: scene.value?.view });
}
