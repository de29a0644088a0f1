/** What a sweep would cover. A link holds this, but never starts one. */

import { batch, computed } from "@preact/signals";

import { outline } from "../../state/signals.ts";
import { viewOption } from "../../state/view.ts";

const DEFAULT_COUNT = 9;

export interface Plan {
  parameter: string;
  from: number;
  to: number;
  count: number;
}

const parameterOption = viewOption("sweepOver");

const rangeOption = viewOption("sweepRange");

export const countOption = viewOption("sweepCount");

export const parameters = computed(() => outline.value?.parameters ?? []);

/** Without a choice: the first parameter that has a slider, over the slider's range. */
export const plan = computed((): Plan | undefined => {
  const all = parameters.value;
  const named = all.find(({ name }) => name === parameterOption.chosen.value);
  const parameter = named ?? all.find(({ range }) => range) ?? all[0];
  if (!parameter) return undefined;
  const { name, value, range } = parameter;
  const around = value === 0 ? ([0, 1] as const) : ([value / 2, value * 2] as const);
  const [from, to] = (named && rangeOption.chosen.value) ?? range ?? around;
  return { parameter: name, from, to, count: countOption.chosen.value ?? DEFAULT_COUNT };
});

/** Without a `range`, the parameter gets its default one. */
export function chooseParameter(name: string, range?: [number, number]) {
  batch(() => {
    parameterOption.choose(name);
    rangeOption.choose(range);
  });
}
