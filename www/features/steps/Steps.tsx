import { useComputed } from "@preact/signals";

import type { Step } from "../../solver/types.ts";
import { run } from "../../state/signals.ts";
import { stepOption } from "../../state/view.ts";
import { STEPS } from "../../state/viewKeys.ts";
import { STEP_TITLES } from "../../ui/names.tsx";
// Step 5 compares runs that may finish while it is closed.
import "./operator.ts";
import "./strip.css";

function StepButton({ step, index }: { step: Step; index: number }) {
  const chosen = stepOption.chosen.value === step;
  const fraction = useComputed(() => {
    const { status, progress } = run.value;
    if (status === "done") return 1;
    const reached = progress ? STEPS.indexOf(progress.step) : -1;
    return index === reached ? (progress?.fraction ?? 0) : Number(index < reached);
  });
  return (
    <li>
      <progress aria-label={STEP_TITLES[step]} value={fraction.value} />
      <button
        type="button"
        aria-pressed={chosen}
        onClick={() => stepOption.choose(chosen ? undefined : step)}
      >
        <b>{index + 1}</b> {STEP_TITLES[step]}
      </button>
    </li>
  );
}

/** The five steps, each with its progress. A click opens one. */
export function Steps() {
  return (
    <ol class="steps" aria-label="The five steps">
      {STEPS.map((step, index) => (
        <StepButton key={step} step={step} index={index} />
      ))}
    </ol>
  );
}
