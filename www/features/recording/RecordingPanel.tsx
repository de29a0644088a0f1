import { useSignal } from "@preact/signals";

import type { Frame } from "../../solver/types.ts";
import { hideRecording, isRecordingShown } from "../../state/recording.ts";
import { status } from "../../state/signals.ts";
import { EffortChoice } from "../../ui/EffortChoice.tsx";
import { download } from "../../ui/files.ts";
import { Message } from "../../ui/Message.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { clear, figure, open, outcome, population, reanalyse, report, request, stop } from "./analysis.ts";
import { Columns } from "./Columns.tsx";
import { Estimate, periodInWords } from "./Estimate.tsx";
import { recordingPanel } from "./panel.ts";
import "./recording.css";

function close() {
  hideRecording();
  recordingPanel.value = undefined;
  clear();
}

/** Shows `file` at once, since reading it may have to wait. If it is refused, the page is put back as it was. */
export async function openRecording(file: File) {
  const wasShown = isRecordingShown.value;
  const opening = open(file);
  recordingPanel.value = RecordingPanel;
  isRecordingShown.value = true;
  try {
    await opening;
  } catch (error) {
    if (!request.value) close();
    else if (!wasShown) hideRecording();
    throw error;
  }
}

function Actions() {
  const now = outcome.value;
  if (now.state === "done") {
    const result = new Blob([now.result, "\n"], { type: "application/json" });
    return (
      <div class="actions">
        {[...now.tables, ["result.json", result] as const].map(([name, file]) => (
          <button key={name} type="button" onClick={() => download(file, name)}>
            Save {name}
          </button>
        ))}
      </div>
    );
  }
  const isRunning = now.state === "running";
  return (
    <div class="actions">
      <progress aria-label="Analysis of the recording" value={(isRunning && now.fraction) || 0} />
      <button type="button" onClick={isRunning ? stop : () => reanalyse({})}>
        {isRunning ? "Stop" : "Analyse"}
      </button>
    </div>
  );
}

function Status() {
  const now = outcome.value;
  if (now.state === "done") return null;
  if (now.state === "failed") {
    return (
      <div class="notice failure" role="alert">
        <p>
          <Message text={now.reason} />
        </p>
        {request.value?.period !== undefined && (
          <button type="button" onClick={() => reanalyse({}, { period: undefined })}>
            Choose automatically
          </button>
        )}
      </div>
    );
  }
  const activity = status.value === "running" ? "Waiting for the model’s run to end…" : "Analysing…";
  return (
    <p class="notice" role="status">
      {now.state === "stopped" ? "Stopped." : activity}
    </p>
  );
}

function describe(): string {
  const found = report.value;
  if (population.value) return "The phase of each rhythm over time, and their synchrony.";
  if (!found) return "The recording, which has no result yet.";
  return found.period === null
    ? "The recording, its spectrum and its autocorrelation, which show no oscillation."
    : `The recording coloured by phase, and its spectrum. The period is ${periodInWords(found.period)}.`;
}

/** Covers the spectrum, whose axis is the logarithm of the period. The list of rhythms serves the keyboard. */
function PeriodPicker({ left, top, width, height, x: [low, high] }: Frame) {
  const pick = ({ offsetX }: MouseEvent) =>
    reanalyse({}, { period: 10 ** (low + ((high - low) * offsetX) / width) });
  return (
    <span
      class="period-picker"
      title="Click a peak to follow that rhythm"
      style={{ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` }}
      onClick={pick}
    />
  );
}

/** Takes the whole page, so that the model's λ1 is never seen beside a recording. */
function RecordingPanel() {
  const layout = useSignal<Frame[]>([]);
  if (!request.value) return null;
  const { file, effort } = request.value;
  const spectrum = report.value && layout.value[1];
  return (
    <div class="recording" data-outcome={outcome.value.state}>
      <div class="picture">
        <Plot figure={figure} label={describe()} layout={layout}>
          {spectrum && <PeriodPicker {...spectrum} />}
        </Plot>
        <Status />
      </div>
      <div class="particulars">
        <header>
          <h2>{file.name}</h2>
          <button type="button" onClick={close}>
            Close
          </button>
        </header>
        <Columns {...request.value} />
        <EffortChoice
          label="Effort for the recording"
          chosen={effort}
          onChoose={(chosen) => reanalyse({}, { effort: chosen })}
        />
        <Actions />
        <Estimate {...request.value} />
        <p class="aside">The recording stays on this device. It is not uploaded, stored or put in links.</p>
      </div>
    </div>
  );
}
