/** The two pictures of a sweep, and the words that go with them. */

import { computed, signal } from "@preact/signals";

import type { Figure, FollowedMode, SweepPoint } from "../../solver/types.ts";
import type { Scene } from "../../state/signals.ts";
import { defaultSlice } from "../../state/slice.ts";
import { typicalOf, visitsOf } from "../../state/visits.ts";
import { complex, symbol } from "../../ui/format.ts";
import type { Caution } from "../../ui/WarningNotes.tsx";
import { picked, sweep } from "./sweep.ts";

export const results = computed(() => sweep.value?.results ?? []);
export const chosenIndex = computed(() => picked.value ?? results.value.length - 1);
export const chosen = computed(() => results.value[chosenIndex.value]);

/** The numbers that the sweep has given to the modes found so far. */
export const modeNumbers = computed(() => [
  ...new Set(results.value.flatMap(({ point }) => point.modes.map(({ mode }) => mode))),
]);
export const pickedMode = signal<number>();

/** A mode that the user chose is never replaced by another where it is missing. */
export const shownMode = computed(
  () =>
    modeNumbers.value.find((mode) => mode === pickedMode.value) ?? chosen.value?.point.modes[0]?.mode ?? 1,
);
const followed = computed(() => chosen.value?.point.modes.find(({ mode }) => mode === shownMode.value));

export function label(value: number): string {
  return `${symbol(sweep.value?.parameter ?? "")} = ${String(value).replace("-", "−")}`;
}

export const curves = computed((): Figure | undefined => {
  if (!sweep.value || !chosen.value) return undefined;
  return {
    kind: "sweep",
    parameter: symbol(sweep.value.parameter),
    values: sweep.value.values,
    points: results.value.map(({ point }) => point),
    chosen: chosen.value.point.value,
  };
});

/** The sweep's own settings and plan. The page's may have moved on. */
export const curvesSource = computed((): Scene | undefined => {
  if (!sweep.value) return undefined;
  const { model, settings, parameter, values } = sweep.value;
  const plan = { sweepOver: parameter, sweepRange: [values[0], values.at(-1)], sweepCount: values.length };
  return { model, settings, view: { panel: "sweep", ...plan }, recorded: null };
});

const firstSolution = computed(() => results.value.find(({ solution }) => solution)?.solution);

/** Every value is cut by the same slice, or their pictures could not be compared. */
const slice = computed(() => {
  const states = firstSolution.value?.report.states ?? [];
  const typical = states.length > 2 ? typicalOf(states, visitsOf(firstSolution.value) ?? []) : null;
  return defaultSlice(states, typical);
});

const visited = computed(() => visitsOf(chosen.value?.solution) ?? []);

export const field = computed((): Figure | undefined => {
  const solution = chosen.value?.solution;
  if (!solution || !followed.value) return undefined;
  const { run_mode: mode, eigenvalue } = followed.value;
  const { fields, report } = solution;
  const part = eigenvalue.im === 0 ? "real" : "phase";
  return {
    kind: "field",
    subject: { fields, states: report.states, mode, function: "q", part, visited: visited.value },
    slice: slice.value,
    draft: false,
  };
});

/** The run that the picture of Q is from. */
export const fieldSource = computed((): Scene | undefined => {
  const report = chosen.value?.solution?.report;
  if (!report) return undefined;
  const { model, settings, lambda1, digest } = report;
  return { model, settings, view: { mode: followed.value?.run_mode }, recorded: { ...lambda1, digest } };
});

function eigenvalueOf({ mode, eigenvalue }: FollowedMode): string {
  return `mode ${mode} is ${complex(eigenvalue)}`;
}

export function outcomeOf({ value, failure, modes }: SweepPoint): string {
  return `At ${label(value)}, ${failure === null ? modes.map(eigenvalueOf).join(", and ") : "the run failed"}.`;
}

export const fieldLabel = computed(() =>
  chosen.value && field.value
    ? `The aligned Q of mode ${shownMode.value} at ${label(chosen.value.point.value)}.`
    : "No Q to show.",
);

/** Every value's failure and its warnings from following the modes, then the warnings of the chosen run. */
export const warnings = computed<Caution[]>(() => [
  ...results.value.flatMap(({ point }) => [
    ...(point.failure === null ? [] : [{ message: `× ${label(point.value)} failed: ${point.failure}` }]),
    ...point.warnings,
  ]),
  ...(chosen.value?.solution?.report.warnings ?? []).map(({ code, message }) => ({
    code,
    message: `The chosen run: ${message}`,
  })),
]);
