import { computed } from "@preact/signals";

import type { Eigenvalue, Figure, Report } from "../../solver/types.ts";
import { rerun } from "../../state/runs.ts";
import { reportSoFar, scene } from "../../state/signals.ts";
import { Choice } from "../../ui/Choice.tsx";
import { complex, significant } from "../../ui/format.ts";
import { Notice } from "../../ui/Notice.tsx";
import { NumberTable } from "../../ui/NumberTable.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { SpectrumChoice } from "../../ui/SpectrumChoice.tsx";
import { Warnings } from "../../ui/Warnings.tsx";
import "./spectrum.css";

/** Each mode costs about as much as the first, so only a few are on offer. A link can ask for more. */
const COUNTS = ["1", "2", "3", "4", "5"];

const figure = computed(
  (): Figure | undefined =>
    reportSoFar.value && { kind: "spectrum", modes: reportSoFar.value.modes, fits: reportSoFar.value.fits },
);

function rowsOf({ modes, fits }: Report): string[][] {
  const row = (name: string, value: Eigenvalue) => [name, complex(value), significant(value.error, 2)];
  return [
    ...modes.map((mode, index) => row(`Mode ${index + 1}`, mode)),
    row("Forward fit", fits.forward),
    row("Backward fit", fits.backward),
  ];
}

function captionOf({ parabola }: Report): string {
  const harmonics =
    parabola.length > 0 ? " A limit cycle with weak noise has its harmonics on the parabola." : "";
  return `Modes further left die out sooner.${harmonics} The close-up sets λ₁ beside step 3’s fits, with error bars.`;
}

/** The eigenvalues in the complex plane. */
export function SpectrumPanel() {
  const asked = String(scene.value?.settings.modes ?? 1);
  const counts = [...new Set([...COUNTS, asked])];
  const listed = reportSoFar.value?.modes.map((mode) => complex(mode)).join("; ");
  return (
    <>
      <div class="toolbar mode-count">
        <SpectrumChoice />
        Modes
        <Choice
          label="Modes to compute"
          options={counts}
          names={Object.fromEntries(counts.map((count) => [count, count]))}
          chosen={asked}
          onChoose={(count) => count !== asked && rerun({ modes: Number(count) })}
        />
      </div>
      <div class="tabled">
        <div class="picture spectrum">
          <Plot
            figure={figure}
            label={listed ? `The eigenvalues 0; ${listed}; and their conjugates.` : "No spectrum yet."}
          />
          <Notice empty={!reportSoFar.value} />
        </div>
        {reportSoFar.value && (
          <div class="numbers">
            <NumberTable
              label="Eigenvalues"
              columns={["Eigenvalue", "Error"]}
              rows={rowsOf(reportSoFar.value)}
            />
            <Warnings about="eigenvalue" />
          </div>
        )}
      </div>
      <p class="caption">{reportSoFar.value && captionOf(reportSoFar.value)}</p>
    </>
  );
}
