import { computed } from "@preact/signals";

import { curveFigure, kicksOn, useResponse } from "../../state/response.ts";
import { states } from "../../state/signals.ts";
import { symbol } from "../../ui/format.ts";
import { Plot } from "../../ui/Plot.tsx";
import { ensemble } from "./particles/swarm.ts";

/** The state that the particles were kicked in, if they were. */
export const kickedState = computed(() => ensemble.value?.reading.value?.kick?.state);

const figure = computed(() => curveFigure(kickedState.value ?? 0, { withResonance: false }));

/** That state's response curve, on which each kick leaves a dot. */
export function KickCurve() {
  useResponse();
  const state = kickedState.value ?? 0;
  const label = `The response curve of ${symbol(states.value?.[state]?.name ?? "")}. Dots for your kicks: ${kicksOn(state).length}.`;
  return (
    <div class="chart plane">
      <Plot
        figure={figure}
        name="Response curve"
        label={figure.value ? label : "The response curve is on its way."}
      />
    </div>
  );
}
