import { computed, type ReadonlySignal } from "@preact/signals";
import type { ComponentChildren } from "preact";

import type { Eigenvalue, Errors, Figure, State } from "../../solver/types.ts";
import { isDrawable, withMarginals } from "../../state/functions.ts";
import {
  networks,
  preview,
  report,
  reportSoFar,
  type Run,
  sameStates,
  scene,
  slider,
  states,
  status,
} from "../../state/signals.ts";
import { defaultSlice, slice } from "../../state/slice.ts";
import { fieldOption, partOption, spaceOption, viewWithout } from "../../state/view.ts";
import { lastSolution, visited, visitsOf } from "../../state/visits.ts";
import { withError } from "../../ui/format.ts";
import { FunctionChoice } from "../../ui/FunctionChoice.tsx";
import { Message } from "../../ui/Message.tsx";
import { FIELD_NAMES } from "../../ui/names.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import type { ShownPlot } from "../../ui/plots.ts";
import { change, differences } from "./differences.ts";
import { agree, arrival, pinnable, pinned, pinOption, returnToPinned, unpin } from "./pin.ts";
import "./compare.css";

const functions = computed(() => {
  const errors = (pinned.value?.report ?? report.value)?.errors;
  return errors ? withMarginals(errors) : (networks.value?.functions ?? []);
});
const field = computed(() => functions.value.find((name) => name === fieldOption.chosen.value) ?? "q");
const part = computed(
  () =>
    partOption.chosen.value ?? ((pinned.value ?? pinnable.value)?.report.lambda1.im === 0 ? "real" : "phase"),
);

function figureOf(
  of: Run["networks"],
  errors: Errors | undefined,
  over: State[] | undefined,
  visits: number[][],
  draft: boolean,
): Figure | undefined {
  if (!of || !over || !(errors ? withMarginals(errors) : of.functions).includes(field.value))
    return undefined;
  const subject = {
    fields: of.fields,
    states: over,
    mode: 1,
    function: field.value,
    part: part.value,
    visited: visits,
  };
  // Runs with the same states are cut in the same place. A run of another model is cut through its start.
  const cut = sameStates(over, states.value) ? slice.value : defaultSlice(over);
  const isMarginal =
    (over.length > 2 && spaceOption.chosen.value === "marginal") ||
    (errors && !isDrawable(field.value, errors));
  if (isMarginal && visits.length > 0) return { kind: "marginal", subject, axes: cut.axes };
  return { kind: "field", subject, slice: cut, draft };
}

const pinnedVisits = computed(
  () => visitsOf(pinned.value && { report: pinned.value.report, fields: pinned.value.networks.fields }) ?? [],
);
const pinnedFigure = computed(() =>
  figureOf(
    pinned.value?.networks,
    pinned.value?.report.errors,
    pinned.value?.report.states,
    pinnedVisits.value,
    false,
  ),
);
const pinnedScene = computed(
  () =>
    pinned.value && {
      ...pinned.value.scene,
      view: viewWithout(scene.value?.view ?? {}, ["panel", "pinned"]),
    },
);
const currentFigure = computed(() => {
  const rough = preview.value;
  if (rough)
    return figureOf(
      { ...rough, functions: ["q", rough.field], losses: [] },
      lastSolution.value?.report.errors,
      rough.states,
      visited.value,
      true,
    );
  return figureOf(
    networks.value,
    report.value?.errors,
    states.value,
    visited.value,
    status.value === "running",
  );
});
const rows = computed(() =>
  pinned.value && scene.value ? differences(pinned.value.scene, scene.value) : [],
);

interface SideProps {
  title: string;
  lambda?: Eigenvalue;
  figure: ReadonlySignal<Figure | undefined>;
  source?: ShownPlot["source"];
  children?: ComponentChildren;
}

function Side({ title, lambda, figure, source, children }: SideProps) {
  const result = lambda ? `λ₁ = ${withError(lambda)}` : "no result yet";
  return (
    <figure>
      <figcaption>
        <b>{title}</b> <span>{result}</span>
      </figcaption>
      <div>
        <Plot
          figure={figure}
          source={source}
          name={title}
          label={`${title}: ${field.value.toUpperCase()}, ${result}`}
        />
        {lambda && !figure.value && <p class="notice">This run has no {FIELD_NAMES[field.value]}.</p>}
        {children}
      </div>
    </figure>
  );
}

const currentLambda = computed(() =>
  preview.value || slider.value ? undefined : reportSoFar.value?.lambda1,
);

function Vacancy() {
  if (!arrival.value) return <p class="vacancy">Press Pin to keep a run here.</p>;
  const { failure, demands } = arrival.value;
  return (
    <p class="vacancy" role="status">
      {failure ? (
        <Message text={`The link’s pinned run cannot be computed: ${failure}`} />
      ) : demands ? (
        <span>
          The link’s pinned run asks for {demands.join(", ")}, and may take long.{" "}
          <button type="button" onClick={agree}>
            Compute it
          </button>
        </span>
      ) : (
        "The link’s pinned run is on its way…"
      )}
    </p>
  );
}

function verdict(): string {
  if (arrival.value) return "The eigenvalues are compared once both runs are here.";
  if (!pinned.value) return "Pin a finished run, then change a parameter, a setting or the model.";
  if (slider.value) return "The eigenvalues are compared once the slider is let go.";
  if (rows.value.length === 0) return "This is the pinned run. Change something to compare.";
  if (!currentLambda.value) return "The eigenvalues are compared once the current run has found its own.";
  const step = change(pinned.value.report.lambda1, currentLambda.value);
  const meaning = step.isClear ? "more than the errors explain" : "which the errors can explain";
  return `λ₁ changed by ${withError(step)}, ${meaning}.`;
}

function Differences() {
  return (
    <div class="differences" tabIndex={0} role="group" aria-label="What differs">
      {rows.value.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>What differs</th>
              <th>Pinned</th>
              <th>Current</th>
            </tr>
          </thead>
          <tbody>
            {rows.value.map(({ name, before, after }, index) => (
              <tr key={index}>
                <th scope="row">{name}</th>
                <td>{before}</td>
                <td>{after}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}

/** A pinned run beside the current one. */
export function ComparePanel() {
  const isCurrent = pinned.value !== undefined && rows.value.length === 0;
  return (
    <>
      <div class="toolbar">
        <FunctionChoice functions={functions.value} field={field.value} part={part.value} />
        <button type="button" disabled={!pinned.value || isCurrent} onClick={returnToPinned}>
          Back to pinned
        </button>
        <button type="button" disabled={!pinOption.chosen.value} onClick={unpin}>
          Unpin
        </button>
      </div>
      <div class="picture compared">
        {pinned.value ? (
          <Side
            title="Pinned"
            lambda={pinned.value.report.lambda1}
            figure={pinnedFigure}
            source={pinnedScene}
          />
        ) : (
          <Vacancy />
        )}
        <Side
          title={preview.value ? "Preview" : "Current"}
          lambda={currentLambda.value}
          figure={currentFigure}
        >
          <Notice empty={!currentFigure.value && !pinnable.value} isPreview={preview.value !== undefined} />
        </Side>
      </div>
      <p class="caption">{verdict()}</p>
      <Differences />
    </>
  );
}
