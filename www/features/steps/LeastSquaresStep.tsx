import { computed } from "@preact/signals";

import type { Figure } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import { bindings, decays, estimates, points } from "../../state/signals.ts";
import { openPanel } from "../../state/view.ts";
import { percent } from "../../ui/format.ts";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";

const figure = computed((): Figure | undefined => {
  if (!points.value || !decays.value || !estimates.value) return undefined;
  return {
    kind: "comparison",
    states: points.value.states,
    estimates: estimates.value,
    fields: answered.value?.fields ?? null,
    oscillates: decays.value.backward.eigenvalue.im !== 0,
  };
});

const difference = computed(() => {
  if (!estimates.value || !answered.value) return undefined;
  const json = JSON.stringify;
  return bindings.value?.differenceFromNetwork(json(estimates.value), json(answered.value.fields));
});

export function LeastSquaresStep() {
  const result = difference.value === undefined ? "" : `The two differ by ${percent(difference.value)}.`;
  return (
    <>
      <div class="picture paired">
        <Plot figure={figure} label={`Q from least squares, beside Q from the network. ${result}`} />
        <Notice ofStep empty={!figure.value} />
      </div>
      <p class="caption long">
        The size and timing of the decay from each training point give a noisy value of Q there. Step 5’s
        network, in the same colours, smooths them and fills the gaps. {result}{" "}
        <button type="button" class="inline" onClick={() => openPanel("lemma")}>
          Where does the error come from?
        </button>
      </p>
    </>
  );
}
