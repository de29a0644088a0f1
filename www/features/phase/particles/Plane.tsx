import { computed, useSignal } from "@preact/signals";

import type { Figure, Frame } from "../../../solver/types.ts";
import { complex } from "../../../ui/format.ts";
import type { Pair } from "../../../ui/frame.ts";
import { Plot } from "../../../ui/Plot.tsx";
import { drawOnPlane } from "./draw.ts";
import { Overlay } from "./Overlay.tsx";
import { ensemble, isPlaying } from "./swarm.ts";

/** The mean of a thousand particles is not known more finely. */
const RESOLUTION = 0.01;

const figure = computed((): Figure | undefined => {
  const forecast = ensemble.value?.forecast.value;
  return forecast && { kind: "aside", aside: { plane: { forecast } } };
});

/** While the particles move, their label changes only twice in a period. */
const tick = computed(() => {
  const { reading, beat = 1 } = ensemble.value ?? {};
  return isPlaying.value ? Math.floor((2 * (reading?.value?.time ?? 0)) / beat) : reading?.value;
});

const label = computed(() => {
  const [forecast, reading] = [ensemble.value?.forecast.value, ensemble.value?.reading.peek(), tick.value];
  if (!forecast || !reading) return "The plane of Q, once there is a Q.";
  const value = ([re, im]: Pair) =>
    complex({ re, im: forecast.eigenvalue[1] === 0 ? 0 : im, error: RESOLUTION });
  const { time, mean, predicted, count } = reading;
  return `The particles in the plane of Q. At time ${time === 0 ? "0" : time.toPrecision(3)} their mean Q is ${count > 0 ? value(mean) : "unknown"}, and the eigenvalue predicts ${value(predicted)}.`;
});

/** Each particle at its value of Q. They scatter, and yet their mean follows the eigenvalue. */
export function Plane() {
  const layout = useSignal<Frame[]>([]);
  if (!ensemble.value) return null;
  return (
    <div class="chart plane">
      <Plot figure={figure} name="Plane of Q" label={label.value} layout={layout} foreground={drawOnPlane}>
        <Overlay layout={layout} draw={drawOnPlane} />
      </Plot>
    </div>
  );
}
