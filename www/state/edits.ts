/** From the editor's text to a run. A text with errors is never run, and an edit whose run fails is reverted. */

import { batch, computed, effect } from "@preact/signals";

import type { RunEvent } from "../solver/index.ts";
import type { ModelError, Outline, Settings } from "../solver/types.ts";
import { beginEntry } from "./address.ts";
import { openModel, show, withDefaults } from "./runs.ts";
import {
  bindings,
  draft,
  draftFailure,
  editing,
  fallback,
  isNoiseless,
  outlineOf,
  rejection,
  run,
  sameMeaning,
  sameStates,
  scene,
  status,
  text,
} from "./signals.ts";
import { firstView } from "./view.ts";

/** The pause in typing after which the text is run: long enough to finish a number, and short enough to feel live. */
const PAUSE_MILLISECONDS = 800;

/** Every error in the editor's text. */
export const modelErrors = computed(
  () => JSON.parse(bindings.value?.modelErrors(text.value) ?? "[]") as ModelError[],
);

/** The overrides of those parameters that an edit neither removed nor gave another value. */
function survivingValues(set: Settings["set"], before: Outline | undefined, after: Outline) {
  const untouched = after.parameters.filter(
    ({ name, value }) =>
      Object.hasOwn(set, name) &&
      (before?.parameters.some((old) => old.name === name && old.value === value) ?? true),
  );
  return Object.fromEntries(untouched.map(({ name }) => [name, set[name]]));
}

/** Runs the editor's text now, if its meaning has changed and it has no errors. */
export function runDraft() {
  const [model, earlier] = [draft.value, scene.value];
  const after = model === undefined ? undefined : outlineOf(model);
  if (model === undefined || !earlier || !after) return;
  const before = outlineOf(earlier.model);
  if (before && sameMeaning(earlier.model, model)) {
    batch(() => {
      scene.value = { ...earlier, model };
      draft.value = undefined;
    });
    return;
  }
  // Choices and views name states by their place.
  const keepsStates = !before || sameStates(before.states, after.states);
  const settings = withDefaults({
    ...earlier.settings,
    set: survivingValues(earlier.settings.set, before, after),
    choices: keepsStates ? earlier.settings.choices : {},
  });
  const next = {
    model,
    settings,
    view: keepsStates ? earlier.view : firstView(model, earlier.view),
    recorded: null,
  };
  // Attempts share one entry of the history until one of them finishes.
  if (!fallback.value && !rejection.value) beginEntry({ draft: undefined });
  const lastGood = status.value === "failed" ? undefined : { scene: earlier, run: run.value };
  const kept = fallback.value ?? lastGood;
  batch(() => {
    draft.value = undefined;
    show(next);
    rejection.value = undefined;
    fallback.value = kept;
  });
}

/** Takes note of what the editor holds. It is run after a pause. */
export function setText(typed: string) {
  draft.value = typed === scene.value?.model ? undefined : typed;
}

/** Edits the text for the user, and runs it at once. Undo brings the old text back. */
export function editText(model: string) {
  setText(model);
  runDraft();
}

/** Opens the editor on a model from a file. Like a gallery's model, it keeps only the effort and the seed. */
export function openText(model: string) {
  openModel(model);
  editing.value = true;
}

/** Returns to the last good scene when an edit's run fails. The edit stays in the editor, with the reason. */
function revertFailedEdit(failure: string) {
  const [good, failed] = [fallback.value, scene.value];
  if (!good || !failed || status.value !== "failed") return;
  batch(() => {
    // Its portrait is worth keeping.
    if (isNoiseless.value) {
      fallback.value = undefined;
      return;
    }
    rejection.value = { text: failed.model, failure };
    draft.value ??= failed.model;
    if (good.run?.status === "done") {
      scene.value = good.scene;
      run.value = good.run;
      fallback.value = undefined;
    } else {
      show(good.scene, { isForeign: good.run?.demands !== undefined });
    }
  });
}

export function revertEditOnFailure(event: RunEvent) {
  // Deferred, so that every listener gets the failure before the revert starts another run.
  if (event.type === "failed") queueMicrotask(() => revertFailedEdit(event.message));
}

/** Runs each draft that has no errors, once the typing pauses. */
export function runDraftsAfterPause() {
  effect(() => {
    if (draft.value === undefined) rejection.value = undefined;
    if (draft.value === undefined || draftFailure.value !== undefined) return;
    const timer = setTimeout(runDraft, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}
