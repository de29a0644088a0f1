import { useSignalEffect } from "@preact/signals";

import type { ModeSummary, Eigenvalue } from "../../solver/types.ts";
import { shownMode } from "../../state/mode.ts";
import { reportSoFar } from "../../state/signals.ts";
import { complex, percent } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { NumberTable } from "../../ui/NumberTable.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { caveats, check, checkedMode, figure, MARGIN, marginOf, QUANTITIES } from "./check.ts";

const CAPTION =
  "The same problem, solved on a grid with no paths and no networks. The picture shows how far apart the two Q are, and fades where the system seldom goes.";

function share(value: number | null): string {
  return value === null ? "–" : percent(value);
}

function Comparison({ run, mode }: { run: Eigenvalue; mode: ModeSummary }) {
  const resolution = Math.max(run.error / 10, mode.eigenvalue.error);
  return (
    <div class="numbers">
      <NumberTable
        label="Eigenvalues"
        columns={["Eigenvalue"]}
        rows={[
          ["This run", complex({ ...run, error: resolution })],
          ["The grid", complex({ ...mode.eigenvalue, error: resolution })],
        ]}
      />
      <NumberTable
        label="Relative differences"
        columns={["Difference", "Run’s error", "Grid’s error", "Margin"]}
        rows={mode.agreements.map(({ difference, error, uncertainty }, index) => [
          QUANTITIES[index] ?? "",
          ...[difference, error, uncertainty, marginOf(error, uncertainty)].map(share),
        ])}
      />
      <p class={caveats.value.length > 0 ? "note caution agreement" : "note good agreement"} role="status">
        {caveats.value.join(" ") || "The run and the grid agree."} The margin is {MARGIN} times the run’s
        error, plus the grid’s.
      </p>
    </div>
  );
}

/** The run beside a solution by finite differences. */
export function CheckPanel() {
  useSignalEffect(check.run);
  const [mode, run] = [checkedMode.value, reportSoFar.value?.modes[shownMode.value - 1]];
  const refusal = check.failure.value;
  const label = mode
    ? `The run’s Q differs from the grid’s by ${share(mode.agreements[1].difference)}.`
    : "No check yet.";
  return (
    <>
      <div class="toolbar">
        <ModeChooser />
      </div>
      <div class="tabled">
        <div class="picture">
          <Plot figure={figure} label={label} />
          <Notice empty={!reportSoFar.value} />
          {reportSoFar.value && !mode && (
            <p class="notice" role="status">
              <Message text={refusal ? `There is no check: ${refusal}.` : "Solving on a grid…"} />
            </p>
          )}
        </div>
        {mode && run && <Comparison run={run} mode={mode} />}
      </div>
      <p class="caption">{!refusal && CAPTION}</p>
    </>
  );
}
