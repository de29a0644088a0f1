import type { Parameter } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import { response, responseFailure, useResponse } from "../../state/response.ts";
import { viewOption } from "../../state/view.ts";
import { percent, significant } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";

/** Whether each slider says what it does. */
export const effectsOption = viewOption("effects");

/** The effect is that of this share of the value; or if that is 0, of the range. */
const STEP = 0.1;
/** A change within this many errors is not stated. Nor is one below this share. */
const [CLEAR, NEGLIGIBLE] = [2, 5e-4];

/** The relative change of 1 / `size`, when that changes by `change`. */
function inverseChange(size: number, change: number, error: number): string {
  const [share, doubt] = [-change / size, Math.abs(error / size)];
  if (Math.abs(share) + CLEAR * doubt < NEGLIGIBLE) return "unchanged";
  if (Math.abs(share) < CLEAR * doubt) return `within ±${percent(Math.abs(share) + CLEAR * doubt)}`;
  return `${share > 0 ? "+" : ""}${percent(share)}`;
}

/** What a small rise of a parameter does to the period and to the memory of phase, to first order. */
export function Effect({
  parameter: { name, value },
  range,
}: {
  parameter: Parameter;
  range: [number, number];
}) {
  useResponse();
  const found = response.value;
  const slope = found?.sensitivities.find((own) => own.name === name)?.slope;
  const step = Number((STEP * (Math.abs(value) || range[1] - range[0])).toPrecision(1));
  function words() {
    if (!found) return responseFailure.value ?? (answered.value ? "Measuring…" : "Once the phase is found");
    if (!slope) return found.warnings.find(({ message }) => message.startsWith(`${name} has`))?.message ?? "";
    const { re, im } = found.eigenvalue;
    const period = im === 0 ? "" : `period ${inverseChange(im, step * slope.im, step * slope.im_error)}, `;
    return `+${significant(step, 1)}: ${period}memory ${inverseChange(re, step * slope.re, step * slope.re_error)}`;
  }
  return (
    <p class="effect">
      <Message text={words()} />
    </p>
  );
}

export function EffectsButton() {
  const isOn = effectsOption.chosen.value;
  return (
    <button
      type="button"
      class="quiet effects"
      aria-pressed={isOn === true}
      onClick={() => effectsOption.choose(isOn ? undefined : true)}
    >
      What each one does
    </button>
  );
}
