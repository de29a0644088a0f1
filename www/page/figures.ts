/** The figures that the run has data for, and the words that go with them. */

import { computed, type ReadonlySignal } from "@preact/signals";

import type { Figure, Function as Field, Step } from "../generated/types.ts";
import { ofRun, preview, scene, status } from "./state.ts";
import { DEFAULT_VIEW, STEPS } from "./view.ts";

const points = ofRun("points");
const decays = ofRun("decays");
const estimates = ofRun("estimates");
const networks = ofRun("networks");

/** The functions that move in a preview of each. */
const PREVIEWED: Record<Field, Field[]> = { q: ["q"], p0: ["q", "p0"], p: ["q", "p", "p0"] };

export const states = computed(() => preview.value?.states ?? points.value?.states);
export const view = computed(() => scene.value?.view ?? DEFAULT_VIEW);
export const functions = computed(() =>
  preview.value ? PREVIEWED[preview.value.field] : (networks.value?.functions ?? []),
);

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
        points.value && { kind: "estimates", estimates: estimates.value, states: points.value.states },
    ),
  },
  train: {
    title: "Train",
    caption: "Each network learns to pass near the noisy values (data) and to obey the equation (operator).",
    // Losses come many times a second, and are drawn only with each copy of the networks.
    figure: computed(() => networks.value && { kind: "losses", losses: networks.value.losses }),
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

export const shownPart = computed(() => {
  const frequency = preview.value?.eigenvalue[1] ?? decays.value?.backward.eigenvalue.im;
  return view.value.part ?? (frequency === 0 ? "real" : "phase");
});

const shownFields = computed(() => (preview.value ?? networks.value)?.fields);
const isDraft = computed(() => status.value === "running" || preview.value !== undefined);

const fieldFigure = computed((): Figure | undefined => {
  if (!shownFields.value || !states.value) return undefined;
  return {
    kind: "field",
    fields: shownFields.value,
    states: states.value,
    function: shownField.value,
    part: shownPart.value,
    draft: isDraft.value,
  };
});

/** The pilot's rough Q, which stands in for the field until step 4 has a better one. */
const sketchFigure = computed((): Figure | undefined => {
  if (!points.value || estimates.value || status.value !== "running") return undefined;
  return { kind: "estimates", estimates: points.value.sketch, states: points.value.states };
});

const functionFigure = computed(() => fieldFigure.value ?? sketchFigure.value);

/** The step in the large picture: the chosen one, or the latest while there is no function to show. */
export const shownStep = computed(() => {
  const ready = STEPS.filter((step) => STEP_CARDS[step].figure.value);
  return ready.find((step) => step === view.value.step) ?? (functionFigure.value ? undefined : ready.at(-1));
});

export const shownFigure = computed(
  () => (shownStep.value ? STEP_CARDS[shownStep.value].figure : functionFigure).value,
);

export const shownCaption = computed(() => {
  if (shownStep.value) return STEP_CARDS[shownStep.value].caption;
  if (fieldFigure.value) return FIELD_CAPTIONS[shownField.value];
  return sketchFigure.value ? "A first sketch of Q, from a short pilot simulation." : "";
});
