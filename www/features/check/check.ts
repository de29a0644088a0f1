/** The cross-check of the run on a grid, and what qualifies its verdict. */

import { computed } from "@preact/signals";

import type { Agreement, CheckSummary, Figure } from "../../solver/types.ts";
import { bestSoFar } from "../../state/finished.ts";
import { reactiveJob } from "../../state/jobs.ts";
import { shownMode } from "../../state/mode.ts";
import { reportSoFar } from "../../state/signals.ts";
import { complex } from "../../ui/format.ts";

/** The order of a mode's `agreements`. */
export const QUANTITIES = ["λ", "Q", "P₀", "P"];

/** A run's error is a typical one, so a difference may be this many. The library judges by the same rule. */
export const MARGIN = 3;

export function marginOf(error: number | null, uncertainty: number | null): number | null {
  return error === null ? null : MARGIN * error + (uncertainty ?? 0);
}

export const check = reactiveJob<CheckSummary>(
  computed(() => bestSoFar.value && { type: "crossCheck", ...bestSoFar.value }),
);
export const checkedMode = computed(() => check.answer.value?.modes[shownMode.value - 1]);

export const figure = computed((): Figure | undefined => {
  if (!check.answer.value || !checkedMode.value || !reportSoFar.value) return undefined;
  const { grid, extent, p0 } = check.answer.value;
  const { states } = reportSoFar.value;
  return {
    kind: "difference",
    difference: { states, extent, grid, p0, q_difference: checkedMode.value.q_difference },
  };
});

function isInconclusive({ difference, error, uncertainty }: Agreement): boolean {
  return difference !== null && (uncertainty ?? 0) > Math.max(difference, error ?? 0);
}

/** Each reason not to take the check as a confirmation. */
export const caveats = computed(() => {
  const [lambda1, mode] = [check.answer.value?.lambda1, checkedMode.value];
  if (!lambda1 || !mode) return [];
  const those = (test: (row: Agreement) => boolean) =>
    mode.agreements.flatMap((row, index) => (test(row) ? [QUANTITIES[index]] : [])).join(", ");
  const [unexplained, inconclusive] = [those((row) => row.unexplained), those(isInconclusive)];
  const isOther =
    shownMode.value === 1 && (mode.eigenvalue.re !== lambda1.re || mode.eigenvalue.im !== lambda1.im);
  return [
    isOther && `The grid takes another mode for λ₁: ${complex(lambda1)}.`,
    unexplained && `The two differ in ${unexplained} by more than the margin. Try more effort.`,
    inconclusive &&
      `The grid is too coarse to judge ${inconclusive}: it is less certain than the run. The command line can use a finer one.`,
  ].filter((doubt) => typeof doubt === "string" && doubt !== "");
});
