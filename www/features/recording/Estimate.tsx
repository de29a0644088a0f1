import type { Rhythm, SeriesReport } from "../../solver/types.ts";
import { percent, significant } from "../../ui/format.ts";
import { LargeEigenvalue } from "../../ui/LargeEigenvalue.tsx";
import { NumberTable } from "../../ui/NumberTable.tsx";
import { WarningNotes } from "../../ui/WarningNotes.tsx";
import { population, type PopulationReport, reading, reanalyse, report, type Request } from "./analysis.ts";

/** Of many cells, so many are listed. */
const MOST_LISTED = 200;
const HOUR = 3600;

export function periodInWords(period: number | null): string {
  const unit = reading.value?.columns.time_unit ?? "";
  if (period === null) return "no oscillation";
  const inHours = unit === "seconds" && period >= HOUR;
  return `${significant(inHours ? period / HOUR : period, 4)} ${inHours ? "hours" : unit}`.trim();
}

/** The other rhythms, any of which can be followed instead. */
function Rhythms({ found, period }: { found: SeriesReport; period?: number }) {
  if (period === undefined && found.rhythms.length < 2) return null;
  const item = (rhythm: Rhythm) => (
    <button
      key={rhythm.period}
      type="button"
      aria-pressed={rhythm.period === found.period}
      onClick={() => reanalyse({}, { period: rhythm.period })}
    >
      <span>{periodInWords(rhythm.period)}</span>
      <small>{rhythm.harmonic_of !== null && "harmonic"}</small>
      {percent(rhythm.share)}
    </button>
  );
  return (
    <div class="rhythms" role="group" aria-label="Rhythms, with their shares of the variance">
      <h3>Rhythms, with their shares of the variance</h3>
      {found.rhythms.map(item)}
      {period !== undefined && (
        <button type="button" onClick={() => reanalyse({}, { period: undefined })}>
          Choose automatically
        </button>
      )}
    </div>
  );
}

function Whole({ period }: Request) {
  const found = report.value;
  const warnings = found?.warnings ?? reading.value?.warnings ?? [];
  // The list of rhythms says it.
  const notes = warnings.filter(({ code }) => code !== "other-rhythm");
  return (
    <>
      <h3>
        Eigenvalue λ<sub>1</sub> of the recording
      </h3>
      <LargeEigenvalue lambda={found?.lambda1} isFinal={found !== undefined} />
      {found && (
        <dl>
          <dt>Period</dt>
          <dd>{periodInWords(found.period)}</dd>
          <dt>Cycles</dt>
          <dd>{Math.round(found.cycles)}</dd>
          <dt>{found.fitted_wave ? "Phase" : "Embedding"}</dt>
          <dd>
            {found.fitted_wave
              ? "from a fitted wave"
              : `dimension ${found.embedding.dimension}, lag ${found.embedding.lag}`}
          </dd>
        </dl>
      )}
      {found && <Rhythms found={found} period={period} />}
      <WarningNotes warnings={notes} />
    </>
  );
}

function Cells({ each, synchrony }: PopulationReport) {
  const rows = each.slice(0, MOST_LISTED).map(({ name, period, rhythms }) => {
    const own = rhythms?.find((rhythm) => rhythm.period === period);
    return [name, period === undefined ? "no result" : periodInWords(period), own ? percent(own.share) : ""];
  });
  return (
    <>
      <dl>
        <dt>With a rhythm</dt>
        <dd>
          {each.filter(({ period }) => period).length} of {each.length}
        </dd>
        <dt>Mean synchrony</dt>
        <dd>{synchrony?.toFixed(2) ?? "needs two rhythms"}</dd>
      </dl>
      <NumberTable label="The period of each" columns={["Period", "Share"]} rows={rows} />
      {each.length > MOST_LISTED && <p class="aside">These are the first. each.csv has them all.</p>}
      <WarningNotes warnings={reading.value?.warnings ?? []} />
    </>
  );
}

/** The numbers of the open recording. */
export function Estimate(request: Request) {
  return (
    <section class="result" aria-label="Result of the recording">
      {request.each ? population.value && <Cells {...population.value} /> : <Whole {...request} />}
    </section>
  );
}
