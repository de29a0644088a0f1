import { computed } from "@preact/signals";

import type { Figure, Measured } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import {
  curveFigure,
  kickedOption,
  kicksOn,
  peakName,
  peakOption,
  response,
  responseFailure,
  useResponse,
} from "../../state/response.ts";
import { outline } from "../../state/signals.ts";
import { significant, symbol, withError } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { WarningNotes } from "../../ui/WarningNotes.tsx";
import "./response.css";

const REDUCED = -1;

const names = computed(() => outline.value?.states.map(({ name }) => symbol(name)) ?? []);
const hasPhase = computed(() => response.value?.phases.length !== 0);
const shown = computed(() => {
  const chosen = kickedOption.chosen.value ?? 0;
  return names.value[chosen] !== undefined || (chosen === REDUCED && hasPhase.value) ? chosen : 0;
});

const figure = computed((): Figure | undefined =>
  shown.value === REDUCED
    ? response.value && { kind: "response", response: response.value, view: "reduced" }
    : curveFigure(shown.value, { withResonance: true }),
);

const measured = ({ value, error }: Measured) => withError({ re: value, im: 0, error });

const caption = computed(() => {
  const [found, name = ""] = [response.value, names.value[shown.value]];
  if (!found) return "";
  const state = found.states[shown.value];
  if (!state) {
    const frequencies = `${measured(found.mean_frequency)}, where ω is ${significant(found.eigenvalue.im, 5)}`;
    return `The speed of the phase, and how fast it blurs, at each phase. Its mean speed is ${frequencies}.`;
  }
  const { re, im, error } = state.susceptibility;
  const drive = `how strongly a weak periodic drive on ${name} moves the mean of Q; |β| is ${measured({ value: Math.hypot(re, im), error })}.`;
  if (!hasPhase.value) return `This is ${drive}`;
  const count = kicksOn(shown.value).length;
  const dots =
    count > 0 ? `Your kicks are the dots (${count}).` : "Drag on the Phase tab’s picture to try one.";
  return `Above, the advance in radians that a small kick to ${name} gives at each phase. The dark band is its error, and the pale one its spread. ${dots} Below, ${drive}`;
});

function Choices() {
  return (
    <div class="toolbar">
      <select
        aria-label="Response shown"
        value={shown.value}
        onChange={({ currentTarget }) => kickedOption.choose(Number(currentTarget.value) || undefined)}
      >
        {names.value.map((name, index) => (
          <option key={index} value={index}>
            {`Kick ${name}`}
          </option>
        ))}
        {hasPhase.value && <option value={REDUCED}>The phase’s own equation</option>}
      </select>
      {hasPhase.value && (
        <select
          aria-label="Zero of phase"
          value={peakName.value === undefined ? -1 : peakOption.chosen.value}
          onChange={({ currentTarget: { selectedIndex } }) =>
            peakOption.choose(selectedIndex > 0 ? selectedIndex - 1 : undefined)
          }
        >
          <option value={-1}>Phase 0 at the start</option>
          {names.value.map((name, index) => (
            <option key={index} value={index}>
              {`Phase 0 at the peak of ${name}`}
            </option>
          ))}
        </select>
      )}
      <ModeChooser />
    </div>
  );
}

function Status() {
  if (responseFailure.value) {
    return (
      <p class="notice" role="alert">
        <Message text={`No response: ${responseFailure.value}.`} />
      </p>
    );
  }
  if (answered.value && !response.value) {
    return (
      <p class="notice" role="status">
        Measuring the response…
      </p>
    );
  }
  return <Notice empty={!figure.value} />;
}

/** What a kick does at each phase, and what a periodic drive does at each frequency. */
export function ResponsePanel() {
  useResponse();
  const warnings = response.value?.warnings.filter(({ code }) => code !== "no-sensitivity") ?? [];
  return (
    <>
      <Choices />
      <div class="picture response">
        <Plot figure={figure} label={caption.value || "No response yet."} />
        <Status />
      </div>
      <WarningNotes warnings={warnings} />
      <p class="caption">{caption.value}</p>
    </>
  );
}
