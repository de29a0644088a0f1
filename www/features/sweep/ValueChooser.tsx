import { openScene } from "../../state/runs.ts";
import { scene } from "../../state/signals.ts";
import { download } from "../../ui/files.ts";
import { chosen, chosenIndex, label, modeNumbers, pickedMode, results, shownMode } from "./figures.ts";
import { picked, settingsAt, sweep } from "./sweep.ts";

function openAsRun() {
  if (!sweep.value || !chosen.value) return;
  const settings = settingsAt(sweep.value, chosen.value.point.value);
  openScene({ model: scene.value?.model ?? sweep.value.model, settings, view: scene.value?.view });
}

function save() {
  download(new Blob([sweep.value?.csv ?? ""], { type: "text/csv" }), "sweep.csv");
}

/** Chooses among the finished values and the modes, opens one as the run, and saves the CSV. */
export function ValueChooser() {
  const text = chosen.value ? label(chosen.value.point.value) : "";
  return (
    <div class="toolbar sweep-values">
      <span>
        <input
          type="range"
          aria-label="Value shown"
          aria-valuetext={text || undefined}
          max={Math.max(results.value.length - 1, 0)}
          value={chosenIndex.value}
          disabled={!chosen.value}
          onInput={({ currentTarget }) => (picked.value = currentTarget.valueAsNumber)}
        />
        <span title={text}>{text}</span>
      </span>
      <select
        aria-label="Mode shown"
        value={shownMode.value}
        disabled={modeNumbers.value.length < 2}
        onChange={({ currentTarget }) => (pickedMode.value = Number(currentTarget.value))}
      >
        {(modeNumbers.value.length > 0 ? modeNumbers.value : [1]).map((mode) => (
          <option key={mode} value={mode}>
            Mode {mode}
          </option>
        ))}
      </select>
      <button type="button" disabled={chosen.value?.point.failure !== null} onClick={openAsRun}>
        Open as the run
      </button>
      <button
        type="button"
        aria-label="Download CSV"
        disabled={modeNumbers.value.length === 0}
        onClick={save}
      >
        CSV
      </button>
    </div>
  );
}
