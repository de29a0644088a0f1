/** The response of the run on show, which is computed once something asks for it; and the user's own kicks. */

import { computed, effect, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import type { Figure, Kick, Response } from "../solver/types.ts";
import { answered, bestSoFar } from "./finished.ts";
import { reactiveJob } from "./jobs.ts";
import { shownMode } from "./mode.ts";
import { reportSoFar } from "./signals.ts";
import { viewOption } from "./view.ts";

/** The state whose curve is shown, counted from 0; or −1 for the reduced phase equation. */
export const kickedOption = viewOption("kicked");
/** The state at whose peak the phase is 0. Without one, that is the start point. */
export const peakOption = viewOption("peak");
export const peakName = computed(() => reportSoFar.value?.states[peakOption.chosen.value ?? -1]?.name);

const job = computed(
  () =>
    bestSoFar.value && {
      type: "respond" as const,
      ...bestSoFar.value,
      mode: shownMode.value,
      peak: peakName.value,
    },
);
const responding = reactiveJob<Response>(job);
export const { answer: response, failure: responseFailure } = responding;

const askers = signal(0);
const isAsked = computed(() => askers.value > 0);
effect(() => (isAsked.value ? responding.run() : undefined));

/** Has the response computed for as long as the calling component is shown. */
export function useResponse() {
  useEffect(() => {
    askers.value++;
    return () => {
      askers.value--;
    };
  }, []);
}

const subject = computed(() => JSON.stringify([answered.value?.report.lambda1, shownMode.value]));
const kept = signal<{ subject: string; kicks: Kick[] }>();
const kicks = computed(() => (kept.value?.subject === subject.value ? kept.value.kicks : []));

/** Keeps a kick that has been measured, for as long as its run and its mode are shown. */
export function keepKick(kick: Kick) {
  kept.value = { subject: subject.peek(), kicks: [...kicks.peek(), kick] };
}

export function kicksOn(state: number): Kick[] {
  return kicks.value.filter((kick) => kick.state === state);
}

/** One state's curve, with a dot for each kick. */
export function curveFigure(
  state: number,
  { withResonance }: { withResonance: boolean },
): Figure | undefined {
  const dots = kicksOn(state).map(({ phase, measured, size }): [number, number] => [
    phase,
    (measured ?? 0) / size,
  ]);
  const view = { curve: { state, kicks: dots, with_resonance: withResonance } };
  return response.value && { kind: "response", response: response.value, view };
}
