import { computed, useSignalEffect } from "@preact/signals";

import type { Decay, Figure, Spread } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import { reactiveJob } from "../../state/jobs.ts";
import { decays, points } from "../../state/signals.ts";
import { percent, significant } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";

const spread = reactiveJob<Spread>(computed(() => answered.value && { type: "spread", ...answered.value }));

const figure = computed((): Figure | undefined => {
  if (!points.value || !decays.value) return undefined;
  const { states } = points.value;
  return { kind: "spread", states, spread: spread.answer.value ?? null, decays: decays.value };
});

function fall(name: string, { times, values }: Decay): string {
  const sizes = values.map((value) => Math.hypot(...value));
  const left = (sizes.at(-1) ?? 0) / Math.max(...sizes);
  return `By time ${significant(times.at(-1) ?? 0, 3)} the ${name} signal is ${percent(left)} of its peak.`;
}

function coverage({ paths, times, counts }: Spread): string {
  const shares = counts.map((bins, snapshot) => {
    const share = bins.filter((count) => count > 0).length / bins.length;
    return `${percent(share)} at time ${significant(times[snapshot] ?? 0, 2)}`;
  });
  return `${paths} paths from one point cover this much of the window: ${shares.join(", ")}.`;
}

export function SimulateStep() {
  useSignalEffect(spread.run);
  const [answer, failure] = [spread.answer.value, spread.failure.value];
  const results = [
    "The spreading density and the two signals.",
    answer && coverage(answer),
    decays.value && fall("forward", decays.value.forward),
    decays.value && fall("backward", decays.value.backward),
  ];
  return (
    <>
      <div class="picture paired" aria-busy={answered.value && !answer && !failure}>
        <Plot figure={figure} label={results.filter(Boolean).join(" ")} />
        <Notice ofStep empty={!figure.value} />
      </div>
      <p class="caption long">
        {failure ? (
          <Message text={`There are no snapshots: ${failure}.`} />
        ) : (
          "Noise spreads paths from one point until they forget it, as in these snapshots: an illustration, simulated apart from the run."
        )}{" "}
        The run measures that forgetting twice: forward, by counting paths in boxes, and backward, by
        averaging over the paths from each training point. Both signals fade at the same rate.
      </p>
    </>
  );
}
