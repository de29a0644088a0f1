import { computed } from "@preact/signals";
import { type ComponentChildren, Fragment } from "preact";

import type { Recorded, Report } from "../../solver/types.ts";
import { portrait, survey } from "../../state/portrait.ts";
import { solver } from "../../state/runs.ts";
import {
  decays,
  expected,
  isLoaded,
  isNoiseless,
  model,
  outdated,
  outline,
  preview,
  report,
  reportSoFar,
  scene,
  slider,
  status,
} from "../../state/signals.ts";
import { openPanel } from "../../state/view.ts";
import { FIELDS } from "../../state/viewKeys.ts";
import { complex, percent, significant } from "../../ui/format.ts";
import { FIELD_NAMES } from "../../ui/names.tsx";
import { topicsOf, Warnings } from "../../ui/Warnings.tsx";
import { meaningOf, meaningWithoutNoise } from "./meaning.ts";
import { NoiseOffer } from "./NoiseOffer.tsx";
import "../../ui/eigenvalue.css";
import "./result.css";

/** A preview has no error estimate. Its eigenvalue is shown to this fraction of its modulus. */
const PREVIEW_RESOLUTION = 0.01;

/** A grid can check no more. */
const MOST_CHECKED_STATES = 2;

const LAMBDA = (
  <>
    λ<sub>1</sub>
  </>
);

function Reproduction({ recorded, report }: { recorded: Recorded; report: Report }) {
  if (isLoaded.value) {
    const verdict = recorded.digest === report.digest ? "has" : "does not have";
    return (
      <p class="note caution">The opened file {verdict} the link’s digest. Run again to test the link.</p>
    );
  }
  if (recorded.digest === report.digest) {
    return <p class="note good">Reproduced: the digest matches the link’s.</p>;
  }
  return (
    <p class="note caution">
      The digest differs from the link’s, so the command line or another version may have made it. The link
      recorded {LAMBDA} = {complex(recorded)}; this run gives {complex(report.lambda1)}.
    </p>
  );
}

const ERRORS = { q: "Error of the phase", p: "Error of the density’s wave", p0: "Error of the density" };

/** What qualifies the result, folded away. `children` follow it. */
function Details({ report, children }: { report: Report; children: ComponentChildren }) {
  const { fits, errors } = report;
  const missing = status.value === "running" ? "on its way" : "not computed";
  const { length } = report.warnings.filter((warning) => topicsOf(warning)[0] !== "eigenvalue");
  return (
    <details>
      <summary>
        Errors and fits{length > 0 && <b>{length === 1 ? "1 warning" : `${length} warnings`}</b>}
      </summary>
      <dl>
        {FIELDS.map((field) => {
          const error = errors[field];
          return (
            <Fragment key={field}>
              <dt>
                {ERRORS[field]}, {FIELD_NAMES[field]}
              </dt>
              <dd>{error === null ? missing : percent(error)}</dd>
              <dd class="warnings">
                <Warnings about={field} chiefly />
              </dd>
            </Fragment>
          );
        })}
        <dt>Forward fit</dt>
        <dd>{complex(fits.forward)}</dd>
        <dt>Backward fit</dt>
        <dd>{complex(fits.backward)}</dd>
        {!isLoaded.value && <dt>Threads</dt>}
        {!isLoaded.value && <dd>{solver.threads}</dd>}
      </dl>
      {children}
    </details>
  );
}

function Meaning({ words: [lead, rest], isFinal }: { words: string[]; isFinal: boolean }) {
  return (
    <h2 class={isFinal ? "meaning" : "meaning provisional"}>
      <span>{lead}</span>{" "}
      {rest && (
        <small>
          <span class="dot">· </span>
          {rest}
        </small>
      )}
    </h2>
  );
}

function Noiseless() {
  return (
    <section class="result" aria-label="Result">
      <Meaning
        words={
          portrait.value
            ? meaningWithoutNoise(portrait.value, outline.value?.time_unit)
            : ["Following the flow…"]
        }
        isFinal={survey.current.value !== undefined}
      />
      <NoiseOffer key={model.value} />
    </section>
  );
}

/** A preview's, or step 3's first estimate while the networks train, or the final one. */
const eigenvalue = computed(() => {
  if (!preview.value) return reportSoFar.value?.lambda1 ?? decays.value?.backward.eigenvalue;
  const [re, im] = preview.value.eigenvalue;
  return { re, im, error: PREVIEW_RESOLUTION * Math.hypot(re, im) };
});

function standing(): string {
  if (preview.value) return ", preview";
  if (slider.value) return ", before the slider moved";
  if (outdated.value) return " of the earlier text";
  return eigenvalue.value && !reportSoFar.value ? ", first estimate" : "";
}

/** What λ1 means, then λ1 itself. `children` are folded away with the details. */
export function Result({ children }: { children: ComponentChildren }) {
  if (!scene.value) return null;
  if (isNoiseless.value) return <Noiseless />;
  const [lambda, final] = [eigenvalue.value, preview.value ? undefined : reportSoFar.value];
  const waiting = status.value === "running" ? "Finding the rhythm…" : "No result";
  return (
    <section class="result" aria-label="Result">
      <Meaning
        words={lambda ? meaningOf(lambda, outline.value?.time_unit) : [waiting]}
        isFinal={final !== undefined && !slider.value}
      />
      <div class="lambda">
        <h3>
          Eigenvalue {LAMBDA}
          {standing()}
        </h3>
        <p class="eigenvalue">
          {lambda ? complex(lambda) : "–"}{" "}
          {lambda && !preview.value && <small>± {significant(lambda.error, 2)}</small>}
        </p>
        {final && final.states.length <= MOST_CHECKED_STATES && (
          <button
            type="button"
            class="inline hideable-tabs"
            title="Solve it again on a grid"
            onClick={() => openPanel("check")}
          >
            Check
          </button>
        )}
      </div>
      <Warnings about="eigenvalue" chiefly />
      {final && report.value && expected.value && <Reproduction recorded={expected.value} report={final} />}
      {final && <Details report={final}>{children}</Details>}
    </section>
  );
}
