import { useSignal } from "@preact/signals";

import type { Frame, SweepPoint } from "../../solver/types.ts";
import { failure, outdated, outline } from "../../state/signals.ts";
import { pixelOf, toValues } from "../../ui/frame.ts";
import { Message } from "../../ui/Message.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { WarningNotes } from "../../ui/WarningNotes.tsx";
import {
  chosen,
  curves,
  curvesSource,
  field,
  fieldLabel,
  fieldSource,
  label,
  outcomeOf,
  results,
  shownMode,
  warnings,
} from "./figures.ts";
import { plan } from "./options.ts";
import { isOutdated, isRunning, picked, refusal, sweep } from "./sweep.ts";
import { SweepForm } from "./SweepForm.tsx";
import { ValueChooser } from "./ValueChooser.tsx";
import "./sweep.css";

function progress(): string {
  if (!sweep.value) return "";
  const [{ values }, done] = [sweep.value, results.value.length];
  const next = values[done];
  if (next === undefined) return `All ${values.length} done.`;
  return isRunning.value
    ? `Computing ${label(next)}, ${done + 1} of ${values.length}…`
    : `Stopped after ${done} of ${values.length}.`;
}

/** Why a value has no picture. */
function absence({ failure }: SweepPoint): string {
  if (failure !== null) return "This value failed.";
  if (chosen.value?.solution) return `Mode ${shownMode.value} was not computed here.`;
  return "The reload kept the eigenvalues, but not the pictures. Open this value as the run to see it.";
}

/** Chooses the value that is nearest to a click on the curves. */
function pick(event: MouseEvent, frame: Frame | undefined) {
  if (!frame) return;
  const [clicked] = toValues(frame, pixelOf(event));
  const distances = results.value.map(({ point }) => Math.abs(point.value - clicked));
  picked.value = distances.indexOf(Math.min(...distances));
}

/** The eigenvalues and Q as a parameter varies. */
export function SweepPanel() {
  const layout = useSignal<Frame[]>([]);
  if (!plan.value) {
    return (
      <div class="picture">
        {outline.value && <p class="notice">This model has no parameter to sweep.</p>}
        <Notice empty={!outline.value} />
      </div>
    );
  }
  const point = chosen.value?.point;
  const count = warnings.value.length;
  const outcomes = results.value.map((result) => outcomeOf(result.point)).join(" ");
  return (
    <>
      <SweepForm plan={plan.value} />
      {/* A sweep may succeed where the page's run fails, so the reason must not cover it. */}
      {failure.value !== undefined && (
        <p class="note caution" role="alert">
          The page’s own run failed: <Message text={failure.value} />
        </p>
      )}
      <div class="picture swept">
        <div onClick={(event) => pick(event, layout.value[0])}>
          <Plot
            figure={curves}
            source={curvesSource}
            name="Eigenvalues"
            layout={layout}
            label={outcomes || "No sweep yet."}
          />
        </div>
        <div>
          <Plot figure={field} source={fieldSource} name="Q" label={fieldLabel.value} />
          {point && !field.value && <p class="notice">{absence(point)}</p>}
        </div>
        {!point && (
          <p class="notice">
            {isRunning.value ? "Computing…" : "A sweep runs the model at each value, and follows its modes."}
          </p>
        )}
        {point && isOutdated.value && <p class="badge outdated">Sweep with earlier settings</p>}
        {outdated.value && <p class="badge outdated">Sweep of the earlier text</p>}
        {refusal.value && (
          <p class="notice failure banner" role="alert">
            <Message text={refusal.value} />
          </p>
        )}
      </div>
      <ValueChooser />
      <div class="sweep-notes" role="group" aria-label="Notes on the sweep" tabIndex={0}>
        <p class="caption" role="status">
          {progress()} {point && outcomeOf(point)} {count > 1 && `${count} warnings:`}
        </p>
        <WarningNotes warnings={warnings.value} />
      </div>
    </>
  );
}
