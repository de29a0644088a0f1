/** The figures that the run has data for, and the words that go with them. */

import { computed, type ReadonlySignal } from "@preact/signals";

import type { Figure, Function as Field, Step } from "../generated/types.ts";
import { ofRun, scene, status } from "./state.ts";
import { DEFAULT_VIEW, STEPS } from "./view.ts";

const points = ofRun("points");
const decays = ofRun("decays");
const estimates = ofRun("estimates");
const losses = ofRun("losses");
const networks = ofRun("networks");

export const states = computed(() => points.value?.states);
export const view = computed(() => scene.value?.view ?? DEFAULT_VIEW);
export const functions = computed(() => networks.value?.functions ?? []);

interface StepCard {
  title: string;
  caption: string;
  figure: ReadonlySignal<Figure | undefined>;
}

export const STEP_CARDS: Record<Step, StepCard> = {
  points: {
    title: "Choose points",
    caption:
      "Paths will start from the training points. The equation will be enforced at the reference points.",
    figure: computed(() => points.value && { kind: "points", points: points.value }),
  },
  simulate: {
    title: "Simulate",
    caption:
      "Averaged over many noisy paths, the oscillation spirals in, because the paths drift out of step.",
    figure: computed(() => decays.value && { kind: "signals", decays: decays.value }),
  },
  decay: {
    title: "Fit the decay",
    caption: "The decay rate and the frequency, fitted over the shaded times, give a first eigenvalue.",
    figure: computed(() => decays.value && { kind: "decays", decays: decays.value }),
  },
  "least-squares": {
    title: "Least squares",
    caption: "The size and timing of the decay from each training point give a noisy value of Q there.",
    figure: computed(
      () =>
        estimates.value &&
        states.value && { kind: "estimates", estimates: estimates.value, states: states.value },
    ),
  },
  train: {
    title: "Train",
    caption: "Each network learns to pass near the noisy values (data) and to obey the equation (operator).",
    figure: computed(() => losses.value && { kind: "losses", losses: losses.value }),
  },
};

const FIELD_CAPTIONS: Record<Field, string> = {
  q: "Q is the backward (Koopman) eigenfunction. Its argument is the phase of the oscillator.",
  p: "P is the forward (Fokker–Planck) eigenfunction: the way a disturbed density rings as it settles.",
  p0: "The stationary density shows where the system spends its time.",
};

/** The chosen function, or Q until there is one. */
export const shownField = computed(() =>
  functions.value.includes(view.value.field) ? view.value.field : "q",
);

export const shownPart = computed(
  () => view.value.part ?? (decays.value?.backward.eigenvalue.im === 0 ? "real" : "phase"),
);

const fieldFigure = computed((): Figure | undefined => {
  if (!networks.value || !states.value) return undefined;
  const { fields } = networks.value;
  const draft = status.value === "running";
  return {
    kind: "field",
    fields,
    states: states.value,
    function: shownField.value,
    part: shownPart.value,
    draft,
  };
});

/** The step in the large picture: the chosen one, or the latest while there is no field to show. */
export const shownStep = computed(() => {
  const ready = STEPS.filter((step) => STEP_CARDS[step].figure.value);
  return ready.find((step) => step === view.value.step) ?? (fieldFigure.value ? undefined : ready.at(-1));
});

export const shownFigure = computed(
  () => (shownStep.value ? STEP_CARDS[shownStep.value].figure : fieldFigure).value,
);

export const shownCaption = computed(() => {
  if (shownStep.value) return STEP_CARDS[shownStep.value].caption;
  return shownFigure.value ? FIELD_CAPTIONS[shownField.value] : "";
});
