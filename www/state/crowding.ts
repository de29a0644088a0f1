/** When the page holds back its own work, because the run needs every core. */

import { computed, effect, signal } from "@preact/signals";

import { preview, run, slider } from "./signals.ts";

const FEW_CORES = 4;
/** A small model's whole run. Drafts and moving particles would make it a third longer. */
const HEAD_START_MILLISECONDS = 1200;

export const isCrowded = computed(() => {
  const { status, progress } = run.value;
  return status === "running" && progress !== undefined && navigator.hardwareConcurrency <= FEW_CORES;
});

/** Whether such a run has only just begun. A slider's run gets no head start, since its picture is already moving. */
export const hasHeadStart = signal(false);

effect(() => {
  if (!isCrowded.value || preview.peek() || slider.peek()) return;
  hasHeadStart.value = true;
  const timer = setTimeout(() => (hasHeadStart.value = false), HEAD_START_MILLISECONDS);
  return () => {
    clearTimeout(timer);
    hasHeadStart.value = false;
  };
});
