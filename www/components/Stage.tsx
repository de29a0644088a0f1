import {
  functions,
  shownCaption,
  shownField,
  shownFigure,
  shownPart,
  shownStep,
  states,
} from "../page/figures.ts";
import { significant, symbol } from "../page/format.ts";
import { changeView, openDemo } from "../page/session.ts";
import { bindings, ofRun, outline, preview, status } from "../page/state.ts";
import { FIELDS, PARTS } from "../page/view.ts";
import { Choice } from "./Choice.tsx";
import { Plot } from "./Plot.tsx";

export const FIELD_NAMES = {
  q: "Q",
  p: "P",
  p0: (
    <>
      P<sub>0</sub>
    </>
  ),
};
const PART_NAMES = { phase: "Phase", modulus: "Modulus", real: "Real", imaginary: "Imaginary" };

const failure = ofRun("failure");

/** What a picture of two states leaves out. */
function hiddenStates(): string {
  const hidden = states.value?.slice(2) ?? [];
  const step = shownStep.value;
  if (hidden.length === 0) return "";
  if (step === "points" || step === "least-squares") return " Only the first two states are shown.";
  const values = hidden.map((state) => `${state.name} = ${significant(state.start ?? 0, 4)}`);
  return step ? "" : ` This is the slice through the start point: ${values.join(", ")}.`;
}

/** Why the field on show is not a result, if it is not. */
function reservation(): string | undefined {
  if (preview.value) return "A rough preview from the last networks. The result is computed afresh.";
  return status.value === "done" ? undefined : "The network so far: its training is not finished.";
}

function Notice() {
  if (failure.value !== undefined) {
    return (
      <div class={shownFigure.value ? "notice failure banner" : "notice failure"} role="alert">
        <p>{failure.value}</p>
        {bindings.value && !outline.value && (
          <button type="button" onClick={openDemo}>
            Open the demo
          </button>
        )}
      </div>
    );
  }
  if (shownFigure.value) return null;
  if (status.value === "stopped") return <p class="notice">Stopped before there was anything to show.</p>;
  return <p class="notice">{bindings.value ? "Exploring the model…" : "Loading the solver…"}</p>;
}

/** The large picture, with the choice of what it shows. */
export function Stage() {
  const field = shownStep.value || !shownFigure.value ? undefined : shownField.value;
  const previewed = field && preview.value?.parameter;
  const caption = ((field && reservation()) ?? shownCaption.value) + hiddenStates();
  return (
    <section class="stage card" aria-label="Picture">
      <div class="toolbar">
        <Choice
          label="Function"
          options={FIELDS}
          names={FIELD_NAMES}
          chosen={field}
          isDisabled={(option) => !functions.value.includes(option)}
          onChoose={(option) => changeView({ field: option, step: undefined })}
        />
        <Choice
          label="Part"
          options={PARTS}
          names={PART_NAMES}
          chosen={field && field !== "p0" ? shownPart.value : undefined}
          isDisabled={() => functions.value.length === 0 || shownField.value === "p0"}
          onChoose={(part) => changeView({ part, step: undefined })}
        />
      </div>
      <div class="picture">
        <Plot figure={shownFigure} label={caption} />
        {previewed && (
          <p class="badge">{`Preview at ${symbol(previewed.name)} = ${significant(previewed.value, 6)}`}</p>
        )}
        <Notice />
      </div>
      <p class="caption">{caption}</p>
    </section>
  );
}
