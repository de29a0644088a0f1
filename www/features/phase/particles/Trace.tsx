import { computed, useSignal } from "@preact/signals";

import type { Figure, Frame } from "../../../solver/types.ts";
import { portrait } from "../../../state/portrait.ts";
import { isNoiseless, outline } from "../../../state/signals.ts";
import { symbol } from "../../../ui/format.ts";
import { Plot } from "../../../ui/Plot.tsx";
import { traceOption } from "../options.ts";
import { orbit } from "../scenery.ts";
import { drawOnTrace, tracedAmong } from "./draw.ts";
import { Overlay } from "./Overlay.tsx";
import { ensemble, isPlaying, speed, wish } from "./swarm.ts";

const FAST = 4;
/** Room after the present, for the leading particle's dot, as a share of the past. */
const AHEAD = 0.04;

const figure = computed((): Figure | undefined => {
  const states = (isNoiseless.value ? portrait.value : ensemble.value)?.states ?? [];
  const axis = tracedAmong(states);
  const state = states[axis];
  if (!state) return undefined;
  const time_unit = outline.value?.time_unit ?? null;
  if (!isNoiseless.value) {
    const { span = 1 } = ensemble.value ?? {};
    return { kind: "aside", aside: { trace: { state, time_unit, span: [-span, AHEAD * span], path: [] } } };
  }
  const { times = [], points = [] } = orbit.value ?? {};
  const path = times.map((time, index): [number, number] => [time, points[index]?.[axis] ?? 0]);
  return { kind: "aside", aside: { trace: { state, time_unit, span: [0, Math.max(...times) || 1], path } } };
});

const isKicked = computed(() =>
  Boolean(ensemble.value?.reading.value && ensemble.value.moments.at(-1)?.unkicked),
);

function words(name: string): string {
  if (isKicked.value) return `The mean of ${name} against time, with the kick and without it.`;
  return ensemble.value
    ? `${name} against time: one particle goes on, while the mean of them all settles.`
    : `${name} against time.`;
}

function Transport() {
  const isFast = speed.value === FAST;
  return (
    <>
      <button
        type="button"
        class="quiet play"
        onClick={() => (wish.value = isPlaying.value ? "pause" : "play")}
      >
        {isPlaying.value ? "Pause" : "Play"}
      </button>
      <button
        type="button"
        class="quiet"
        title="Faster"
        aria-pressed={isFast}
        onClick={() => (speed.value = isFast ? 1 : FAST)}
      >
        {FAST}×
      </button>
    </>
  );
}

/** One state against time: that of the leading particle, and the mean of them all. */
export function Trace() {
  const layout = useSignal<Frame[]>([]);
  const states = outline.value?.states ?? [];
  const axis = tracedAmong(states);
  const name = symbol(states[axis]?.name ?? "");
  if (!figure.value) return null;
  return (
    <div class="chart trace">
      <div class="chart-head">
        {states.length > 1 && (
          <select
            aria-label="State of the trace"
            value={axis}
            onChange={({ currentTarget }) => traceOption.choose(currentTarget.selectedIndex || undefined)}
          >
            {states.map((state, index) => (
              <option key={index} value={index}>
                {symbol(state.name)}
              </option>
            ))}
          </select>
        )}
        {ensemble.value && (
          <>
            {isKicked.value ? (
              <span class="key unkicked">unkicked</span>
            ) : (
              <span class="key one">one dot</span>
            )}
            <span class="key all">{isKicked.value ? "kicked" : "mean"}</span>
            <Transport />
          </>
        )}
      </div>
      <Plot figure={figure} name="Trace" label={words(name)} layout={layout} foreground={drawOnTrace}>
        <Overlay layout={layout} draw={drawOnTrace} />
      </Plot>
    </div>
  );
}
