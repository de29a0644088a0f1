import type { SeriesReport } from "../../solver/types.ts";
import { hideRecording, isRecordingShown } from "../../state/recording.ts";
import { status } from "../../state/signals.ts";
import { EffortChoice } from "../../ui/EffortChoice.tsx";
import { download } from "../../ui/files.ts";
import { significant } from "../../ui/format.ts";
import { LargeEigenvalue } from "../../ui/LargeEigenvalue.tsx";
import { Message } from "../../ui/Message.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { WarningNotes } from "../../ui/WarningNotes.tsx";
import { clear, figure, open, outcome, reading, reanalyse, report, request, stop } from "./analysis.ts";
import { Columns } from "./Columns.tsx";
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

function periodOf({ period }: SeriesReport): string {
  const unit = reading.value?.columns.time_unit ?? "";
  return period === null ? "no oscillation" : `${significant(period, 4)} ${unit}`.trim();
}

function Estimate() {
  const found = report.value;
  const warnings = found?.warnings ?? reading.value?.warnings ?? [];
  return (
    <section class="result" aria-label="Result of the recording">
      <h3>
        Eigenvalue λ<sub>1</sub> of the recording
      </h3>
      <LargeEigenvalue lambda={found?.lambda1} isFinal={found !== undefined} />
      {found && (
        <dl>
          <dt>Period</dt>
          <dd>{periodOf(found)}</dd>
          <dt>Cycles</dt>
          <dd>{Math.round(found.cycles)}</dd>
          <dt>Embedding</dt>
          <dd>
            dimension {found.embedding.dimension}, lag {found.embedding.lag}
          </dd>
        </dl>
      )}
      <WarningNotes messages={warnings.map(({ message }) => message)} />
    </section>
  );
}

function Actions() {
  const now = outcome.value;
  if (now.state === "done") {
    const result = new Blob([now.result, "\n"], { type: "application/json" });
    return (
      <div class="actions">
        <button type="button" onClick={() => download(now.phases, "phase.csv")}>
          Save phase.csv
        </button>
        <button type="button" onClick={() => download(result, "result.json")}>
          Save result.json
        </button>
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

function describe(found?: SeriesReport): string {
  if (!found) return "The recording, which has no result yet.";
  return found.period === null
    ? "The recording and its autocorrelation, which show no oscillation."
    : `The recording coloured by phase, the plane of Q, and the decay. The period is ${periodOf(found)}.`;
}

/** Takes the whole page, so that the model's λ1 is never seen beside a recording. */
function RecordingPanel() {
  if (!request.value) return null;
  const { file, effort } = request.value;
  return (
    <div class="recording" data-outcome={outcome.value.state}>
      <div class="picture">
        <Plot figure={figure} label={describe(report.value)} />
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
          onChoose={(chosen) => reanalyse({}, chosen)}
        />
        <Actions />
        <Estimate />
        <p class="aside">The recording stays on this device. It is not uploaded, stored or put in links.</p>
      </div>
    </div>
  );
}
