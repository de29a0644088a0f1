import { computed, useSignal, useSignalEffect } from "@preact/signals";

import { hideOption } from "../../state/author.ts";
import { rerun, solver } from "../../state/runs.ts";
import {
  demands,
  draftFailure,
  isNoiseless,
  outdated,
  preview,
  report,
  run,
  scene,
  status,
} from "../../state/signals.ts";
import { STEPS } from "../../state/viewKeys.ts";
import { complex } from "../../ui/format.ts";
import { ManualLink } from "../../ui/ManualLink.tsx";
import { STEP_TITLES } from "../../ui/names.tsx";
import { isHeldUp } from "../../ui/refusals.ts";

/** A screen reader hears of a step only once it has lasted this long. */
const ANNOUNCE_AFTER_MILLISECONDS = 2000;

const summary = computed(() => {
  const { status, progress, report, isLoaded } = run.value;
  if (preview.value && status !== "running") return "Previewing";
  if (demands.value) return "Not started";
  if (isLoaded) return "Loaded from a file, not computed here";
  if (isNoiseless.value) return "Without noise";
  if (report)
    return `${outdated.value ? "Earlier text done" : "Done"} in ${report.work.seconds.total.toFixed(1)} s`;
  if (status !== "running") return status === "stopped" ? "Stopped" : "Failed";
  if (!progress) return "Starting…";
  return `Step ${STEPS.indexOf(progress.step) + 1} of ${STEPS.length}: ${STEP_TITLES[progress.step]}`;
});

const spoken = computed(() => {
  if (preview.value || demands.value || isNoiseless.value || draftFailure.value !== undefined) return "";
  const { status, progress } = run.value;
  const lambda = report.value?.lambda1;
  const ending = run.value.isLoaded ? "Loaded" : "Finished";
  if (lambda && hideOption.chosen.value?.includes("result")) return `${ending}.`;
  if (lambda) return `${ending}. The eigenvalue is ${complex(lambda)}.`;
  if (status !== "running") return `The run ${status}.`;
  return progress ? `Computing: ${STEP_TITLES[progress.step]}.` : "Computing.";
});

/** Tells a screen reader of each ending, and of the steps that take a while. */
function Announcement() {
  const heard = useSignal("");
  useSignalEffect(() => {
    const words = spoken.value;
    const wait = status.value === "running" ? ANNOUNCE_AFTER_MILLISECONDS : 0;
    const timer = setTimeout(() => (heard.value = words), wait);
    return () => clearTimeout(timer);
  });
  return (
    <p class="announcement" role="status">
      {heard}
    </p>
  );
}

function start() {
  if (!isHeldUp(...document.querySelectorAll(".parameters, .expert"))) rerun();
}

/** The run's status, and the button that starts or stops it. */
export function RunControls() {
  if (!scene.value) return null;
  const running = status.value === "running";
  return (
    <section class="row status" aria-label="Run">
      <p>{summary}</p>
      {status.value === "failed" && !isNoiseless.value && (
        <ManualLink to="how-to/refusal.html">What to try</ManualLink>
      )}
      <button type="button" onClick={running ? solver.stop : start}>
        {running ? "Stop" : demands.value ? "Run" : "Run again"}
      </button>
      <Announcement />
    </section>
  );
}
