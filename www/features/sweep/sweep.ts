/** Runs a sweep on the worker, one value at a time, and keeps what arrives. */

import { batch, computed, effect, signal } from "@preact/signals";

import { discard } from "../../solver/discard.ts";
import { type Bindings, messageOf } from "../../solver/engine.ts";
import type { Solution } from "../../solver/index.ts";
import type { Settings, SweepPoint } from "../../solver/types.ts";
import { runWorkerJob, wasInterrupted } from "../../state/jobs.ts";
import { kept } from "../../state/kept.ts";
import { bindings, model, sameMeaning, scene } from "../../state/signals.ts";
import { chooseParameter, type Plan } from "./options.ts";

interface SweepResult {
  point: SweepPoint;
  /** The run, with its eigenfunctions aligned along the sweep. A failed value has none, nor has any after a reload. */
  solution?: Solution;
}

interface Sweep {
  model: string;
  settings: Settings;
  parameter: string;
  values: number[];
  results: SweepResult[];
  csv: string;
}

/** A reload keeps the eigenvalues. The networks are too large. */
const latest = kept<Sweep>("sweep", (whole) => ({
  ...whole,
  results: whole.results.map(({ point }) => ({ point })),
}));
const running = signal<AbortController>();

/** The last sweep, while the page has its model. Going back to that model shows it again. */
export const sweep = computed(() =>
  latest.value && sameMeaning(latest.value.model, model.value ?? "") ? latest.value : undefined,
);
export const isRunning = computed(() => running.value !== undefined);
/** Why the last sweep did not start, or broke off. */
export const refusal = signal<string>();
/** The index of the value that the user chose. Until they do, the newest is shown. */
export const picked = signal<number>();

export function stop() {
  running.peek()?.abort();
  running.value = undefined;
}

effect(() => {
  if (!sweep.value) stop();
});
model.subscribe(() => (refusal.value = undefined));

function without(parameter: string, settings: Settings): Settings {
  const set = Object.entries(settings.set).filter(([name]) => name !== parameter);
  return { ...settings, set: Object.fromEntries(set) };
}

/** Whether the page's settings, the swept parameter aside, are no longer the sweep's. */
export const isOutdated = computed(() => {
  const [shown, now] = [sweep.value, scene.value?.settings];
  return !!shown && !!now && JSON.stringify(without(shown.parameter, now)) !== JSON.stringify(shown.settings);
});

export function settingsAt({ settings, parameter }: Sweep, value: number): Settings {
  return { ...settings, set: { ...settings.set, [parameter]: value } };
}

/** One value's run, or why it failed. A run that the page asks for meanwhile goes first. */
async function solve(planned: Sweep, value: number, signal: AbortSignal): Promise<Solution | string> {
  const job = { type: "solve", model: planned.model, settings: settingsAt(planned, value) } as const;
  for (;;) {
    try {
      return (await runWorkerJob(job, signal)) as Solution;
    } catch (error) {
      signal.throwIfAborted();
      if (!wasInterrupted(error)) return messageOf(error);
    }
  }
}

function follow(sweeper: InstanceType<Bindings["Sweeper"]>, outcome: Solution | string): SweepResult {
  if (typeof outcome === "string") return { point: JSON.parse(sweeper.fail(outcome)) as SweepPoint };
  const answer = sweeper.push(JSON.stringify(outcome.report), JSON.stringify(outcome.fields));
  const [point, fields] = JSON.parse(answer) as [SweepPoint, unknown];
  return { point, solution: { report: outcome.report, fields } };
}

export async function start({ parameter, from, to, count }: Plan) {
  const [engine, now] = [bindings.value, scene.value];
  if (!engine || !now) return;
  const [settings, controller] = [without(parameter, now.settings), new AbortController()];
  let sweeper;
  try {
    sweeper = new engine.Sweeper(now.model, JSON.stringify(settings), parameter, from, to, count);
    const values = [...sweeper.values()];
    let current: Sweep = { model: now.model, settings, parameter, values, results: [], csv: "" };
    batch(() => {
      stop();
      chooseParameter(parameter, [from, to]);
      latest.value = current;
      running.value = controller;
      refusal.value = picked.value = undefined;
    });
    for (const value of values) {
      const result = follow(sweeper, await solve(current, value, controller.signal));
      latest.value = current = { ...current, results: [...current.results, result], csv: sweeper.csv() };
    }
  } catch (error) {
    if (!controller.signal.aborted) refusal.value = `Cannot sweep: ${messageOf(error)}.`;
  } finally {
    if (running.value === controller) running.value = undefined;
    discard(sweeper);
  }
}
