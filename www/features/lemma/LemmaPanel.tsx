import { computed, useSignalEffect } from "@preact/signals";

import type { Figure, Lemma, LemmaTrial, Varied } from "../../solver/types.ts";
import { finished } from "../../state/finished.ts";
import { reactiveJob } from "../../state/jobs.ts";
import { variedOption } from "../../state/view.ts";
import { VARIED } from "../../state/viewKeys.ts";
import { Choice } from "../../ui/Choice.tsx";
import { percent, significant } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";

const NAMES = { start: "Start time", slices: "Slices", modes: "Modes" };

const SERIES: Record<Varied, { explanation: string; choice: (trial: LemmaTrial) => string }> = {
  start: {
    explanation:
      "Waiting lets the faster modes die, which lowers the bias, but the signal fades too, which raises the noise.",
    choice: ({ start }) => `from time ${significant(start, 2)}`,
  },
  slices: {
    explanation: "More slices in the same window average the noise away, but they cannot remove the bias.",
    choice: ({ slices }) => `with ${slices} slices`,
  },
  modes: {
    explanation: "Each mode that joins the fit takes its bias away, and adds some noise.",
    choice: ({ modes }) => `with ${modes} ${modes === 1 ? "mode" : "modes"}`,
  },
};

const lemma = reactiveJob<Lemma>(computed(() => finished.value && { type: "lemma", ...finished.value }));
const varied = computed(() => variedOption.chosen.value ?? "start");
const trials = computed(() => lemma.answer.value?.[`by_${varied.value}`]);
const figure = computed(
  (): Figure | undefined => trials.value && { kind: "lemma", trials: trials.value, varied: varied.value },
);

/** Step 4's bias and noise, as the lemma predicts them and as an experiment measures them. */
export function LemmaPanel() {
  useSignalEffect(lemma.run);
  const { explanation: lesson, choice } = SERIES[varied.value];
  const best = trials.value?.reduce((a, b) => (b.error < a.error ? b : a));
  const result = best ? `The error of P is least, ${percent(best.error)}, ${choice(best)}.` : "";
  const noise = best
    ? `There the noise is ${percent(best.measured.noise)}, and ${percent(best.predicted.noise)} was predicted.`
    : "";
  return (
    <>
      <div class="toolbar">
        <Choice
          label="What varies"
          options={VARIED}
          names={NAMES}
          chosen={varied.value}
          onChoose={(chosen) => variedOption.choose(chosen === "start" ? undefined : chosen)}
        />
      </div>
      <div class="picture">
        <Plot figure={figure} label={`The bias and noise of least squares. ${result} ${noise}`} />
        {lemma.failure.value ? (
          <p class="notice" role="alert">
            <Message text={`No experiment: ${lemma.failure.value}.`} />
          </p>
        ) : (
          <Notice empty={!figure.value} />
        )}
      </div>
      <p class="caption long">
        Step 4, repeated on fresh paths: the dots are measured, and the lines are predicted. {lesson} {result}
      </p>
    </>
  );
}
