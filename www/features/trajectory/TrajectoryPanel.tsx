import { computed, useSignal, useSignalEffect } from "@preact/signals";

import type { UserTable } from "../../solver/toolJobs.ts";
import type { Figure, TrajectorySummary } from "../../solver/types.ts";
import { answered } from "../../state/finished.ts";
import { reactiveJob } from "../../state/jobs.ts";
import { shownMode } from "../../state/mode.ts";
import { setUserTrajectory, userTrajectory } from "../../state/trajectory.ts";
import { percent } from "../../ui/format.ts";
import { Message } from "../../ui/Message.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { SpectrumChoice } from "../../ui/SpectrumChoice.tsx";
import { StateColumns } from "../../ui/StateColumns.tsx";
import { TableButton } from "../../ui/TableButton.tsx";
import { WarningNotes } from "../../ui/WarningNotes.tsx";
import "./trajectory.css";

const job = computed(
  () =>
    answered.value && {
      type: "follow" as const,
      ...answered.value,
      mode: shownMode.value,
      from: userTrajectory.value,
    },
);
const following = reactiveJob<TrajectorySummary>(job);
const figure = computed((): Figure | undefined => {
  const excerpt = following.answer.value?.excerpt;
  return excerpt && { kind: "trajectory", excerpt };
});

/** Q along simulated paths or the user's own: the phase over time, and the power spectrum. */
export function TrajectoryPanel() {
  useSignalEffect(following.run);
  const unreadable = useSignal<string>();
  function choose(table?: UserTable) {
    unreadable.value = undefined;
    setUserTrajectory(table);
  }
  const [followed, failure] = [following.answer.value, following.failure.value];
  const subject = `Q along ${userTrajectory.value?.name ?? "simulated paths"}, and its power spectrum.`;
  const share = followed?.central_share ?? undefined;
  const result =
    share === undefined
      ? ""
      : `${percent(share)} of the power is within one half-width of ω; the Lorentzian has 50%.`;
  return (
    <>
      <div class="toolbar">
        <SpectrumChoice />
        <ModeChooser />
        <button type="button" disabled={!userTrajectory.value && !unreadable.value} onClick={() => choose()}>
          Simulate
        </button>
        <TableButton onRead={choose} onFailure={(message) => (unreadable.value = message)}>
          Use your own…
        </TableButton>
        {userTrajectory.value && answered.value && (
          <StateColumns
            table={userTrajectory.value}
            states={answered.value.report.states.map(({ name }) => name)}
            onChange={choose}
          />
        )}
      </div>
      <div class="picture trajectory">
        <Plot figure={figure} label={`${subject} ${result}`} />
        {failure ? (
          <p class="notice" role="alert">
            <Message text={`${userTrajectory.value?.name ?? "No trajectory"}: ${failure}.`} />
          </p>
        ) : (
          <Notice empty={!figure.value} />
        )}
        {unreadable.value && (
          <p class="notice failure banner" role="alert">
            <Message text={unreadable.value} />
          </p>
        )}
      </div>
      <WarningNotes warnings={followed?.warnings ?? []} />
      <p class="caption trajectory">
        {subject} {result}
      </p>
    </>
  );
}
