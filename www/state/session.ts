/** Starts the page: joins the solver to the state, and opens the link in the address. */

import { batch, effect, signal } from "@preact/signals";

import { type Bindings, loadEngine, messageOf } from "../solver/engine.ts";
import { leaveEntry, mirrorInAddress, readEntry, readFragment } from "./address.ts";
import { revertEditOnFailure, runDraftsAfterPause } from "./edits.ts";
import { hideRecording } from "./recording.ts";
import { demo, matchesCurrentRun, onRunEvent, show, solver } from "./runs.ts";
import {
  bindings,
  draft,
  draftFailure,
  editing,
  expected,
  fallback,
  outline,
  rejection,
  reportSoFar,
  run,
  type Scene,
  scene,
  status,
} from "./signals.ts";

function fail(failure: string) {
  solver.stop();
  batch(() => {
    hideRecording();
    scene.value = expected.value = fallback.value = draft.value = undefined;
    run.value = { status: "failed", failure };
  });
}

/** The address's scene. Throws if it is damaged, or if it `isForeign` and beyond a link's limits. */
function readAddress(engine: Bindings, isForeign: boolean): Scene {
  if (location.hash === "") return demo();
  const { excess, ...link } = readFragment(engine, location.hash);
  if (isForeign && excess) throw new Error(excess);
  return link;
}

function openAddress(engine: Bindings) {
  leaveEntry();
  const entry = readEntry();
  const isForeign = !entry || entry.isUnasked === true;
  let link: Scene;
  try {
    link = readAddress(engine, isForeign);
  } catch (error) {
    fail(`This link cannot be opened: ${messageOf(error)}.`);
    return;
  }
  batch(() => {
    const restarts = !matchesCurrentRun(link);
    // Back and Forward leave the editor open or shut, unless they come to a draft.
    editing.value ||= entry !== undefined && (entry.draft !== undefined || (!scene.value && entry.editing));
    show(link, { isForeign });
    if (restarts || !entry) expected.value = link.recorded ?? undefined;
    if (restarts) fallback.value = entry?.fallback && { scene: entry.fallback };
    draft.value = entry?.draft;
    rejection.value = entry?.rejection;
  });
}

/** Loads the engine, then runs what the address holds. */
export async function start() {
  const untouched = run.value;
  const lastRunFailed = signal(false);
  solver.subscribe(onRunEvent);
  solver.subscribe(revertEditOnFailure);
  solver.subscribe(({ type }) => (lastRunFailed.value = type === "failed"));
  mirrorInAddress();
  runDraftsAfterPause();
  effect(() => {
    const wasReverted = lastRunFailed.value && draftFailure.value !== undefined;
    document.documentElement.dataset.state = wasReverted ? "failed" : status.value;
    document.documentElement.toggleAttribute("data-answer", reportSoFar.value !== undefined);
    document.title = outline.value?.title ? `${outline.value.title} · eigendrift` : "eigendrift";
  });
  try {
    const engine = (await loadEngine()).bindings;
    bindings.value = engine;
    addEventListener("popstate", () => openAddress(engine));
    // A script may have asked for its own run while the engine loaded.
    if (run.value === untouched) openAddress(engine);
  } catch (error) {
    fail(messageOf(error));
  }
}
