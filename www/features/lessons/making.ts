/** Whether the teacher is making a lesson in this tab. */

import { computed } from "@preact/signals";

import { kept } from "../../state/kept.ts";
import { place } from "./place.ts";

/** The question that is being edited, counted from 1, and the text that was last previewed. */
export const maker = kept<{ question: number; previewed?: string }>("maker");

/** Whether the lesson on show is the preview of that one. */
export const isPreviewing = computed(
  () => maker.value?.previewed !== undefined && maker.value.previewed === place.value?.text,
);
