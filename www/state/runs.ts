/** The solver, and the ways in which a user starts a run. The state follows whatever the solver does. */

import { batch } from "@preact/signals";

import { createSolver, type RunEvent, type SavedRun } from "../solver/index.ts";
import type { Settings } from "../solver/types.ts";
import { beginEntry } from "./address.ts";
import { demandsOf } from "./demands.ts";
import { withMarginals } from "./functions.ts";
import { GALLERY } from "./gallery.ts";
import { hideRecording } from "./recording.ts";
import {
  applyEvent,
  bindings,
  draft,
  expected,
  fallback,
  isAsGoodAsPreview,
  isNoiseless,
  preview,
  run,
  sameMeaning,
  type Scene,
  scene,
  slider,
  status,
} from "./signals.ts";
import { fieldOption, firstView } from "./view.ts";

export const OPENING_DEMO = "stuart-landau";
/** Changes to one parameter that come closer than this, as from an arrow key, share an entry of the history. */
const MERGE_CHANGES_MILLISECONDS = 600;

const threads = Number(new URLSearchParams(location.search).get("threads"));
const { solver, previewer, runner, restore } = createSolver({ threads });
export { runner, solver };

/** True while a slider stops or starts a run. A stop or a start from anywhere else ends the preview. */
let isSliderAction = false;
let lastChange: { name: string; time: number } | undefined;

function asSlider(action: () => void) {
  isSliderAction = true;
  try {
    action();
  } finally {
    isSliderAction = false;
  }
}

function endsPreview(event: RunEvent): boolean {
  if (event.type === "requested" || event.type === "stopped") return !isSliderAction;
  if (event.type === "training")
    return preview.value !== undefined && isAsGoodAsPreview(run.value, preview.value);
  if (event.type === "answer") return preview.value?.field === "q";
  return event.type === "done" || event.type === "failed";
}

type RunInputs = Pick<Scene, "model" | "settings">;

function sameSettings(a: RunInputs, b: RunInputs) {
  return JSON.stringify(a.settings) === JSON.stringify(b.settings);
}

/** Whether the two give the same numbers. */
export function sameRun(a: RunInputs, b: RunInputs): boolean {
  return sameSettings(a, b) && sameMeaning(a.model, b.model);
}

/** Whether the run on the page, finished or under way, gives the numbers that `next` asks for. */
export function matchesCurrentRun(next: RunInputs): boolean {
  const now = scene.value;
  const alive = status.value === "done" || status.value === "running";
  return alive && now !== undefined && sameRun(now, next);
}

/**
 * Applies an event of the solver to the state. Runs that a script starts pass through here too, so the page and the
 * link always show them.
 */
export function onRunEvent(event: RunEvent) {
  const before = scene.value;
  batch(() => {
    run.value = applyEvent(run.value, event);
    if (event.type === "requested") hideRecording();
    if (endsPreview(event)) {
      previewer.cancel();
      preview.value = undefined;
    }
    if (event.type === "started" && !(before?.model === event.model && sameSettings(before, event))) {
      const { model, settings } = event;
      if (draft.value !== undefined) beginEntry();
      scene.value = { model, settings, view: { ...firstView(model, {}), ...before?.view }, recorded: null };
      expected.value = fallback.value = draft.value = undefined;
    } else if (event.type === "done" && before) {
      const { lambda1, digest } = event.report;
      scene.value = { ...before, recorded: { ...lambda1, digest } };
      fallback.value = undefined;
    }
  });
}

function compute({ model, settings }: RunInputs) {
  // The outcome, good or bad, arrives through `onRunEvent`.
  solver.run({ model, ...settings }).catch(() => undefined);
}

/**
 * Puts `next` on the page, in the current entry of the history, and runs it unless the current run has the same
 * model and settings. `isForeign` says that someone else set it up, and a long run then waits for a click.
 */
export function show(next: Scene, { isForeign = false } = {}) {
  batch(() => {
    hideRecording();
    if (matchesCurrentRun(next)) {
      scene.value = { ...next, recorded: scene.value?.recorded ?? next.recorded };
      return;
    }
    scene.value = next;
    expected.value = fallback.value = undefined;
    const demands = isForeign ? demandsOf(next) : [];
    if (demands.length === 0) {
      compute(next);
      return;
    }
    solver.stop();
    previewer.cancel();
    preview.value = undefined;
    run.value = { status: "stopped", demands };
  });
}

