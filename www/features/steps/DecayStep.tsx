import { batch, computed, useSignal } from "@preact/signals";

import type { Decay, Figure, Frame } from "../../solver/types.ts";
import { viewOption } from "../../state/view.ts";
import { significant, withError } from "../../ui/format.ts";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { Handle } from "./Handle.tsx";
import { WINDOWS } from "./refit.ts";

/** A lesson turns the numbers off while it asks for them. */
const fitsOption = viewOption("fits");

const figure = computed((): Figure | undefined => {
  const [forward, backward] = WINDOWS.map(({ shown }) => shown.value);
  return forward && backward && { kind: "decays", decays: { forward, backward } };
});

function fitted(decay: Decay | undefined): string {
  if (!decay) return "–";
  return decay.fitted.length === 0 ? "no fit" : withError(decay.eigenvalue);
}

function Fits() {
  return (
    <table class="fits">
      <thead>
        <tr>
          <th scope="col">
            λ<sub>1</sub>
          </th>
          <th scope="col">This window</th>
          <th scope="col">The run’s window</th>
        </tr>
      </thead>
      <tbody>
        {WINDOWS.map(({ direction, shown, own }) => (
          <tr key={direction}>
            <th scope="row">{direction}</th>
            <td>{fitted(shown.value)}</td>
            <td>{fitted(own.value)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function DecayStep() {
  const layout = useSignal<Frame[]>([]);
  const showsFits = fitsOption.chosen.value ?? true;
  const results = WINDOWS.map(({ direction, shown: { value: decay } }) => {
    const span = decay?.window.map((time) => significant(time, 3)).join(" to ");
    return span && showsFits ? ` From time ${span}, the ${direction} signal gives ${fitted(decay)}.` : "";
  });
  return (
    <>
      <div class="toolbar refits">
        {showsFits ? (
          <Fits />
        ) : (
          <button type="button" onClick={() => fitsOption.choose(undefined)}>
            Show the fitted λ₁
          </button>
        )}
        <button
          type="button"
          disabled={!WINDOWS.some(({ moved }) => moved.value)}
          onClick={() => batch(() => WINDOWS.forEach(({ reset }) => reset()))}
        >
          Reset windows
        </button>
      </div>
      <div class="picture">
        <Plot figure={figure} label={`The two decays, with their fits.${results.join("")}`} layout={layout}>
          {WINDOWS.map((fitting, chart) => {
            const frame = layout.value[chart];
            return (
              frame &&
              ([0, 1] as const).map((end) => <Handle key={end} frame={frame} fitting={fitting} end={end} />)
            );
          })}
        </Plot>
        <Notice ofStep empty={!figure.value} />
      </div>
      <p class="caption long">
        The decay rate and the frequency, fitted over the shaded times, give a first eigenvalue. Drag the
        ends: early times still hold faster modes, and late ones are mostly noise. The run’s result does not
        change.
      </p>
    </>
  );
}
