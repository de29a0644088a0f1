/** What the operator term buys: Q's error with it and without it, as far as both have been run. */

import { effect, signal } from "@preact/signals";

import type { Report, Settings } from "../../solver/types.ts";
import { reportSoFar } from "../../state/signals.ts";

export const usesOperator = (settings?: Settings) => settings?.choices.operator_weight !== 0;

/** A key that is equal for two runs that differ only in the operator term's weight. */
function apartFromOperator({ model, settings }: Report): string {
  return JSON.stringify([
    model,
    { ...settings, choices: { ...settings.choices, operator_weight: undefined } },
  ]);
}

export const errors = signal<{ run?: string; with?: number; without?: number }>({});

effect(() => {
  if (!reportSoFar.value) return;
  const [run, before] = [apartFromOperator(reportSoFar.value), errors.peek()];
  const side = usesOperator(reportSoFar.value.settings) ? "with" : "without";
  errors.value = { ...(before.run === run ? before : { run }), [side]: reportSoFar.value.errors.q };
});