/** `settings` with the defaults filled in, and every key in one order. Throws on bad ones. */
export function withDefaults(settings: Partial<Settings>): Settings {
  if (!bindings.value) throw new Error("The solver has not loaded yet.");
  return JSON.parse(bindings.value.completeSettings(JSON.stringify(settings))) as Settings;
}

function runWith(changes: Partial<Settings>, { newEntry }: { newEntry: boolean }) {
  if (!scene.value) return;
  const next = {
    ...scene.value,
    settings: withDefaults({ ...scene.value.settings, ...changes }),
    recorded: null,
  };
  if (sameSettings(scene.value, next)) {
    compute(next);
    return;
  }
  if (newEntry) beginEntry();
  show(next);
}

/** Runs the scene again, with `changes` to its settings. Throws on bad ones. */
export function rerun(changes: Partial<Settings> = {}) {
  runWith(changes, { newEntry: true });
}

export function setParameter(name: string, value: number) {
  const time = performance.now();
  const newEntry = lastChange?.name !== name || time - lastChange.time > MERGE_CHANGES_MILLISECONDS;
  lastChange = { name, time };
  runWith({ set: { ...scene.value?.settings.set, [name]: value } }, { newEntry });
}

/** Previews a value that a slider passes, if this model has a finished run to start from. */
export function previewParameter(name: string, value: number) {
  const { report } = previewer;
  slider.value = { name, value };
  if (!report || isNoiseless.value || !scene.value || !sameMeaning(report.model, scene.value.model)) return;
  asSlider(solver.stop);
  const { settings } = scene.value;
  const chosen = fieldOption.chosen.value ?? "q";
  const field = withMarginals(report.errors).includes(chosen) ? chosen : "q";
  previewer.request({
    set: { ...settings.set, [name]: value },
    field,
    show: (rough) => (preview.value = { ...rough, parameter: { name, value }, field, states: report.states }),
  });
}

/** Runs the value at which a slider was let go. The preview stays until the run's residual is as small. */
export function commitParameter(name: string, value: number) {
  previewer.finish();
  batch(() => {
    slider.value = undefined;
    asSlider(() => setParameter(name, value));
  });
}

export function drawNewSeed() {
  if (bindings.value) rerun({ seed: bindings.value.freshSeed() });
}

/** A scene to open. Settings that it leaves out take their defaults. */
export interface PartialScene {
  model: string;
  settings?: Partial<Settings>;
  view?: Scene["view"];
}

/** Shows a scene as a new entry of the history. It is run unless it is the current run. Throws on bad settings. */
export function openScene(
  { model, settings = {}, view = {} }: PartialScene,
  { isForeign = false, newEntry = true } = {},
) {
  if (!bindings.value) return;
  const next = { model, settings: withDefaults(settings), view, recorded: null };
  if (newEntry) beginEntry();
  batch(() => {
    draft.value = undefined;
    show(next, { isForeign });
  });
}

/** Runs another model at the same effort and seed. Parameters and the view belong to the old one. */
export function openModel(model: string) {
  const { settings, view = {} } = scene.value ?? {};
  openScene({
    model,
    settings: { effort: settings?.effort, seed: settings?.seed },
    view: firstView(model, view),
  });
}

/** Shows a saved run as a new entry of the history, without computing it. */
export function openSaved(saved: SavedRun) {
  const { model, settings } = saved.report;
  const view = firstView(model, scene.value?.view ?? {});
  // Some panels simulate as soon as they are shown.
  if (demandsOf(saved.report).length > 0) delete view.panel;
  beginEntry();
  batch(() => {
    scene.value = { model, settings, view, recorded: null };
    expected.value = fallback.value = draft.value = undefined;
    restore(saved);
  });
}

/** The scene of an address that has no link. */
export function demo(): Scene {
  const model = GALLERY.find(({ name }) => name === OPENING_DEMO)?.text ?? "";
  return { model, settings: withDefaults({}), view: {}, recorded: null };
}

export function openDemo() {
  if (bindings.value) openScene(demo());
}
